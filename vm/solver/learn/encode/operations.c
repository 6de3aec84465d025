/* Values that are not linear in their operands. Each gets a variable and the constraints that define it. */
#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/encode/builder.h"

/* A longer sum gets a variable before it is copied again, or a loop that adds to it would be quadratic. */
enum { COPY_LIMIT = 32 };

static Linear new_variable(Builder *builder, Range range, View *view) {
    if (range_magnitude(range) > VALUE_LIMIT) {
        builder->engine->is_exhausted = true;
        range = (Range){0, 0};
    }
    *view = engine_variable(builder->engine, (int64_t)range.low, (int64_t)range.high);
    return linear_of_affine(builder, (Affine){*view});
}

Linear build_selection(Builder *builder, const Option *options, size_t count) {
    Engine *engine = builder->engine;
    Range range = {VALUE_LIMIT, -VALUE_LIMIT};
    for (const Option *option = options; option < options + count; option++) {
        if (is_true(engine, option->condition)) return linear_of_affine(builder, option->value);
        if (!is_false(engine, option->condition))
            range = range_join(range, (Range){affine_low(engine, option->value), affine_high(engine, option->value)});
    }
    View view;
    Linear result = new_variable(builder, range, &view);
    if (!result.count) return result;
    for (const Option *option = options; option < options + count; option++)
        imply_equal(builder, option->condition,
                    linear_subtract(builder, result, linear_of_affine(builder, option->value)));
    hull_add(engine, options, count, view);
    return result;
}

static Linear select_of_two(Builder *builder, Literal test, Linear then, Linear otherwise) {
    Option options[2] = {{test, linear_affine(builder, then)}};
    options[1] = (Option){negation(test), linear_affine(builder, otherwise)};
    return build_selection(builder, options, 2);
}

Linear build_choice(Builder *builder, Literal test, Linear then, Linear otherwise) {
    if (is_true(builder->engine, test)) return then;
    if (is_false(builder->engine, test)) return otherwise;
    Linear gain = linear_subtract(builder, then, otherwise);
    if (gain.count && gain.count >= then.count && gain.count >= otherwise.count)
        return select_of_two(builder, test, then, otherwise);
    if (otherwise.count > COPY_LIMIT) otherwise = linear_of_affine(builder, linear_affine(builder, otherwise));
    if (!gain.count) return linear_combine(builder, otherwise, 1, linear_indicator(builder, test), gain.constant);
    return linear_combine(builder, otherwise, 1, select_of_two(builder, test, gain, linear_constant(0)), 1);
}

Linear build_maximum(Builder *builder, Linear one, Linear other) {
    Range lead = linear_range(builder, linear_subtract(builder, one, other));
    if (lead.low >= 0 || lead.high <= 0) return lead.low >= 0 ? one : other;
    one = linear_of_affine(builder, linear_affine(builder, one));
    other = linear_of_affine(builder, linear_affine(builder, other));
    Linear result = select_of_two(builder, literal_at_most(builder, linear_subtract(builder, other, one)), one, other);
    imply_at_most(builder, LITERAL_TRUE, linear_subtract(builder, one, result));
    imply_at_most(builder, LITERAL_TRUE, linear_subtract(builder, other, result));
    return result;
}

static int64_t magnitude_of(const void *context, int64_t operand, int64_t unused) {
    (void)context, (void)unused;
    return llabs(operand);
}

Linear build_magnitude(Builder *builder, Linear operand) {
    Range range = linear_range(builder, operand);
    if (range.low >= 0 || range.high <= 0) return linear_scale(builder, operand, range.low >= 0 ? 1 : -1);
    Linear result;
    if (operand.count == 2 && build_table(builder, operand, linear_constant(0), magnitude_of, NULL, 1024, &result))
        return result;
    result = build_maximum(builder, operand, linear_scale(builder, operand, -1));
    imply_at_most(builder, LITERAL_TRUE, linear_scale(builder, result, -1));
    return result;
}

/* `magnitude` with the sign that `is_negative` gives it. */
static Linear with_sign(Builder *builder, Linear magnitude, Literal is_negative) {
    return build_choice(builder, is_negative, linear_scale(builder, magnitude, -1), magnitude);
}

