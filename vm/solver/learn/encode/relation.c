/* Comparisons and gates. Between small variables, equality is stated value by value, so that holes carry over. */
#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/encode/builder.h"

/* Up to how many values a variable gets booleans for them: to be compared with a constant, or with another one under
 * a condition. An unconditional disequality is cheap for any number that an engine allows. */
enum { CONSTANT_SIZE = 256, PAIR_SIZE = 64, APART_SIZE = 1024 };

/* A group of more variables than this, with too many values for booleans, would need too many pairs. */
enum { PAIRED_GROUP_LIMIT = 400 };

Literal literal_and(Builder *builder, Literal one, Literal other) {
    Engine *engine = builder->engine;
    if (is_true(engine, one) || is_false(engine, other)) return other;
    if (is_true(engine, other) || is_false(engine, one)) return one;
    if (literal_view(one) == literal_view(other)) return one > other ? one : other;
    Literal both = engine_boolean(engine);
    CLAUSE_ADD(engine, negation(both), one);
    CLAUSE_ADD(engine, negation(both), other);
    CLAUSE_ADD(engine, both, negation(one), negation(other));
    return both;
}

Literal literal_choice(Builder *builder, Literal test, Literal then, Literal otherwise) {
    Engine *engine = builder->engine;
    if (is_true(engine, test) || then == otherwise) return then;
    if (is_false(engine, test)) return otherwise;
    Literal result = engine_boolean(engine);
    for (int side = 0; side < 2; side++) {
        CLAUSE_ADD(engine, negation(test), negation(then), result);
        CLAUSE_ADD(engine, test, negation(otherwise), result);
        CLAUSE_ADD(engine, negation(then), negation(otherwise), result);
        then = negation(then), otherwise = negation(otherwise), result = negation(result);
    }
    return result;
}

Linear linear_indicator(Builder *builder, Literal literal) {
    Engine *engine = builder->engine;
    if (is_true(engine, literal) || is_false(engine, literal)) return linear_constant(is_true(engine, literal));
    View view = literal_view(literal);
    if (view_high(engine, view) - view_low(engine, view) == 1)
        return linear_of_affine(builder, (Affine){view, -view_low(engine, view)});
    Linear key = linear_constant((int64_t)literal);
    Literal boolean = memo_find(builder, MEMO_INDICATOR, key);
    if (!boolean) {
        boolean = memo_add(builder, MEMO_INDICATOR, key, engine_boolean(engine));
        CLAUSE_ADD(engine, negation(boolean), literal);
        CLAUSE_ADD(engine, boolean, negation(literal));
    }
    return linear_of_affine(builder, (Affine){literal_view(boolean)});
}

static Linear opposite(Builder *builder, Linear linear) {
    return linear_plus(linear_scale(builder, linear, -1), 1);
}

Literal literal_at_most(Builder *builder, Linear linear) {
    linear = linear_shortened(builder, linear);
    Range range = linear_range(builder, linear);
    if (range.high <= 0 || range.low > 0) return range.high <= 0 ? LITERAL_TRUE : LITERAL_FALSE;
    Summand first = linear_summand(builder, linear, 0);
    if (linear.count == 1)
        return at_most(first.view | (first.factor < 0), (int64_t)wide_floor(-linear.constant, llabs(first.factor)));
    bool is_negated = first.factor < 0;
    if (is_negated) linear = opposite(builder, linear);
    Literal holds = memo_find(builder, MEMO_AT_MOST, linear);
    if (!holds) {
        holds = memo_add(builder, MEMO_AT_MOST, linear, engine_boolean(builder->engine));
        imply_at_most(builder, holds, linear);
        imply_at_most(builder, negation(holds), opposite(builder, linear));
    }
    return is_negated ? negation(holds) : holds;
}

static bool may_have_values(const Engine *engine, View view, uint64_t size) {
    return has_values(engine, view) || view_size(engine, view) <= size;
}

/* Whether the expression is the difference of two affines of at most `size` values. They then have booleans. */
static bool split_pair(Builder *builder, Linear linear, uint64_t size, Affine pair[2]) {
    if (linear.count != 2) return false;
    for (uint32_t i = 0; i < 2; i++) {
        Summand summand = linear_summand(builder, linear, i);
        if (llabs(summand.factor) != 1 || view_size(builder->engine, summand.view) > size) return false;
        pair[i] = (Affine){summand.view | ((summand.factor < 0) ^ i), i ? 0 : linear.constant};
    }
    return values_create(builder->engine, pair[0].view) && values_create(builder->engine, pair[1].view);
}

static bool may_be_zero(const Builder *builder, Linear linear) {
    Wide common = 0;
    for (uint32_t i = 0; i < linear.count && common != 1; i++)
        common = wide_gcd(linear_summand(builder, linear, i).factor, common);
    return range_contains(linear_range(builder, linear), 0) && (!common || linear.constant % (int64_t)common == 0);
}

