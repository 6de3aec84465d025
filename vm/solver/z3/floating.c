/* Java's floating-point operations in Z3's theory of IEEE 754, which has one NaN. */
#include <math.h>

#include "vm/solver/z3/encoder.h"

static Z3_sort float_sort(Encoder *encoder, PrimitiveType type) {
    Z3_sort sort = type == TYPE_FLOAT ? z3.mk_fpa_sort_32(encoder->context) : z3.mk_fpa_sort_64(encoder->context);
    encoder_hold(encoder, z3.sort_to_ast(encoder->context, sort));
    return sort;
}

Z3_ast encode_float_of_bits(Encoder *encoder, PrimitiveType type, Z3_ast bits) {
    return MAKE(fpa_to_fp_bv, bits, float_sort(encoder, type));
}

static Z3_ast real(Encoder *encoder, PrimitiveType type, double value) {
    return encode_float_of_bits(encoder, type, encode_bits(encoder, type_width(type), bits_of_real(type, value)));
}

static Z3_ast raw_bits(Encoder *encoder, PrimitiveType type, Z3_ast value) {
    Z3_ast nan = encode_bits(encoder, type_width(type), bits_of_real(type, NAN));
    return MAKE(ite, MAKE(fpa_is_nan, value), nan, MAKE(fpa_to_ieee_bv, value));
}

static Z3_ast saturate(Encoder *encoder, PrimitiveType type, PrimitiveType from, Z3_ast value) {
    unsigned width = type_width(type);
    Range range = type_range(type);
    Z3_ast result = MAKE(fpa_to_sbv, MAKE_CONSTANT(fpa_rtz), value, width);
    result = MAKE(ite, MAKE(fpa_leq, value, real(encoder, from, (double)range.low)),
                  encode_bits(encoder, width, (Bits)range.low), result);
    result = MAKE(ite, MAKE(fpa_leq, real(encoder, from, -(double)range.low), value),
                  encode_bits(encoder, width, (Bits)range.high), result);
    return MAKE(ite, MAKE(fpa_is_nan, value), encode_bits(encoder, width, 0), result);
}

static Z3_ast cast(Encoder *encoder, PrimitiveType type, PrimitiveType from, Z3_ast value) {
    if (!type_is_floating(from))
        return MAKE(fpa_to_fp_signed, MAKE_CONSTANT(fpa_rne), value, float_sort(encoder, type));
    if (type_is_floating(type)) return MAKE(fpa_to_fp_float, MAKE_CONSTANT(fpa_rne), value, float_sort(encoder, type));
    return encode_integer_cast(encoder, type, type_promoted(type), saturate(encoder, type_promoted(type), from, value));
}

/* A finite magnitude as significand * 2^exponent, with the exponent biased as it is stored. */
typedef struct Parts {
    Z3_ast significand, exponent;
} Parts;

static unsigned fraction_width(PrimitiveType type) {
    return type == TYPE_FLOAT ? 23 : 52;
}

static Parts parts_of(Encoder *encoder, PrimitiveType type, Z3_ast value) {
    unsigned fraction = fraction_width(type), exponent_width = type_width(type) - 1 - fraction;
    Z3_ast bits = raw_bits(encoder, type, value);
    Z3_ast exponent = MAKE(extract, type_width(type) - 2, fraction, bits);
    Z3_ast is_subnormal = MAKE(eq, exponent, encode_bits(encoder, exponent_width, 0));
    Z3_ast leading = MAKE(ite, is_subnormal, encode_bits(encoder, 1, 0), encode_bits(encoder, 1, 1));
    return (Parts){MAKE(concat, leading, MAKE(extract, fraction - 1, 0, bits)),
                   MAKE(ite, is_subnormal, encode_bits(encoder, exponent_width, 1), exponent)};
}

