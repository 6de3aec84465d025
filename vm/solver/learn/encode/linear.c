#include "vm/solver/learn/encode/builder.h"

/* Two expressions below this can be subtracted, and still suit sum_add. */
#define MAGNITUDE_LIMIT ((Wide)1 << 60)

void builder_free(Builder *builder) {
    VECTOR_FREE(&builder->summands);
    VECTOR_FREE(&builder->addends);
    table_free(&builder->memo_index);
    VECTOR_FREE(&builder->memos);
    VECTOR_FREE(&builder->separations);
    VECTOR_FREE(&builder->groups);
    VECTOR_FREE(&builder->grouped);
    VECTOR_FREE(&builder->tables);
}

static Linear give_up(Builder *builder) {
    builder->engine->is_exhausted = true;
    return linear_constant(0);
}

Linear linear_of_affine(Builder *builder, Affine affine) {
    if (view_is_fixed(builder->engine, affine.view)) return linear_constant(affine_low(builder->engine, affine));
    VECTOR_PUSH(&builder->summands, (Summand){affine.view & ~1U, view_signed(affine.view, 1)});
    return (Linear){(uint32_t)builder->summands.count - 1, 1, affine.offset};
}

Linear linear_combine(Builder *builder, Linear one, int64_t one_factor, Linear other, int64_t other_factor) {
    const Engine *engine = builder->engine;
    Linear result = {(uint32_t)builder->summands.count};
    Wide constant = (Wide)one.constant * one_factor + (Wide)other.constant * other_factor;
    for (uint32_t i = 0, j = 0; i < one.count || j < other.count;) {
        View left = i < one.count ? linear_summand(builder, one, i).view : UINT32_MAX;
        View right = j < other.count ? linear_summand(builder, other, j).view : UINT32_MAX;
        View view = left < right ? left : right;
        Wide factor = 0;
        if (left == view) factor += (Wide)linear_summand(builder, one, i++).factor * one_factor;
        if (right == view) factor += (Wide)linear_summand(builder, other, j++).factor * other_factor;
        if (wide_abs(factor) >= MAGNITUDE_LIMIT) return give_up(builder);
        if (view_is_fixed(engine, view))
            constant += factor * view_low(engine, view);
        else if (factor)
            VECTOR_PUSH(&builder->summands, (Summand){view, (int64_t)factor});
    }
    if (wide_abs(constant) >= MAGNITUDE_LIMIT) return give_up(builder);
    result.count = (uint32_t)builder->summands.count - result.first;
    result.constant = (int64_t)constant;
    return linear_checked(builder, result);
}

static Range summand_range(const Builder *builder, Summand summand) {
    return range_scale((Range){view_low(builder->engine, summand.view), view_high(builder->engine, summand.view)},
                       summand.factor);
}

Linear linear_checked(Builder *builder, Linear linear) {
    Wide magnitude = wide_abs(linear.constant);
    for (uint32_t i = 0; i < linear.count; i++)
        magnitude += range_magnitude(summand_range(builder, linear_summand(builder, linear, i)));
    return magnitude < MAGNITUDE_LIMIT ? linear : give_up(builder);
}

Range linear_range(const Builder *builder, Linear linear) {
    Range range = {linear.constant, linear.constant};
    for (uint32_t i = 0; i < linear.count; i++) {
        Range part = summand_range(builder, linear_summand(builder, linear, i));
        range = (Range){range.low + part.low, range.high + part.high};
    }
    return range;
}

static uint64_t memo_hash(const Builder *builder, MemoKind kind, Linear key) {
    uint64_t hash = hash_mix(kind + 1, (uint64_t)key.constant);
    for (uint32_t i = 0; i < key.count; i++) {
        Summand summand = linear_summand(builder, key, i);
        hash = hash_mix(hash_mix(hash, summand.view), (uint64_t)summand.factor);
    }
    return hash;
}

static bool are_same(const Builder *builder, Linear one, Linear other) {
    if (one.count != other.count || one.constant != other.constant) return false;
    for (uint32_t i = 0; i < one.count; i++) {
        Summand first = linear_summand(builder, one, i), second = linear_summand(builder, other, i);
        if (first.view != second.view || first.factor != second.factor) return false;
    }
    return true;
}

uint64_t memo_find(const Builder *builder, MemoKind kind, Linear key) {
    const Table *index = &builder->memo_index;
    for (uint32_t at = table_find(index, memo_hash(builder, kind, key)); at != TABLE_NONE; at = table_next(index, at)) {
        const Memo *memo = &builder->memos.items[at];
        if (memo->kind == kind && are_same(builder, memo->key, key)) return memo->result;
    }
    return 0;
}

uint64_t memo_add(Builder *builder, MemoKind kind, Linear key, uint64_t result) {
    table_push(&builder->memo_index, memo_hash(builder, kind, key));
    VECTOR_PUSH(&builder->memos, (Memo){kind, key, result});
    return result;
}

static void add_sum(Builder *builder, Literal condition, Linear linear) {
    builder->addends.count = 0;
    for (uint32_t i = 0; i < linear.count; i++) {
        Summand summand = linear_summand(builder, linear, i);
        VECTOR_PUSH(&builder->addends, (Addend){summand.view | (summand.factor < 0), llabs(summand.factor)});
    }
    sum_add(builder->engine, condition, builder->addends.items, linear.count, -linear.constant);
}

/* An expression, its negation, and either plus a constant share a variable. This is what that stands for. */
static Linear variable_key(Builder *builder, Linear linear, bool *is_negated) {
    *is_negated = linear_summand(builder, linear, 0).factor < 0;
    linear.constant = 0;
    return *is_negated ? linear_scale(builder, linear, -1) : linear;
}

Linear linear_shortened(Builder *builder, Linear linear) {
    if (linear.count < 3) return linear;
    bool is_negated;
    View view = (View)memo_find(builder, MEMO_VARIABLE, variable_key(builder, linear, &is_negated));
    return view ? linear_of_affine(builder, (Affine){view | is_negated, linear.constant}) : linear;
}

static bool is_within_limit(const Builder *builder, Linear linear) {
    return range_magnitude(linear_range(builder, linear)) <= VALUE_LIMIT && llabs(linear.constant) <= VALUE_LIMIT;
}

Affine linear_affine(Builder *builder, Linear linear) {
    linear = linear_scale(builder, linear, 1);
    if (!is_within_limit(builder, linear)) linear = give_up(builder);
    if (!linear.count) return (Affine){0, linear.constant};
    Summand first = linear_summand(builder, linear, 0);
    if (linear.count == 1 && llabs(first.factor) == 1)
        return (Affine){first.view | (first.factor < 0), linear.constant};
    bool is_negated;
    Linear key = variable_key(builder, linear, &is_negated);
    View view = (View)memo_find(builder, MEMO_VARIABLE, key);
    if (!view) {
        Range range = linear_range(builder, key);
        view = engine_variable(builder->engine, (int64_t)range.low, (int64_t)range.high);
        Linear gap = linear_subtract(builder, key, linear_of_affine(builder, (Affine){view}));
        add_sum(builder, LITERAL_TRUE, gap);
        add_sum(builder, LITERAL_TRUE, linear_scale(builder, gap, -1));
        memo_add(builder, MEMO_VARIABLE, key, view);
    }
    return (Affine){view | is_negated, linear.constant};
}

void imply_at_most(Builder *builder, Literal condition, Linear linear) {
    add_sum(builder, condition, linear_shortened(builder, linear));
}
