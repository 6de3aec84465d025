/* Integers, as bit-vectors of 32 or 64 bits or as unbounded integers. */
#include "vm/solver/z3/encoder.h"

enum { COARSE_DIGITS = 8 };

Z3_ast encoder_hold(Encoder *encoder, Z3_ast expression) {
    if (!expression) return NULL;
    z3.inc_ref(encoder->context, expression);
    VECTOR_PUSH(&encoder->held, expression);
    return expression;
}

EncoderMark encoder_mark(const Encoder *encoder) {
    return (EncoderMark){(uint32_t)encoder->terms.count, (uint32_t)encoder->held.count};
}

void encoder_rewind(Encoder *encoder, EncoderMark mark) {
    walk_truncate(&encoder->walk, mark.terms);
    encoder->terms.count = mark.terms;
    while (encoder->held.count > mark.held) z3.dec_ref(encoder->context, VECTOR_POP(&encoder->held));
}

void encoder_free(Encoder *encoder) {
    encoder_rewind(encoder, (EncoderMark){0});
    walk_free(&encoder->walk);
    VECTOR_FREE(&encoder->terms);
    VECTOR_FREE(&encoder->held);
}

Z3_sort encode_bits_sort(Encoder *encoder, unsigned width) {
    Z3_sort sort = z3.mk_bv_sort(encoder->context, width);
    encoder_hold(encoder, z3.sort_to_ast(encoder->context, sort));
    return sort;
}

Z3_ast encode_bits(Encoder *encoder, unsigned width, Bits value) {
    return MAKE(int64, value, encode_bits_sort(encoder, width));
}

static bool is_unbounded(const Encoder *encoder) {
    return encoder->encoding == ENCODING_INTEGERS;
}

Z3_ast encode_number(Encoder *encoder, PrimitiveType type, Bits value) {
    if (is_unbounded(encoder)) return MAKE(int64, value, z3.mk_int_sort(encoder->context));
    Z3_ast bits = encode_bits(encoder, type_width(type), value);
    return type_is_floating(type) ? encode_float_of_bits(encoder, type, bits) : bits;
}

Z3_ast encode_within(Encoder *encoder, Z3_ast value, Range range) {
    return BOTH(MAKE(le, encode_number(encoder, TYPE_LONG, (Bits)range.low), value),
                MAKE(le, value, encode_number(encoder, TYPE_LONG, (Bits)range.high)));
}

static unsigned stored_width(PrimitiveType type) {
    static const unsigned WIDTHS[] = {1, 8, 16, 16, 32, 64, 32, 64};
    return WIDTHS[type];
}

/* From the bits that a type stores to those that it computes in. */
static Z3_ast promote(Encoder *encoder, PrimitiveType type, Z3_ast stored) {
    if (type >= TYPE_INT) return stored;
    unsigned extra = 32 - stored_width(type);
    return type_range(type).low < 0 ? MAKE(sign_ext, extra, stored) : MAKE(zero_ext, extra, stored);
}

Z3_ast encode_integer_cast(Encoder *encoder, PrimitiveType type, PrimitiveType from, Z3_ast value) {
    if (type == TYPE_LONG) return from == TYPE_LONG ? value : MAKE(sign_ext, 32, value);
    return promote(encoder, type, MAKE(extract, stored_width(type) - 1, 0, value));
}

Z3_ast encode_unknown(Encoder *encoder, Z3_sort sort) {
    return MAKE(const, z3.mk_int_symbol(encoder->context, (int)encoder->terms.count), sort);
}

void encoder_assume(Encoder *encoder, Z3_ast fact) {
    if (fact) z3.solver_assert(encoder->context, encoder->solver, fact);
}