/* Zero counts as whichever suits. */
static Literal is_negative(Builder *builder, Linear linear) {
    return linear_range(builder, linear).high <= 0 ? LITERAL_TRUE : literal_at_most(builder, linear_plus(linear, 1));
}

static Literal signs_differ(Builder *builder, Linear one, Linear other) {
    Literal first = is_negative(builder, one), second = is_negative(builder, other);
    return literal_choice(builder, first, negation(second), second);
}

/* The engine may not have drawn the bound yet, and a product relies on it. */
static Affine natural_affine(Builder *builder, Linear linear) {
    Affine affine = linear_affine(builder, linear);
    engine_assert(builder->engine, affine_at_least(affine, 0));
    return affine;
}

static Linear natural_product(Builder *builder, Linear one, Linear other, Wide limit) {
    Engine *engine = builder->engine;
    Affine first = natural_affine(builder, one), second = natural_affine(builder, other);
    Range range = {0, (Wide)affine_high(engine, first) * affine_high(engine, second)};
    if (range.high > VALUE_LIMIT) engine->is_exhausted = true;
    View view;
    Linear result = new_variable(builder, (Range){0, wide_min(range.high, limit)}, &view);
    if (!engine->is_exhausted && !engine->is_refuted) product_add(engine, first, second, view);
    return result;
}

Linear build_product(Builder *builder, Linear one, Linear other) {
    for (int turn = 0; turn < 2; turn++) {
        Range range = linear_range(builder, one);
        if (range.low == range.high) return linear_scale(builder, other, (int64_t)range.low);
        Linear swapped = one;
        one = other, other = swapped;
    }
    for (int turn = 0; turn < 2; turn++) {
        Range range = linear_range(builder, one);
        if (range.high - range.low == 1)
            return build_choice(builder, literal_at_most(builder, linear_plus(one, (int64_t)-range.low)),
                                linear_scale(builder, other, (int64_t)range.low),
                                linear_scale(builder, other, (int64_t)range.high));
        Linear swapped = one;
        one = other, other = swapped;
    }
    Linear gap = linear_subtract(builder, one, other), first = build_magnitude(builder, one);
    if (!gap.count && !gap.constant) return natural_product(builder, first, first, VALUE_LIMIT);
    Linear product = natural_product(builder, first, build_magnitude(builder, other), VALUE_LIMIT);
    return with_sign(builder, product, signs_differ(builder, one, other));
}

/* Splits the dividend into divisor * quotient + rest, with the rest from 0 to below the divisor. */
static Linear split(Builder *builder, Linear dividend, int64_t divisor, Linear *rest) {
    Range range = linear_range(builder, dividend);
    View view;
    Linear quotient =
        new_variable(builder, (Range){wide_floor(range.low, divisor), wide_floor(range.high, divisor)}, &view);
    *rest = linear_combine(builder, dividend, 1, quotient, -divisor);
    if (!quotient.count) return quotient;
    Linear remainder = new_variable(builder, (Range){0, divisor - 1}, &view);
    imply_equal(builder, LITERAL_TRUE, linear_subtract(builder, *rest, remainder));
    *rest = remainder;
    return quotient;
}

Linear build_floor(Builder *builder, Linear dividend, int64_t divisor) {
    Linear rest;
    return split(builder, dividend, divisor, &rest);
}

Linear build_wrapped(Builder *builder, Linear operand, int64_t low, int64_t modulus) {
    Linear rest;
    split(builder, linear_plus(operand, -low), modulus, &rest);
    return linear_plus(rest, low);
}

static Linear natural_division(Builder *builder, Linear dividend, Linear divisor, Linear *rest) {
    if (!divisor.count && divisor.constant) return split(builder, dividend, divisor.constant, rest);
    Range above = linear_range(builder, dividend), below = linear_range(builder, divisor);
    View view;
    Linear quotient = new_variable(builder, (Range){0, above.high / wide_max(below.low, 1)}, &view);
    *rest = new_variable(builder, (Range){0, above.high}, &view);
    Linear whole = linear_combine(builder, natural_product(builder, quotient, divisor, above.high), 1, *rest, 1);
    imply_equal(builder, LITERAL_TRUE, linear_subtract(builder, whole, dividend));
    Literal is_zero = literal_at_most(builder, divisor);
    imply_at_most(builder, is_zero, quotient);
    imply_at_most(builder, negation(is_zero), linear_plus(linear_subtract(builder, *rest, divisor), 1));
    return quotient;
}

