/* Java's arithmetic on concrete values. Every other part of the solver is tested against this one. */
#include "vm/solver/number.h"

#include <math.h>

#define FLOAT_INFINITY INT64_C(0x7f800000)
#define FLOAT_NAN INT64_C(0x7fc00000)
#define DOUBLE_INFINITY INT64_C(0x7ff0000000000000)
#define DOUBLE_NAN INT64_C(0x7ff8000000000000)

Range type_range(PrimitiveType type) {
    static const Range RANGES[] = {
        [TYPE_BOOLEAN] = {0, 1},
        [TYPE_BYTE] = {INT8_MIN, INT8_MAX},
        [TYPE_CHAR] = {0, UINT16_MAX},
        [TYPE_SHORT] = {INT16_MIN, INT16_MAX},
        [TYPE_INT] = {INT32_MIN, INT32_MAX},
        [TYPE_LONG] = {INT64_MIN, INT64_MAX},
        [TYPE_FLOAT] = {-FLOAT_INFINITY - 1, FLOAT_INFINITY + 1},
        [TYPE_DOUBLE] = {-DOUBLE_INFINITY - 1, DOUBLE_INFINITY + 1},
    };
    return RANGES[type];
}

int64_t rank_of_bits(PrimitiveType type, Bits bits) {
    if (!type_is_floating(type)) return bits;
    int64_t nan = (int64_t)type_range(type).high;
    int64_t magnitude = bits & (type == TYPE_FLOAT ? INT32_MAX : INT64_MAX);
    if (magnitude >= nan) return nan;
    return (type == TYPE_FLOAT ? (int32_t)bits : bits) < 0 ? -1 - magnitude : magnitude;
}

Bits bits_of_rank(PrimitiveType type, int64_t rank) {
    if (!type_is_floating(type)) return rank;
    if (rank == type_range(type).high) return type == TYPE_FLOAT ? FLOAT_NAN : DOUBLE_NAN;
    return rank >= 0 ? rank : (-1 - rank) | (type == TYPE_FLOAT ? INT64_C(0x80000000) : INT64_MIN);
}