/* dividend * 2^distance modulo the divisor, by repeated squaring. The significands have `digits` bits. */
static Z3_ast scaled_remainder(Encoder *encoder, Parts dividend, Parts divisor, unsigned digits, unsigned steps) {
    enum { DIRECT_STEPS = 4 }; /* the leading bits of the distance give a power that needs no reduction */
    unsigned width = 2 * digits + 1;
    Z3_ast distance = MAKE(bvsub, dividend.exponent, divisor.exponent);
    Z3_ast modulus = MAKE(zero_ext, digits + 1, divisor.significand);
    Z3_ast leading = MAKE(zero_ext, width - DIRECT_STEPS, MAKE(extract, steps - 1, steps - DIRECT_STEPS, distance));
    Z3_ast power = MAKE(bvshl, encode_bits(encoder, width, 1), leading);
    for (unsigned bit = steps - DIRECT_STEPS; bit--;) {
        Z3_ast doubling = MAKE(zero_ext, width - 1, MAKE(extract, bit, bit, distance));
        Z3_ast reduced = MAKE(bvurem, MAKE(bvshl, MAKE(bvmul, power, power), doubling), modulus);
        power = MAKE(zero_ext, digits + 1, MAKE(extract, digits - 1, 0, reduced));
    }
    Z3_ast product = MAKE(bvmul, MAKE(zero_ext, digits + 1, dividend.significand), power);
    return MAKE(extract, digits, 0, MAKE(bvurem, product, modulus));
}

/* Java's % truncates, and IEEE's remainder rounds. Z3's encoding of the latter also divides numbers of two thousand
 * bits, so this one works on the significands. */
static Z3_ast remainder_magnitude(Encoder *encoder, PrimitiveType type, Z3_ast left, Z3_ast right) {
    unsigned fraction = fraction_width(type), exponent_width = type_width(type) - 1 - fraction;
    Parts divisor = parts_of(encoder, type, right);
    Z3_ast units = scaled_remainder(encoder, parts_of(encoder, type, left), divisor, fraction + 1, exponent_width);
    Z3_ast head = MAKE(zero_ext, 1, divisor.exponent), rounding = MAKE_CONSTANT(fpa_rne);
    Z3_ast scale = encode_float_of_bits(encoder, type, MAKE(concat, head, encode_bits(encoder, fraction, 0)));
    Z3_ast count = MAKE(fpa_to_fp_signed, rounding, units, float_sort(encoder, type));
    return MAKE(fpa_mul, rounding, MAKE(fpa_mul, rounding, count, real(encoder, type, ldexp(1, -(int)fraction))),
                scale);
}

static Z3_ast rough_magnitude(Encoder *encoder, PrimitiveType type, Z3_ast left, Z3_ast right) {
    Z3_ast magnitude = MAKE(fpa_abs, encode_unknown(encoder, float_sort(encoder, type)));
    Z3_ast is_below = MAKE(fpa_lt, magnitude, MAKE(fpa_abs, right));
    Z3_ast is_multiple = MAKE(fpa_eq, MAKE(fpa_abs, left), MAKE(fpa_abs, right));
    return MAKE(ite, BOTH(is_below, MAKE(not, is_multiple)), magnitude, real(encoder, type, 0));
}

static Z3_ast truncating_remainder(Encoder *encoder, PrimitiveType type, Z3_ast left, Z3_ast right) {
    Z3_ast magnitude =
        (encoder->fidelity == FIDELITY_ROUGH ? rough_magnitude : remainder_magnitude)(encoder, type, left, right);
    Z3_ast result = MAKE(ite, MAKE(fpa_is_negative, left), MAKE(fpa_neg, magnitude), magnitude);
    result = MAKE(ite, MAKE(fpa_lt, MAKE(fpa_abs, left), MAKE(fpa_abs, right)), left, result);
    Z3_ast is_undefined = EITHER(EITHER(MAKE(fpa_is_nan, left), MAKE(fpa_is_nan, right)),
                                 EITHER(MAKE(fpa_is_infinite, left), MAKE(fpa_is_zero, right)));
    return MAKE(ite, is_undefined, real(encoder, type, NAN), result);
}

static Z3_ast choose(Encoder *encoder, Z3_ast test, Bits if_true, Z3_ast otherwise) {
    return MAKE(ite, test, encode_bits(encoder, 32, if_true), otherwise);
}

static Z3_ast comparison(Encoder *encoder, TermOperator operation, Z3_ast one, Z3_ast other) {
    Z3_ast zero = encode_bits(encoder, 32, 0), equal = MAKE(fpa_eq, one, other);
    switch (operation) {
    case TERM_COMPARE_L:
        return choose(encoder, MAKE(fpa_lt, other, one), 1, choose(encoder, MAKE(not, equal), -1, zero));
    case TERM_COMPARE_G:
        return choose(encoder, MAKE(fpa_lt, one, other), -1, choose(encoder, MAKE(not, equal), 1, zero));
    case TERM_EQUAL: return choose(encoder, equal, 1, zero);
    case TERM_NOT_EQUAL: return choose(encoder, MAKE(not, equal), 1, zero);
    case TERM_LESS: return choose(encoder, MAKE(fpa_lt, one, other), 1, zero);
    default: return choose(encoder, MAKE(fpa_leq, one, other), 1, zero);
    }
}