Linear build_division(Builder *builder, Linear dividend, Linear divisor, bool wants_remainder) {
    Linear rest, above = build_magnitude(builder, dividend);
    Linear quotient = natural_division(builder, above, build_magnitude(builder, divisor), &rest);
    return wants_remainder ? with_sign(builder, rest, is_negative(builder, dividend))
                           : with_sign(builder, quotient, signs_differ(builder, dividend, divisor));
}

/* Adds an expression's variables to at most two. False if that makes more. */
static bool gather_operands(const Builder *builder, Linear linear, View operands[2]) {
    for (uint32_t i = 0; i < linear.count; i++) {
        View view = linear_summand(builder, linear, i).view;
        if (view == operands[0] || view == operands[1]) continue;
        if (operands[1]) return false;
        operands[operands[0] != 0] = view;
    }
    return true;
}

static uint64_t axis_length(const Engine *engine, View view) {
    return has_values(engine, view) ? engine->variables[view >> 1].value_count : view_size(engine, view);
}

static bool choose_operands(Builder *builder, Linear left, Linear right, uint64_t limit, View operands[2]) {
    Engine *engine = builder->engine;
    operands[0] = operands[1] = 0;
    if (!gather_operands(builder, left, operands) || !gather_operands(builder, right, operands)) return false;
    uint64_t rows = axis_length(engine, operands[0]), columns = axis_length(engine, operands[1]);
    return rows <= VALUES_LIMIT && columns <= VALUES_LIMIT && rows * columns <= limit &&
           (!operands[0] || values_create(engine, operands[0])) && (!operands[1] || values_create(engine, operands[1]));
}

static int64_t value_at(const Builder *builder, Linear linear, View first_view, int64_t first, int64_t second) {
    int64_t value = linear.constant;
    for (uint32_t i = 0; i < linear.count; i++) {
        Summand summand = linear_summand(builder, linear, i);
        value += summand.factor * (summand.view == first_view ? first : second);
    }
    return value;
}

static Wide span_of(const Builder *builder, Linear linear) {
    Range range = linear_range(builder, linear);
    return range.high - range.low + 1;
}

bool build_table(Builder *builder, Linear left, Linear right, BinaryFunction function, const void *context,
                 uint64_t limit, Linear *result) {
    Engine *engine = builder->engine;
    View operands[2];
    if (!choose_operands(builder, left, right, limit, operands)) {
        if (span_of(builder, left) * span_of(builder, right) > limit) return false;
        left = linear_of_affine(builder, linear_affine(builder, left));
        right = linear_of_affine(builder, linear_affine(builder, right));
        if (!choose_operands(builder, left, right, limit, operands)) return false;
    }
    uint64_t rows = axis_length(engine, operands[0]), columns = axis_length(engine, operands[1]);
    int64_t *entries = memory_allocate(rows * columns * sizeof *entries);
    Range range = {INT64_MAX, INT64_MIN};
    for (uint64_t i = 0; i < rows * columns; i++) {
        int64_t first = engine->variables[operands[0] >> 1].origin + (int64_t)(i / columns);
        int64_t second = engine->variables[operands[1] >> 1].origin + (int64_t)(i % columns);
        if (!affine_allows(engine, (Affine){operands[0]}, first) ||
            !affine_allows(engine, (Affine){operands[1]}, second))
            continue;
        entries[i] = function(context, value_at(builder, left, operands[0], first, second),
                              value_at(builder, right, operands[0], first, second));
        range = range_join(range, (Range){entries[i], entries[i]});
    }
    View view;
    *result = new_variable(builder, range.low > range.high ? (Range){0, 0} : range, &view);
    if (!result->count) {
        free(entries);
        return true;
    }
    table_add(engine, operands[0], operands[1], entries, view);
    VECTOR_PUSH(&builder->tables, (Tabulated){{operands[0], operands[1]}, view, entries});
    return true;
}
