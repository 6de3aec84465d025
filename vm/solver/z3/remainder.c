/* Java's % on floating-point values. */
#include <math.h>

#include "vm/solver/z3/encoder.h"

/* A finite magnitude as significand * 2^exponent, with the exponent biased as it is stored. */
typedef struct Parts {
    Z3_ast significand, exponent;
} Parts;

static Parts parts_of(Encoder *encoder, PrimitiveType type, Z3_ast value) {
    unsigned fraction = fraction_width(type), exponent_width = type_width(type) - 1 - fraction;
    Z3_ast bits = encode_raw_bits(encoder, type, value);
    Z3_ast exponent = MAKE(extract, type_width(type) - 2, fraction, bits);
    Z3_ast is_subnormal = MAKE(eq, exponent, encode_bits(encoder, exponent_width, 0));
    Z3_ast leading = MAKE(ite, is_subnormal, encode_bits(encoder, 1, 0), encode_bits(encoder, 1, 1));
    return (Parts){MAKE(concat, leading, MAKE(extract, fraction - 1, 0, bits)),
                   MAKE(ite, is_subnormal, encode_bits(encoder, exponent_width, 1), exponent)};
}

/* dividend * 2^distance modulo the divisor, by repeated squaring. The significands have `digits` bits. */
static Z3_ast scaled_remainder(Encoder *encoder, Parts dividend, Parts divisor, unsigned digits, unsigned steps) {
    /* The leading bits of the distance give a power that needs no reduction. */
    unsigned direct = digits < 16 ? 1 : 4, width = 2 * digits + 1;
    Z3_ast distance = MAKE(bvsub, dividend.exponent, divisor.exponent);
    Z3_ast modulus = MAKE(zero_ext, digits + 1, divisor.significand);
    Z3_ast leading = MAKE(zero_ext, width - direct, MAKE(extract, steps - 1, steps - direct, distance));
    Z3_ast power = MAKE(bvshl, encode_bits(encoder, width, 1), leading);
    for (unsigned bit = steps - direct; bit--;) {
        Z3_ast doubling = MAKE(zero_ext, width - 1, MAKE(extract, bit, bit, distance));
        Z3_ast reduced = MAKE(bvurem, MAKE(bvshl, MAKE(bvmul, power, power), doubling), modulus);
        power = MAKE(zero_ext, digits + 1, MAKE(extract, digits - 1, 0, reduced));
    }
    Z3_ast product = MAKE(bvmul, MAKE(zero_ext, digits + 1, dividend.significand), power);
    return MAKE(extract, digits, 0, MAKE(bvurem, product, modulus));
}

/* The same for a constant divisor, whose significand is a small odd number and many zeros: 45 for 360.0. Those zeros
 * only mask the dividend, so the squaring needs few bits. */
static Z3_ast scaled_remainder_by(Encoder *encoder, const Term *constant, Parts dividend, Parts divisor) {
    unsigned fraction = fraction_width(constant->type), steps = type_width(constant->type) - 1 - fraction;
    unsigned width = fraction + 2;
    Bits significand = (constant->constant & ((INT64_C(1) << fraction) - 1)) | INT64_C(1) << fraction;
    unsigned zeros = (unsigned)__builtin_ctzll((uint64_t)significand), digits = fraction + 2 - zeros;
    Z3_ast distance = MAKE(bvsub, dividend.exponent, divisor.exponent), zero_count = encode_bits(encoder, steps, zeros);
    Z3_ast masked = MAKE(ite, MAKE(bvult, distance, zero_count), distance, zero_count);
    Z3_ast whole = MAKE(zero_ext, 1, dividend.significand);
    Z3_ast high = MAKE(bvlshr, whole, MAKE(zero_ext, width - steps, MAKE(bvsub, zero_count, masked)));
    high = MAKE(extract, digits - 1, 0, MAKE(bvurem, high, encode_bits(encoder, width, significand >> zeros)));
    Parts odd = {encode_bits(encoder, digits, significand >> zeros), masked};
    high = MAKE(extract, digits - 1, 0, scaled_remainder(encoder, (Parts){high, distance}, odd, digits, steps));
    Z3_ast low = MAKE(bvshl, whole, MAKE(zero_ext, width - steps, masked));
    return MAKE(concat, high, MAKE(extract, zeros - 1, 0, low));
}