/* Rounds on the bits: Z3's own rounding to an integer is too large a circuit to show that floor(x) <= x. */
static Z3_ast whole_number(Encoder *encoder, const Term *term, Z3_ast value) {
    PrimitiveType type = term->type;
    unsigned width = type_width(type), fraction = fraction_width(type);
    Z3_ast magnitude = MAKE(fpa_abs, value), bits = raw_bits(encoder, type, magnitude),
           zero = encode_bits(encoder, width, 0);
    Z3_ast exponent = MAKE(bvlshr, MAKE(bvsub, bits, encode_bits(encoder, width, bits_of_real(type, 1))),
                           encode_bits(encoder, width, fraction));
    Z3_ast below_point = MAKE(bvlshr, encode_bits(encoder, width, (INT64_C(1) << fraction) - 1), exponent);
    Z3_ast goes_outward, increment;
    if (term->operation == TERM_RINT) {
        Z3_ast one = encode_bits(encoder, width, 1), unit = MAKE(bvadd, below_point, one);
        Z3_ast odd = MAKE(ite, MAKE(eq, MAKE(bvand, bits, unit), zero), zero, MAKE(bvand, below_point, one));
        increment = MAKE(bvadd, MAKE(bvlshr, below_point, one), odd);
        goes_outward = MAKE(fpa_lt, real(encoder, type, 0.5), magnitude);
    } else {
        Z3_ast origin = real(encoder, type, 0);
        goes_outward = term->operation == TERM_CEIL ? MAKE(fpa_lt, origin, value) : MAKE(fpa_lt, value, origin);
        increment = MAKE(ite, goes_outward, below_point, zero);
    }
    Z3_ast large =
        encode_float_of_bits(encoder, type, MAKE(bvand, MAKE(bvadd, bits, increment), MAKE(bvnot, below_point)));
    Z3_ast small = MAKE(ite, goes_outward, real(encoder, type, 1), real(encoder, type, 0));
    Z3_ast result = MAKE(ite, MAKE(fpa_lt, magnitude, real(encoder, type, 1)), small, large);
    return MAKE(ite, MAKE(fpa_is_negative, value), MAKE(fpa_neg, result), result);
}

/* IEEE's minimum ignores a NaN, and may be either zero. */
static Z3_ast extreme(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    Z3_ast is_below = EITHER(MAKE(fpa_lt, left, right), BOTH(MAKE(fpa_eq, left, right), MAKE(fpa_is_negative, left)));
    Z3_ast result = term->operation == TERM_MIN ? MAKE(ite, is_below, left, right) : MAKE(ite, is_below, right, left);
    return MAKE(ite, EITHER(MAKE(fpa_is_nan, left), MAKE(fpa_is_nan, right)), real(encoder, term->type, NAN), result);
}

Z3_ast encode_floating(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    switch (term->operation) {
    case TERM_NEGATE: return MAKE(fpa_neg, left);
    case TERM_CONVERT: return cast(encoder, term->type, term->left->type, left);
    case TERM_REINTERPRET:
        return type_is_floating(term->type) ? encode_float_of_bits(encoder, term->type, left)
                                            : raw_bits(encoder, term->left->type, left);
    case TERM_ADD: return MAKE(fpa_add, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_SUBTRACT: return MAKE(fpa_sub, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_MULTIPLY: return MAKE(fpa_mul, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_DIVIDE: return MAKE(fpa_div, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_REMAINDER: return truncating_remainder(encoder, term->type, left, right);
    case TERM_SQRT: return MAKE(fpa_sqrt, MAKE_CONSTANT(fpa_rne), left);
    case TERM_RINT:
    case TERM_FLOOR:
    case TERM_CEIL: return whole_number(encoder, term, left);
    case TERM_ABS: return MAKE(fpa_abs, left);
    case TERM_MIN:
    case TERM_MAX: return extreme(encoder, term, left, right);
    case TERM_FMA: return MAKE(fpa_fma, MAKE_CONSTANT(fpa_rne), left, right, encoded_value(encoder, term->third));
    default: return comparison(encoder, term->operation, left, right);
    }
}