static Encoded variable(Encoder *encoder, PrimitiveType type) {
    if (is_unbounded(encoder)) {
        Z3_ast unknown = encode_unknown(encoder, z3.mk_int_sort(encoder->context));
        encoder_assume(encoder, encode_within(encoder, unknown, type_range(type)));
        return (Encoded){.value = unknown, .unknown = unknown};
    }
    Z3_ast bits = encode_unknown(encoder, encode_bits_sort(encoder, stored_width(type)));
    if (encoder->fidelity == FIDELITY_COARSE && type_is_floating(type)) {
        unsigned dropped = fraction_width(type) + 1 - COARSE_DIGITS;
        bits = MAKE(concat, MAKE(extract, type_width(type) - 1, dropped, bits), encode_bits(encoder, dropped, 0));
    }
    Z3_ast value = type_is_floating(type) ? encode_float_of_bits(encoder, type, bits) : promote(encoder, type, bits);
    return (Encoded){.value = value, .unknown = bits};
}

Z3_ast encode_less(Encoder *encoder, Z3_ast smaller, Z3_ast larger) {
    return is_unbounded(encoder) ? MAKE(lt, smaller, larger) : MAKE(bvslt, smaller, larger);
}

Z3_ast encode_sum(Encoder *encoder, Z3_ast one, Z3_ast other) {
    return is_unbounded(encoder) ? MAKE(add, 2, (Z3_ast[]){one, other}) : MAKE(bvadd, one, other);
}

static Z3_ast compare(Encoder *encoder, Relation relation, Z3_ast one, Z3_ast other) {
    Z3_ast holds;
    if (relation <= RELATION_NOT_EQUAL)
        holds = MAKE(eq, one, other);
    else
        holds =
            relation <= RELATION_GREATER_EQUAL ? encode_less(encoder, one, other) : encode_less(encoder, other, one);
    return relation & 1 ? MAKE(not, holds) : holds;
}

static Z3_ast three_way_comparison(Encoder *encoder, Z3_ast left, Z3_ast right) {
    Z3_ast one = encode_number(encoder, TYPE_INT, 1), zero = encode_number(encoder, TYPE_INT, 0);
    return MAKE(ite, encode_less(encoder, left, right), encode_number(encoder, TYPE_INT, -1),
                MAKE(ite, MAKE(eq, left, right), zero, one));
}

/* Z3 rounds so that the remainder is not negative, which is truncation for a dividend that is not negative. */
static Z3_ast truncating_quotient(Encoder *encoder, Z3_ast dividend, Z3_ast divisor) {
    Z3_ast zero = encode_number(encoder, TYPE_INT, 0);
    Z3_ast mirrored = MAKE(unary_minus, MAKE(div, MAKE(unary_minus, dividend), divisor));
    Z3_ast quotient = MAKE(ite, MAKE(lt, dividend, zero), mirrored, MAKE(div, dividend, divisor));
    return encoder->fidelity == FIDELITY_ROUGH ? MAKE(ite, MAKE(eq, divisor, zero), zero, quotient) : quotient;
}

static Z3_ast wrapped(Encoder *encoder, PrimitiveType type, Z3_ast exact) {
    Range range = type_range(type);
    Z3_ast modulus =
        MAKE(sub, 2,
             (Z3_ast[]){encode_number(encoder, type, (Bits)range.high), encode_number(encoder, type, (Bits)range.low)});
    Z3_ast wraps = encode_unknown(encoder, z3.mk_int_sort(encoder->context));
    modulus = encode_sum(encoder, modulus, encode_number(encoder, type, 1));
    Z3_ast value = encode_sum(encoder, exact, MAKE(mul, 2, (Z3_ast[]){modulus, wraps}));
    encoder_assume(encoder, encode_within(encoder, value, range));
    return value;
}

