/* Java's floating-point operations in Z3's theory of IEEE 754, which has one NaN. */
#include <math.h>

#include "vm/solver/z3/encoder.h"

Z3_sort encode_float_sort(Encoder *encoder, PrimitiveType type) {
    Z3_sort sort = type == TYPE_FLOAT ? z3.mk_fpa_sort_32(encoder->context) : z3.mk_fpa_sort_64(encoder->context);
    encoder_hold(encoder, z3.sort_to_ast(encoder->context, sort));
    return sort;
}

Z3_ast encode_float_of_bits(Encoder *encoder, PrimitiveType type, Z3_ast bits) {
    return MAKE(fpa_to_fp_bv, bits, encode_float_sort(encoder, type));
}

Z3_ast encode_real(Encoder *encoder, PrimitiveType type, double value) {
    return encode_float_of_bits(encoder, type, encode_bits(encoder, type_width(type), bits_of_real(type, value)));
}

Z3_ast encode_raw_bits(Encoder *encoder, PrimitiveType type, Z3_ast value) {
    Z3_ast nan = encode_bits(encoder, type_width(type), bits_of_real(type, NAN));
    return MAKE(ite, MAKE(fpa_is_nan, value), nan, MAKE(fpa_to_ieee_bv, value));
}

static Z3_ast saturate(Encoder *encoder, PrimitiveType type, PrimitiveType from, Z3_ast value) {
    unsigned width = type_width(type);
    Range range = type_range(type);
    Z3_ast result = MAKE(fpa_to_sbv, MAKE_CONSTANT(fpa_rtz), value, width);
    result = MAKE(ite, MAKE(fpa_leq, value, encode_real(encoder, from, (double)range.low)),
                  encode_bits(encoder, width, (Bits)range.low), result);
    result = MAKE(ite, MAKE(fpa_leq, encode_real(encoder, from, -(double)range.low), value),
                  encode_bits(encoder, width, (Bits)range.high), result);
    return MAKE(ite, MAKE(fpa_is_nan, value), encode_bits(encoder, width, 0), result);
}

static Z3_ast cast(Encoder *encoder, PrimitiveType type, PrimitiveType from, Z3_ast value) {
    if (!type_is_floating(from))
        return MAKE(fpa_to_fp_signed, MAKE_CONSTANT(fpa_rne), value, encode_float_sort(encoder, type));
    if (type_is_floating(type))
        return MAKE(fpa_to_fp_float, MAKE_CONSTANT(fpa_rne), value, encode_float_sort(encoder, type));
    return encode_integer_cast(encoder, type, type_promoted(type), saturate(encoder, type_promoted(type), from, value));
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
    Z3_ast magnitude = MAKE(fpa_abs, value), bits = encode_raw_bits(encoder, type, magnitude),
           zero = encode_bits(encoder, width, 0);
    Z3_ast exponent = MAKE(bvlshr, MAKE(bvsub, bits, encode_bits(encoder, width, bits_of_real(type, 1))),
                           encode_bits(encoder, width, fraction));
    Z3_ast below_point = MAKE(bvlshr, encode_bits(encoder, width, (INT64_C(1) << fraction) - 1), exponent);
    Z3_ast goes_outward, increment;
    if (term->operation == TERM_RINT) {
        Z3_ast one = encode_bits(encoder, width, 1), unit = MAKE(bvadd, below_point, one);
        Z3_ast odd = MAKE(ite, MAKE(eq, MAKE(bvand, bits, unit), zero), zero, MAKE(bvand, below_point, one));
        increment = MAKE(bvadd, MAKE(bvlshr, below_point, one), odd);
        goes_outward = MAKE(fpa_lt, encode_real(encoder, type, 0.5), magnitude);
    } else {
        Z3_ast origin = encode_real(encoder, type, 0);
        goes_outward = term->operation == TERM_CEIL ? MAKE(fpa_lt, origin, value) : MAKE(fpa_lt, value, origin);
        increment = MAKE(ite, goes_outward, below_point, zero);
    }
    Z3_ast large =
        encode_float_of_bits(encoder, type, MAKE(bvand, MAKE(bvadd, bits, increment), MAKE(bvnot, below_point)));
    Z3_ast small = MAKE(ite, goes_outward, encode_real(encoder, type, 1), encode_real(encoder, type, 0));
    Z3_ast result = MAKE(ite, MAKE(fpa_lt, magnitude, encode_real(encoder, type, 1)), small, large);
    return MAKE(ite, MAKE(fpa_is_negative, value), MAKE(fpa_neg, result), result);
}

/* IEEE's minimum ignores a NaN, and may be either zero. */
static Z3_ast extreme(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    Z3_ast is_below = EITHER(MAKE(fpa_lt, left, right), BOTH(MAKE(fpa_eq, left, right), MAKE(fpa_is_negative, left)));
    Z3_ast result = term->operation == TERM_MIN ? MAKE(ite, is_below, left, right) : MAKE(ite, is_below, right, left);
    return MAKE(ite, EITHER(MAKE(fpa_is_nan, left), MAKE(fpa_is_nan, right)), encode_real(encoder, term->type, NAN),
                result);
}

Z3_ast encode_floating(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    switch (term->operation) {
    case TERM_NEGATE: return MAKE(fpa_neg, left);
    case TERM_CONVERT: return cast(encoder, term->type, term->left->type, left);
    case TERM_REINTERPRET:
        return type_is_floating(term->type) ? encode_float_of_bits(encoder, term->type, left)
                                            : encode_raw_bits(encoder, term->left->type, left);
    case TERM_ADD: return MAKE(fpa_add, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_SUBTRACT: return MAKE(fpa_sub, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_MULTIPLY: return MAKE(fpa_mul, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_DIVIDE: return MAKE(fpa_div, MAKE_CONSTANT(fpa_rne), left, right);
    case TERM_REMAINDER: return encode_floating_remainder(encoder, term, left, right);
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
