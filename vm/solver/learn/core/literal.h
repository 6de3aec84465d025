/* The only statement that the engine knows: a variable, or its negation, is at least some number. A boolean is a
 * variable from 0 to 1, so clauses speak of bounds and of booleans alike, and no bound needs a boolean of its own. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Twice a variable's number, plus one for its negation. Variable 0 is the constant 0. */
typedef uint32_t View;

/* A view above its biased bound. Of two literals on one view, the greater implies the less. */
typedef uint64_t Literal;

enum { BOUND_BITS = 40, VARIABLE_LIMIT = 1 << 21 };

#define BOUND_MASK ((UINT64_C(1) << BOUND_BITS) - 1)
#define BOUND_BIAS ((INT64_C(1) << (BOUND_BITS - 1)) - 1)
#define LITERAL_TRUE ((Literal)BOUND_BIAS)
#define LITERAL_FALSE (LITERAL_TRUE ^ (2 * BOUND_MASK + 1))

/* No variable and no offset is further from zero, so that the sum of three fits into a literal. */
#define VALUE_LIMIT (INT64_C(1) << 37)

static inline Literal at_least(View view, int64_t bound) {
    return ((Literal)view << BOUND_BITS) + (Literal)(bound + BOUND_BIAS);
}

static inline Literal at_most(View view, int64_t bound) {
    return at_least(view ^ 1, -bound);
}

static inline Literal negation(Literal literal) {
    return literal ^ (2 * BOUND_MASK + 1);
}

static inline View literal_view(Literal literal) {
    return (View)(literal >> BOUND_BITS);
}

static inline int64_t literal_bound(Literal literal) {
    return (int64_t)(literal & BOUND_MASK) - BOUND_BIAS;
}

/* Turns a value of a view's variable into that of the view, and back. */
static inline int64_t view_signed(View view, int64_t value) {
    return view & 1 ? -value : value;
}

/* A view plus a number. */
typedef struct Affine {
    View view;
    int64_t offset;
} Affine;

static inline Affine affine_negated(Affine affine) {
    return (Affine){affine.view ^ 1, -affine.offset};
}

static inline Literal affine_at_least(Affine affine, int64_t bound) {
    return at_least(affine.view, bound - affine.offset);
}

static inline Literal affine_at_most(Affine affine, int64_t bound) {
    return at_most(affine.view, bound - affine.offset);
}
