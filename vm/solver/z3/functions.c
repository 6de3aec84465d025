/* The methods of Math, Integer and Long on integers, and look-ups. */
#include "vm/solver/piecewise.h"
#include "vm/solver/z3/encoder.h"

enum { COUNT_WIDTH = 7 };

static Z3_ast bit_count(Encoder *encoder, Z3_ast value, unsigned first, unsigned count) {
    if (count == 1) return MAKE(zero_ext, COUNT_WIDTH - 1, MAKE(extract, first, first, value));
    return MAKE(bvadd, bit_count(encoder, value, first, count / 2),
                bit_count(encoder, value, first + count / 2, count / 2));
}

static Z3_ast zero_count(Encoder *encoder, Z3_ast value, unsigned width, bool is_leading) {
    Z3_ast count = encode_bits(encoder, 32, width);
    for (unsigned zeros = width; zeros--;) {
        unsigned bit = is_leading ? width - 1 - zeros : zeros;
        Z3_ast is_set = MAKE(eq, MAKE(extract, bit, bit, value), encode_bits(encoder, 1, 1));
        count = MAKE(ite, is_set, encode_bits(encoder, 32, zeros), count);
    }
    return count;
}

Z3_ast encode_library_call(Encoder *encoder, const Term *term, Z3_ast left, Z3_ast right) {
    unsigned width = type_width(term->left->type);
    switch (term->operation) {
    case TERM_ABS: {
        Z3_ast negation = encoder->encoding == ENCODING_INTEGERS ? MAKE(unary_minus, left) : MAKE(bvneg, left);
        return MAKE(ite, encode_less(encoder, left, encode_number(encoder, term->type, 0)), negation, left);
    }
    case TERM_MIN: return MAKE(ite, encode_less(encoder, left, right), left, right);
    case TERM_MAX: return MAKE(ite, encode_less(encoder, left, right), right, left);
    case TERM_BIT_COUNT: return MAKE(zero_ext, 32 - COUNT_WIDTH, bit_count(encoder, left, 0, width));
    default: return zero_count(encoder, left, width, term->operation == TERM_LEADING_ZEROS);
    }
}

/* The value for the ints from `low` up to the next case's. */
typedef struct Case {
    Bits low;
    Z3_ast value;
} Case;

typedef VECTOR(Case) CaseList;

static void add_case(CaseList *cases, Bits low, Z3_ast value) {
    if (!cases->count || VECTOR_LAST(cases).value != value) VECTOR_PUSH(cases, (Case){low, value});
}

/* A balanced tree, so that the depth is the logarithm of the count. */
static Z3_ast select_case(Encoder *encoder, Z3_ast key, const Case *cases, size_t count) {
    if (count == 1) return cases->value;
    size_t half = count / 2;
    return MAKE(ite, encode_less(encoder, key, encode_number(encoder, TYPE_INT, cases[half].low)),
                select_case(encoder, key, cases, half), select_case(encoder, key, cases + half, count - half));
}

static Z3_ast finish_cases(Encoder *encoder, Z3_ast key, CaseList *cases) {
    Z3_ast value = cases->count ? select_case(encoder, key, cases->items, cases->count) : NULL;
    VECTOR_FREE(cases);
    return value;
}

Z3_ast encode_element(Encoder *encoder, const Term *list, Z3_ast index) {
    CaseList cases = {0};
    for (uint32_t i = 0; i < list->list.count; i++) add_case(&cases, i, encoded_value(encoder, list->list.items[i]));
    return finish_cases(encoder, index, &cases);
}

Z3_ast encode_piecewise(Encoder *encoder, const Term *term, Z3_ast operand) {
    CaseList cases = {0};
    Range operands = type_range(term->left->type);
    for (Bits next = (Bits)operands.low; next <= operands.high;) {
        Piece piece = piecewise_find(term->pieces, (int32_t)next);
        Z3_ast value = encode_number(encoder, TYPE_INT, piece.value);
        add_case(&cases, next, piece.is_shift ? encode_sum(encoder, operand, value) : value);
        next = (Bits)piece.high + 1;
    }
    return finish_cases(encoder, operand, &cases);
}

Z3_ast encode_distinct(Encoder *encoder, const Term *list) {
    Z3_ast *items = memory_allocate(list->list.count * sizeof(Z3_ast));
    for (uint32_t i = 0; i < list->list.count; i++) items[i] = encoded_value(encoder, list->list.items[i]);
    Z3_ast formula = MAKE(distinct, list->list.count, items);
    free(items);
    return formula;
}
