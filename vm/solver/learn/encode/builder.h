/* States arithmetic and logic in an engine's own terms, at its root. Everything here is exact, with no wrap-around:
 * what is too large for that exhausts the engine. A new variable is a function of older ones, or else free to take a
 * value that suits them, so building a value rules out no solution. */
#pragma once

#include "vm/solver/learn/propagators/apart.h"
#include "vm/solver/learn/propagators/function.h"
#include "vm/solver/learn/propagators/sum.h"
#include "vm/solver/number.h"
#include "vm/solver/table.h"

typedef struct Summand {
    View view; /* positive */
    int64_t factor;
} Summand;

/* A linear expression. Its summands lie in Builder.summands in the order of their views, and never change. */
typedef struct Linear {
    uint32_t first, count;
    int64_t constant;
} Linear;

typedef enum MemoKind { MEMO_VARIABLE, MEMO_AT_MOST, MEMO_EQUAL, MEMO_INDICATOR } MemoKind;

typedef struct Memo {
    MemoKind kind;
    Linear key;
    uint64_t result; /* a view or a literal */
} Memo;

/* Two variables, of which one is at least the other plus the other's length. */
typedef struct Separation {
    View views[2];
    int64_t lengths[2];
} Separation;

typedef struct Group {
    uint32_t first, count;
} Group;

/* What table_add was given. */
typedef struct Tabulated {
    View operands[2], result;
    int64_t *entries;
} Tabulated;

typedef struct Builder {
    Engine *engine;
    VECTOR(Summand) summands;
    VECTOR(Addend) addends;
    Table memo_index;
    VECTOR(Memo) memos;
    /* What holds without a condition, for structure.h to find more in. */
    VECTOR(Separation) separations;
    VECTOR(Group) groups; /* of affines that all differ */
    VECTOR(Affine) grouped;
    VECTOR(Tabulated) tables;
} Builder;

void builder_free(Builder *builder);

/* linear.c */

static inline Linear linear_constant(int64_t value) {
    return (Linear){0, 0, value};
}

static inline Linear linear_plus(Linear linear, int64_t value) {
    return (Linear){linear.first, linear.count, linear.constant + value};
}

static inline Summand linear_summand(const Builder *builder, Linear linear, uint32_t place) {
    return builder->summands.items[linear.first + place];
}

Linear linear_of_affine(Builder *builder, Affine affine);

/* one * one_factor + other * other_factor. Fixed variables turn into constants. */
Linear linear_combine(Builder *builder, Linear one, int64_t one_factor, Linear other, int64_t other_factor);

static inline Linear linear_scale(Builder *builder, Linear linear, int64_t factor) {
    return linear_combine(builder, linear, factor, linear_constant(0), 0);
}

static inline Linear linear_subtract(Builder *builder, Linear one, Linear other) {
    return linear_combine(builder, one, 1, other, -1);
}

/* Exhausts the engine if a sum could not compute with it, and then returns 0 for it. */
Linear linear_checked(Builder *builder, Linear linear);
Range linear_range(const Builder *builder, Linear linear);

/* The same value, through a new variable if need be; and in fewer summands, if that variable exists already. */
Affine linear_affine(Builder *builder, Linear linear);
Linear linear_shortened(Builder *builder, Linear linear);

/* If the condition holds, the expression is at most 0. */
void imply_at_most(Builder *builder, Literal condition, Linear linear);

/* 0 if nothing is noted for the key. */
uint64_t memo_find(const Builder *builder, MemoKind kind, Linear key);
uint64_t memo_add(Builder *builder, MemoKind kind, Linear key, uint64_t result);

/* relation.c. These compare an expression with 0. */

Literal literal_at_most(Builder *builder, Linear linear);
Literal literal_equal(Builder *builder, Linear linear);
void imply_equal(Builder *builder, Literal condition, Linear linear);
void imply_different(Builder *builder, Literal condition, Linear linear);
void require_distinct(Builder *builder, const Linear *items, size_t count);

Literal literal_and(Builder *builder, Literal one, Literal other);
Literal literal_choice(Builder *builder, Literal test, Literal then, Literal otherwise);

static inline Literal literal_or(Builder *builder, Literal one, Literal other) {
    return negation(literal_and(builder, negation(one), negation(other)));
}

/* 1 if the literal holds, and else 0. */
Linear linear_indicator(Builder *builder, Literal literal);

/* operations.c */

/* The value of the option whose condition holds. At least one does, and those that do agree. */
Linear build_selection(Builder *builder, const Option *options, size_t count);
Linear build_choice(Builder *builder, Literal test, Linear then, Linear otherwise);
Linear build_maximum(Builder *builder, Linear one, Linear other);
Linear build_magnitude(Builder *builder, Linear operand);
Linear build_product(Builder *builder, Linear one, Linear other);

/* Rounds down. The divisor is positive. */
Linear build_floor(Builder *builder, Linear dividend, int64_t divisor);

/* The value from `low` on that differs from the operand by a multiple of `modulus`. */
Linear build_wrapped(Builder *builder, Linear operand, int64_t low, int64_t modulus);

/* Rounds towards zero. For a divisor of 0 the quotient is 0, and the remainder is the dividend. */
Linear build_division(Builder *builder, Linear dividend, Linear divisor, bool wants_remainder);

typedef int64_t (*BinaryFunction)(const void *context, int64_t left, int64_t right);

/* Any function, as a table of at most `limit` entries. False if the operands have too many values for that. */
bool build_table(Builder *builder, Linear left, Linear right, BinaryFunction function, const void *context,
                 uint64_t limit, Linear *result);