double real_of_bits(PrimitiveType type, Bits bits) {
    if (type == TYPE_FLOAT) {
        uint32_t low = (uint32_t)bits;
        float single;
        memcpy(&single, &low, sizeof single);
        return single;
    }
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

Bits bits_of_real(PrimitiveType type, double real) {
    if (isnan(real)) return type == TYPE_FLOAT ? FLOAT_NAN : DOUBLE_NAN;
    if (type == TYPE_FLOAT) {
        float single = (float)real;
        uint32_t low;
        memcpy(&low, &single, sizeof low);
        return low;
    }
    Bits bits;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

static Bits narrow(PrimitiveType type, uint64_t value) {
    switch (type) {
    case TYPE_BOOLEAN: return (Bits)(value & 1);
    case TYPE_BYTE: return (Bits)((value & 0xff) ^ 0x80) - 0x80;
    case TYPE_CHAR: return (uint16_t)value;
    case TYPE_SHORT: return (int16_t)value;
    case TYPE_INT: return (int32_t)value;
    default: return (Bits)value;
    }
}

static Bits convert(PrimitiveType type, PrimitiveType from, Bits value) {
    if (!type_is_floating(from)) {
        /* A long goes to float directly, since rounding it twice can differ. */
        if (type == TYPE_FLOAT) return bits_of_real(type, (float)value);
        return type == TYPE_DOUBLE ? bits_of_real(type, (double)value) : narrow(type, (uint64_t)value);
    }
    double real = real_of_bits(from, value);
    if (type_is_floating(type)) return bits_of_real(type, real);
    if (isnan(real)) return 0;
    Range range = type_range(type_promoted(type));
    if (real <= (double)range.low) return narrow(type, (uint64_t)range.low);
    if (real >= (double)range.high) return narrow(type, (uint64_t)range.high);
    return narrow(type, (uint64_t)(int64_t)real);
}

/* Unlike fmin, Math.min yields NaN, and tells the zeros apart. */
static double real_minimum(double one, double other) {
    if (isnan(one) || isnan(other)) return NAN;
    return one < other || (one == other && signbit(one)) ? one : other;
}

Bits apply_fma(PrimitiveType type, Bits factor, Bits cofactor, Bits addend) {
    double one = real_of_bits(type, factor), other = real_of_bits(type, cofactor), rest = real_of_bits(type, addend);
    return bits_of_real(type, type == TYPE_FLOAT ? fmaf((float)one, (float)other, (float)rest) : fma(one, other, rest));
}

/* Floats compute as doubles here: a double has enough digits that rounding twice gives the same float. */
static Bits apply_floating(TermOperator operation, PrimitiveType type, double left, double right) {
    switch (operation) {
    case TERM_NEGATE: return bits_of_real(type, -left);
    case TERM_ADD: return bits_of_real(type, left + right);
    case TERM_SUBTRACT: return bits_of_real(type, left - right);
    case TERM_MULTIPLY: return bits_of_real(type, left * right);
    case TERM_DIVIDE: return bits_of_real(type, left / right);
    case TERM_REMAINDER: return bits_of_real(type, fmod(left, right));
    case TERM_COMPARE_L: return left > right ? 1 : -(left != right);
    case TERM_COMPARE_G: return left < right ? -1 : left != right;
    case TERM_EQUAL: return left == right;
    case TERM_NOT_EQUAL: return left != right;
    case TERM_LESS: return left < right;
    case TERM_SQRT: return bits_of_real(type, sqrt(left));
    case TERM_RINT: return bits_of_real(type, rint(left));
    case TERM_FLOOR: return bits_of_real(type, floor(left));
    case TERM_CEIL: return bits_of_real(type, ceil(left));
    case TERM_ABS: return bits_of_real(type, fabs(left));
    case TERM_MIN: return bits_of_real(type, real_minimum(left, right));
    case TERM_MAX: return bits_of_real(type, -real_minimum(-left, -right));
    default: return left <= right;
    }
}

static uint64_t apply_integer(TermOperator operation, unsigned width, Bits left, Bits right) {
    uint64_t one = (uint64_t)left, other = (uint64_t)right, bits = width == 32 ? (uint32_t)one : one;
    unsigned distance = other & (width - 1);
    switch (operation) {
    case TERM_NEGATE: return -one;
    case TERM_ADD: return one + other;
    case TERM_SUBTRACT: return one - other;
    case TERM_MULTIPLY: return one * other;
    case TERM_DIVIDE: return right ? (uint64_t)wide_divide(left, right) : 0;
    case TERM_REMAINDER: return right ? (uint64_t)(left - wide_divide(left, right) * right) : one;
    case TERM_SHIFT_LEFT: return one << distance;
    case TERM_SHIFT_RIGHT: return (uint64_t)(left >> distance);
    case TERM_SHIFT_RIGHT_UNSIGNED: return bits >> distance;
    case TERM_AND: return one & other;
    case TERM_OR: return one | other;
    case TERM_XOR: return one ^ other;
    case TERM_EQUAL: return left == right;
    case TERM_NOT_EQUAL: return left != right;
    case TERM_LESS: return left < right;
    case TERM_LESS_EQUAL: return left <= right;
    case TERM_ABS: return left < 0 ? -one : one;
    case TERM_BIT_COUNT: return (uint64_t)__builtin_popcountll(bits);
    case TERM_LEADING_ZEROS: return width - wide_bit_length(bits);
    case TERM_TRAILING_ZEROS: return bits ? (uint64_t)__builtin_ctzll(bits) : width;
    case TERM_MIN: return left < right ? one : other;
    case TERM_MAX: return left < right ? other : one;
    default: return left < right ? UINT64_MAX : left > right;
    }
}

Bits term_apply(TermOperator operation, PrimitiveType type, PrimitiveType operand_type, Bits left, Bits right) {
    if (operation == TERM_CONVERT) return convert(type, operand_type, left);
    if (operation == TERM_REINTERPRET) return type == TYPE_FLOAT ? (uint32_t)left : narrow(type, (uint64_t)left);
    if (type_is_floating(operand_type))
        return apply_floating(operation, type, real_of_bits(operand_type, left), real_of_bits(operand_type, right));
    return narrow(type_promoted(type), apply_integer(operation, type_width(operand_type), left, right));
}

bool operation_overflows(TermOperator operation, PrimitiveType type, Bits left, Bits right) {
    Range range = type_range(type_promoted(type));
    switch (operation) {
    case TERM_NEGATE: return !range_contains(range, -(Wide)left);
    case TERM_ADD: return !range_contains(range, (Wide)left + right);
    case TERM_SUBTRACT: return !range_contains(range, (Wide)left - right);
    default: return !range_contains(range, (Wide)left * right);
    }
}
