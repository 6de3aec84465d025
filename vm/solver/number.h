/* The numbers that the solver computes with: exact integers wide enough for any product of two longs, ranges of them,
 * and Java's primitive values as such integers. */
#pragma once

#include <string.h>

#include "vm/solver/condition.h"

/* Aligned like a word, so that structures which hold one have no padding. */
typedef __int128 Wide __attribute__((aligned(8)));

typedef struct Range {
    Wide low, high;
} Range;

/* Beyond every value that the solver holds. */
#define WIDE_INFINITY ((Wide)1 << 120)

static inline Wide wide_min(Wide one, Wide other) {
    return one < other ? one : other;
}

static inline Wide wide_max(Wide one, Wide other) {
    return one > other ? one : other;
}

static inline Wide wide_abs(Wide value) {
    return value < 0 ? -value : value;
}

static inline unsigned wide_bit_length(Wide magnitude) {
    if (magnitude >> 64) return 128 - (unsigned)__builtin_clzll((uint64_t)(magnitude >> 64));
    return magnitude ? 64 - (unsigned)__builtin_clzll((uint64_t)magnitude) : 0;
}

/* Truncating. A 128-bit division is a slow library call, and few operands need it. */
static inline Wide wide_divide(Wide dividend, Wide divisor) {
    if (divisor == 1) return dividend;
    if (divisor == -1) return -dividend;
    if (dividend == (int64_t)dividend && divisor == (int64_t)divisor) return (int64_t)dividend / (int64_t)divisor;
    return dividend / divisor;
}

static inline Wide wide_floor(Wide dividend, Wide divisor) {
    Wide quotient = wide_divide(dividend, divisor);
    return quotient - (quotient * divisor != dividend && (dividend < 0) != (divisor < 0));
}

static inline Wide wide_ceiling(Wide dividend, Wide divisor) {
    return -wide_floor(-dividend, divisor);
}

static inline Wide wide_gcd(Wide one, Wide other) {
    while (other && other != 1) {
        Wide rest = one - wide_divide(one, other) * other;
        one = other;
        other = rest;
    }
    return other ? 1 : wide_abs(one);
}

/* The number whose product with an odd one is 1 modulo 2^64. */
static inline uint64_t odd_inverse(uint64_t odd) {
    uint64_t inverse = odd;
    for (int correct_bits = 3; correct_bits < 64; correct_bits *= 2) inverse *= 2 - odd * inverse;
    return inverse;
}

static inline bool range_contains(Range range, Wide value) {
    return range.low <= value && value <= range.high;
}

static inline bool range_covers(Range outer, Range inner) {
    return outer.low <= inner.low && inner.high <= outer.high;
}

static inline Range range_meet(Range one, Range other) {
    return (Range){wide_max(one.low, other.low), wide_min(one.high, other.high)};
}

static inline Range range_join(Range one, Range other) {
    return (Range){wide_min(one.low, other.low), wide_max(one.high, other.high)};
}

static inline Range range_scale(Range range, Wide factor) {
    return factor < 0 ? (Range){range.high * factor, range.low * factor}
                      : (Range){range.low * factor, range.high * factor};
}

static inline Range range_multiply(Range one, Range other) {
    return range_join(range_scale(one, other.low), range_scale(one, other.high));
}

static inline Wide range_magnitude(Range range) {
    return wide_max(-range.low, range.high);
}

static inline bool type_is_floating(PrimitiveType type) {
    return type >= TYPE_FLOAT;
}

/* The number of bits that the JVM computes this type in. */
static inline unsigned type_width(PrimitiveType type) {
    return type == TYPE_LONG || type == TYPE_DOUBLE ? 64 : 32;
}

static inline PrimitiveType type_promoted(PrimitiveType type) {
    return type < TYPE_INT ? TYPE_INT : type;
}

/* The ranks of a type's values. An integer is its own rank. Floating-point values are numbered in ascending order,
 * with -0.0 at -1, 0.0 at 0, and NaN last. */
Range type_range(PrimitiveType type);
int64_t rank_of_bits(PrimitiveType type, Bits bits);
Bits bits_of_rank(PrimitiveType type, int64_t rank);

/* -0.0 and 0.0 have the ranks -1 and 0, and are equal. */
static inline Range with_both_zeros(PrimitiveType type, Range range) {
    if (!type_is_floating(type)) return range;
    return (Range){range.low - (range.low == 0), range.high + (range.high == -1)};
}

/* The rank of NaN, or one that an integer cannot have. */
static inline Wide nan_rank(PrimitiveType type) {
    return type_range(type).high + !type_is_floating(type);
}

/* Between the bits of a float or a double and the number that they stand for. NaN becomes the canonical one. */
double real_of_bits(PrimitiveType type, Bits bits);
Bits bits_of_real(PrimitiveType type, double real);

static inline double real_of_rank(PrimitiveType type, Wide rank) {
    return real_of_bits(type, bits_of_rank(type, (int64_t)rank));
}

Bits apply_fma(PrimitiveType type, Bits factor, Bits cofactor, Bits addend);

/* The index that a look-up among `count` items takes. */
static inline uint32_t nearest_index(Wide index, uint32_t count) {
    return (uint32_t)wide_max(0, wide_min(index, count - 1));
}

/* Whether + - * or negation on integers of `type` has a result outside it. */
bool operation_overflows(TermOperator operation, PrimitiveType type, Bits left, Bits right);

static inline bool term_can_overflow(const Term *term) {
    return !type_is_floating(term->type) &&
           (term->operation == TERM_NEGATE || (term->operation >= TERM_ADD && term->operation <= TERM_MULTIPLY));
}

/* For the operators from TERM_EQUAL to TERM_LESS_EQUAL. */
static inline Relation comparison_relation(TermOperator comparison) {
    switch (comparison) {
    case TERM_EQUAL: return RELATION_EQUAL;
    case TERM_NOT_EQUAL: return RELATION_NOT_EQUAL;
    case TERM_LESS: return RELATION_LESS;
    default: return RELATION_LESS_EQUAL;
    }
}

/* For every relation but RELATION_NO_OVERFLOW, on ranks. */
static inline bool relation_holds(Relation relation, Wide left, Wide right) {
    switch (relation) {
    case RELATION_NOT_EQUAL: return left != right;
    case RELATION_LESS: return left < right;
    case RELATION_GREATER_EQUAL: return left >= right;
    case RELATION_GREATER: return left > right;
    case RELATION_LESS_EQUAL: return left <= right;
    case RELATION_OUTSIDE: return left < 0 || left >= right;
    default: return left == right;
    }
}