void imply_equal(Builder *builder, Literal condition, Linear linear) {
    Engine *engine = builder->engine;
    if (!may_be_zero(builder, linear)) {
        engine_assert(engine, negation(condition));
        return;
    }
    Affine pair[2];
    bool is_paired = linear.count == 2 && (has_values(engine, linear_summand(builder, linear, 0).view) ||
                                           has_values(engine, linear_summand(builder, linear, 1).view));
    is_paired = is_paired && split_pair(builder, linear, PAIR_SIZE, pair);
    for (int side = 0; is_paired && side < 2; side++)
        for (int64_t value = affine_low(engine, pair[side]); value <= affine_high(engine, pair[side]); value++)
            CLAUSE_ADD(engine, negation(condition), negation(value_literal(engine, pair[side], value)),
                       value_literal(engine, pair[!side], value));
    imply_at_most(builder, condition, linear);
    imply_at_most(builder, condition, linear_scale(builder, linear, -1));
}

static void keep_pair_apart(Builder *builder, Literal condition, const Affine pair[2]) {
    Engine *engine = builder->engine;
    for (int64_t value = affine_low(engine, pair[0]); value <= affine_high(engine, pair[0]); value++)
        CLAUSE_ADD(engine, negation(condition), negation(value_literal(engine, pair[0], value)),
                   negation(value_literal(engine, pair[1], value)));
}

/* 0 if it takes more than a boolean that the variable has for that value. */
static Literal equal_to_constant(Builder *builder, Summand summand, int64_t value) {
    Engine *engine = builder->engine;
    View view = summand.view;
    bool is_large = view_size(engine, view) > 2;
    if ((has_values(engine, view) || is_large) && may_have_values(engine, view, CONSTANT_SIZE) &&
        values_create(engine, view))
        return value_literal(engine, (Affine){view}, value);
    return value == view_low(engine, view)    ? at_most(view, value)
           : value == view_high(engine, view) ? at_least(view, value)
                                              : 0;
}

Literal literal_equal(Builder *builder, Linear linear) {
    linear = linear_shortened(builder, linear);
    if (!may_be_zero(builder, linear)) return LITERAL_FALSE;
    if (!linear.count) return LITERAL_TRUE;
    Summand first = linear_summand(builder, linear, 0);
    Literal equal = linear.count == 1 ? equal_to_constant(builder, first, -linear.constant / first.factor) : 0;
    if (equal) return equal;
    if (first.factor < 0) linear = linear_scale(builder, linear, -1);
    equal = memo_find(builder, MEMO_EQUAL, linear);
    if (equal) return equal;
    Affine pair[2];
    if (split_pair(builder, linear, PAIR_SIZE, pair)) {
        equal = engine_boolean(builder->engine);
        imply_equal(builder, equal, linear);
        keep_pair_apart(builder, negation(equal), pair);
    } else {
        Literal below = literal_at_most(builder, linear);
        equal = literal_and(builder, below, literal_at_most(builder, linear_scale(builder, linear, -1)));
    }
    return memo_add(builder, MEMO_EQUAL, linear, equal);
}

void imply_different(Builder *builder, Literal condition, Linear linear) {
    Engine *engine = builder->engine;
    Affine pair[2];
    if (!may_be_zero(builder, linear)) return;
    if (is_true(engine, condition) && split_pair(builder, linear, APART_SIZE, pair)) {
        values_keep_apart(engine, pair, 2);
        if (!linear.constant && (pair[0].view & 1) == (pair[1].view & 1))
            VECTOR_PUSH(&builder->separations, (Separation){{pair[0].view & ~1U, pair[1].view & ~1U}, {1, 1}});
    } else if (split_pair(builder, linear, PAIR_SIZE, pair)) {
        keep_pair_apart(builder, condition, pair);
    } else if (linear.count < 2) {
        Literal equal = literal_equal(builder, linear);
        CLAUSE_ADD(engine, negation(condition), negation(equal));
    } else {
        Literal below = literal_at_most(builder, linear_plus(linear, 1));
        Literal above = negation(literal_at_most(builder, linear));
        CLAUSE_ADD(engine, negation(condition), below, above);
    }
}

static void require_pairs_different(Builder *builder, Group group) {
    if (group.count > PAIRED_GROUP_LIMIT) builder->engine->is_exhausted = true;
    for (uint32_t i = 0; i < group.count && !builder->engine->is_exhausted; i++) {
        Linear one = linear_of_affine(builder, builder->grouped.items[group.first + i]);
        for (uint32_t j = 0; j < i; j++) {
            Linear other = linear_of_affine(builder, builder->grouped.items[group.first + j]);
            imply_different(builder, LITERAL_TRUE, linear_subtract(builder, one, other));
        }
    }
}

void require_distinct(Builder *builder, const Linear *items, size_t count) {
    Engine *engine = builder->engine;
    Group group = {(uint32_t)builder->grouped.count, (uint32_t)count};
    bool are_small = true;
    for (size_t i = 0; i < count; i++) {
        Affine affine = linear_affine(builder, items[i]);
        if (!affine.view) affine.view = engine_variable(engine, 0, 0);
        are_small = are_small && values_create(engine, affine.view);
        VECTOR_PUSH(&builder->grouped, affine);
    }
    VECTOR_PUSH(&builder->groups, group);
    if (engine->is_exhausted) return;
    if (are_small)
        values_keep_apart(engine, builder->grouped.items + group.first, count);
    else
        require_pairs_different(builder, group);
}