static Z3_ast unbounded_operation(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    switch (term->operation) {
    case TERM_NEGATE: return MAKE(unary_minus, left);
    case TERM_ADD: return MAKE(add, 2, (Z3_ast[]){left, right});
    case TERM_SUBTRACT: return MAKE(sub, 2, (Z3_ast[]){left, right});
    case TERM_MULTIPLY: return MAKE(mul, 2, (Z3_ast[]){left, right});
    case TERM_DIVIDE: return truncating_quotient(encoder, left, right);
    case TERM_REMAINDER: {
        Z3_ast multiple = MAKE(mul, 2, (Z3_ast[]){right, truncating_quotient(encoder, left, right)});
        return MAKE(sub, 2, (Z3_ast[]){left, multiple});
    }
    default: return left; /* a conversion that changes nothing */
    }
}

static Z3_ast shift_distance(Encoder *encoder, PrimitiveType type, Z3_ast distance) {
    unsigned bits = type == TYPE_LONG ? 6 : 5;
    return MAKE(zero_ext, type_width(type) - bits, MAKE(extract, bits - 1, 0, distance));
}

static Z3_ast bit_operation(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    switch (term->operation) {
    case TERM_NEGATE: return MAKE(bvneg, left);
    case TERM_CONVERT: return encode_integer_cast(encoder, term->type, term->left->type, left);
    case TERM_ADD: return MAKE(bvadd, left, right);
    case TERM_SUBTRACT: return MAKE(bvsub, left, right);
    case TERM_MULTIPLY: return MAKE(bvmul, left, right);
    case TERM_DIVIDE: {
        Z3_ast zero = encode_number(encoder, term->type, 0);
        return MAKE(ite, MAKE(eq, right, zero), zero, MAKE(bvsdiv, left, right));
    }
    case TERM_REMAINDER: return MAKE(bvsrem, left, right);
    case TERM_SHIFT_LEFT: return MAKE(bvshl, left, shift_distance(encoder, term->type, right));
    case TERM_SHIFT_RIGHT: return MAKE(bvashr, left, shift_distance(encoder, term->type, right));
    case TERM_SHIFT_RIGHT_UNSIGNED: return MAKE(bvlshr, left, shift_distance(encoder, term->type, right));
    case TERM_AND: return MAKE(bvand, left, right);
    case TERM_OR: return MAKE(bvor, left, right);
    default: return MAKE(bvxor, left, right);
    }
}

Z3_ast encoded_value(const Encoder *encoder, const Term *term) {
    return term ? encoder->terms.items[walk_position(&encoder->walk, term)].value : NULL;
}

/* Computes again with enough bits that nothing can overflow. Z3's own predicate for signed products is wrong in
 * some of its releases. */
static Z3_ast no_overflow(Encoder *encoder, const Term *term) {
    if (!term_can_overflow(term)) return MAKE_CONSTANT(true);
    Z3_ast value = encoded_value(encoder, term);
    if (is_unbounded(encoder)) {
        value =
            unbounded_operation(encoder, term, encoded_value(encoder, term->left), encoded_value(encoder, term->right));
        return encode_within(encoder, value, type_range(term->type));
    }
    unsigned extra = term->operation == TERM_MULTIPLY ? type_width(term->type) : 1;
    Z3_ast left = MAKE(sign_ext, extra, encoded_value(encoder, term->left));
    Z3_ast right = term->right ? MAKE(sign_ext, extra, encoded_value(encoder, term->right)) : NULL;
    return MAKE(eq, bit_operation(encoder, term, left, right), MAKE(sign_ext, extra, value));
}

static Z3_ast truth_of(Encoder *encoder, const Term *boolean) {
    const Encoded *encoded = &encoder->terms.items[walk_position(&encoder->walk, boolean)];
    return encoded->truth ? encoded->truth : MAKE(eq, encoded->value, encode_number(encoder, TYPE_INT, 1));
}