/* The value of a significand that may begin with zeros, and has one more in front. */
static Z3_ast normalised(Encoder *encoder, PrimitiveType type, Z3_ast units, Z3_ast exponent) {
    unsigned fraction = fraction_width(type), steps = type_width(type) - 1 - fraction;
    for (unsigned shift = type == TYPE_FLOAT ? 16 : 32; shift; shift /= 2) {
        Z3_ast amount = encode_bits(encoder, steps, shift), head = MAKE(extract, fraction, fraction + 1 - shift, units);
        Z3_ast has_room = BOTH(MAKE(eq, head, encode_bits(encoder, shift, 0)), MAKE(bvult, amount, exponent));
        units = MAKE(ite, has_room, MAKE(bvshl, units, encode_bits(encoder, fraction + 2, shift)), units);
        exponent = MAKE(ite, has_room, MAKE(bvsub, exponent, amount), exponent);
    }
    Z3_ast is_normal = MAKE(eq, MAKE(extract, fraction, fraction, units), encode_bits(encoder, 1, 1));
    exponent = MAKE(zero_ext, 1, MAKE(ite, is_normal, exponent, encode_bits(encoder, steps, 0)));
    return encode_float_of_bits(encoder, type, MAKE(concat, exponent, MAKE(extract, fraction - 1, 0, units)));
}

/* Whether it is a normal constant whose significand ends in a zero. */
static bool is_plain_divisor(const Term *term) {
    if (term->operation != TERM_CONSTANT || term->constant & 1) return false;
    double real = real_of_bits(term->type, term->constant);
    return term->type == TYPE_FLOAT ? isnormal((float)real) : isnormal(real);
}

/* Java's % truncates, and IEEE's remainder rounds. Z3's encoding of the latter also divides numbers of two thousand
 * bits, so this one works on the significands. */
static Z3_ast remainder_magnitude(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    PrimitiveType type = term->type;
    unsigned fraction = fraction_width(type), exponent_width = type_width(type) - 1 - fraction;
    Parts divisor = parts_of(encoder, type, right), dividend = parts_of(encoder, type, left);
    if (is_plain_divisor(term->right) && !(encoder->is_for_label && type == TYPE_FLOAT))
        return normalised(encoder, type, scaled_remainder_by(encoder, term->right, dividend, divisor),
                          divisor.exponent);
    Z3_ast units = scaled_remainder(encoder, dividend, divisor, fraction + 1, exponent_width);
    Z3_ast head = MAKE(zero_ext, 1, divisor.exponent), rounding = MAKE_CONSTANT(fpa_rne);
    Z3_ast scale = encode_float_of_bits(encoder, type, MAKE(concat, head, encode_bits(encoder, fraction, 0)));
    Z3_ast count = MAKE(fpa_to_fp_signed, rounding, units, encode_float_sort(encoder, type));
    return MAKE(fpa_mul, rounding, MAKE(fpa_mul, rounding, count, encode_real(encoder, type, ldexp(1, -(int)fraction))),
                scale);
}

static Z3_ast rough_magnitude(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    PrimitiveType type = term->type;
    Z3_ast magnitude = MAKE(fpa_abs, encode_unknown(encoder, encode_float_sort(encoder, type)));
    Z3_ast is_below = MAKE(fpa_lt, magnitude, MAKE(fpa_abs, right));
    Z3_ast is_multiple = MAKE(fpa_eq, MAKE(fpa_abs, left), MAKE(fpa_abs, right));
    return MAKE(ite, BOTH(is_below, MAKE(not, is_multiple)), magnitude, encode_real(encoder, type, 0));
}

Z3_ast encode_floating_remainder(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    PrimitiveType type = term->type;
    Z3_ast magnitude =
        (encoder->fidelity == FIDELITY_ROUGH ? rough_magnitude : remainder_magnitude)(encoder, term, left, right);
    Z3_ast result = MAKE(ite, MAKE(fpa_is_negative, left), MAKE(fpa_neg, magnitude), magnitude);
    result = MAKE(ite, MAKE(fpa_lt, MAKE(fpa_abs, left), MAKE(fpa_abs, right)), left, result);
    Z3_ast is_undefined = EITHER(EITHER(MAKE(fpa_is_nan, left), MAKE(fpa_is_nan, right)),
                                 EITHER(MAKE(fpa_is_infinite, left), MAKE(fpa_is_zero, right)));
    return MAKE(ite, is_undefined, encode_real(encoder, type, NAN), result);
}