/* A boolean as a formula, which spares Z3 a detour over numbers. NULL for the other terms. */
static Z3_ast formula(Encoder *encoder, const Term *term) {
    if (!term->is_boolean || type_is_floating(term->left->type)) return NULL;
    switch (term->operation) {
    case TERM_AND: return BOTH(truth_of(encoder, term->left), truth_of(encoder, term->right));
    case TERM_OR: return EITHER(truth_of(encoder, term->left), truth_of(encoder, term->right));
    case TERM_XOR: return MAKE(xor, truth_of(encoder, term->left), truth_of(encoder, term->right));
    case TERM_FITS: return no_overflow(encoder, term->left);
    case TERM_DISTINCT: return encode_distinct(encoder, term->left);
    default: break;
    }
    if (!operator_compares(term->operation)) return NULL;
    return compare(encoder, comparison_relation(term->operation), encoded_value(encoder, term->left),
                   encoded_value(encoder, term->right));
}

static Z3_ast compound(Encoder *encoder, const Term *term) {
    Z3_ast left = encoded_value(encoder, term->left), right = encoded_value(encoder, term->right);
    if (term->operation == TERM_CONDITIONAL)
        return MAKE(ite, truth_of(encoder, term->left), right, encoded_value(encoder, term->third));
    if (term->operation == TERM_ELEMENT) return encode_element(encoder, term->right, left);
    if (term->operation == TERM_PIECEWISE) return encode_piecewise(encoder, term, left);
    if (type_is_floating(term->type) || type_is_floating(term->left->type))
        return encode_floating(encoder, term, left, right);
    if (operator_compares(term->operation)) return three_way_comparison(encoder, left, right);
    if (term->operation >= TERM_ABS) return encode_library_call(encoder, term, left, right);
    return is_unbounded(encoder) ? unbounded_operation(encoder, term, left, right)
                                 : bit_operation(encoder, term, left, right);
}

static Encoded encode_next(Encoder *encoder, const Term *term) {
    if (term->operation == TERM_VARIABLE) return variable(encoder, term->type);
    if (term->operation == TERM_CONSTANT) return (Encoded){encode_number(encoder, term->type, term->constant)};
    if (term->operation == TERM_LIST) return (Encoded){0};
    Z3_ast truth = formula(encoder, term);
    if (!truth) {
        Z3_ast value = compound(encoder, term);
        return (Encoded){encoder->wraps && encoder->wraps[encoder->terms.count] ? wrapped(encoder, term->type, value)
                                                                                : value};
    }
    return (Encoded){MAKE(ite, truth, encode_number(encoder, TYPE_INT, 1), encode_number(encoder, TYPE_INT, 0)), truth};
}

/* Said of a variable's bits, a pin lets Z3 put the value in its place. NaN has many. */
static Z3_ast identity(Encoder *encoder, const Term *left, const Term *right) {
    Z3_ast bits = encoder->terms.items[walk_position(&encoder->walk, left)].unknown;
    if (bits && !encoder->is_for_label && type_is_floating(left->type) &&
        rank_of_bits(left->type, right->constant) != nan_rank(left->type))
        return MAKE(eq, bits, encode_bits(encoder, type_width(left->type), right->constant));
    return MAKE(eq, encoded_value(encoder, left), encoded_value(encoder, right));
}

Z3_ast encode_constraint(Encoder *encoder, const Condition *constraint) {
    walk_add_constraint(&encoder->walk, constraint);
    while (encoder->terms.count < walk_count(&encoder->walk)) {
        Encoded encoded = encode_next(encoder, walk_term(&encoder->walk, (uint32_t)encoder->terms.count));
        VECTOR_PUSH(&encoder->terms, encoded);
    }
    Z3_ast left = encoded_value(encoder, constraint->left), right = encoded_value(encoder, constraint->right);
    switch (constraint->relation) {
    case RELATION_NO_OVERFLOW: return no_overflow(encoder, constraint->left);
    case RELATION_IDENTICAL: return identity(encoder, constraint->left, constraint->right);
    case RELATION_OUTSIDE:
        return EITHER(encode_less(encoder, left, encode_number(encoder, constraint->left->type, 0)),
                      compare(encoder, RELATION_GREATER_EQUAL, left, right));
    default: return compare(encoder, constraint->relation, left, right);
    }
}
