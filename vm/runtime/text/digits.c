#include "vm/runtime/text/digits.h"

#include "vm/runtime/strings.h"
#include "vm/solver/logic.h"

enum { LONGEST_TEXT = 65 };

Object *digits_of_constant(Vm *vm, Bits value, PrimitiveType type, unsigned radix, bool is_unsigned) {
    char text[LONGEST_TEXT], *end = text + sizeof text, *start = end;
    bool is_negative = value < 0 && !is_unsigned;
    uint64_t rest = is_negative ? -(uint64_t)value : type == TYPE_LONG ? (uint64_t)value : (uint32_t)value;
    do {
        *--start = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % radix];
        rest /= radix;
    } while (rest);
    if (is_negative) *--start = '-';
    return string_from_utf8(vm, start, (size_t)(end - start));
}

static PrimitiveType computed_type(const Term *term) {
    return term->type == TYPE_LONG ? TYPE_LONG : TYPE_INT;
}

static __int128 power(unsigned radix, unsigned exponent) {
    __int128 result = 1;
    while (exponent--) result *= radix;
    return result;
}

static __int128 greatest(const Term *term) {
    return term->type == TYPE_LONG ? INT64_MAX : INT32_MAX;
}

Term *digits_suffice(Term *term, unsigned radix, bool is_negative, unsigned count) {
    __int128 limit = power(radix, count);
    if (limit > greatest(term) + is_negative) return term_boolean(true);
    return term_relation(is_negative ? RELATION_GREATER : RELATION_LESS, term,
                         term_constant(computed_type(term), (Bits)(is_negative ? -limit : limit)));
}

static Term *apply(TermOperator operation, Term *term, Bits operand) {
    PrimitiveType type = computed_type(term);
    return term_binary(operation, type, term,
                       term_constant(operation == TERM_SHIFT_RIGHT_UNSIGNED ? TYPE_INT : type, operand));
}

/* A negative number has negative digits, because its magnitude might not fit. */
static Slot digit_character(Term *digit, unsigned radix, bool is_negative) {
    digit = term_unary(TERM_CONVERT, TYPE_INT, digit);
    Term *zero = term_constant(TYPE_INT, '0');
    if (radix > 10) {
        Term *is_decimal = is_negative ? term_relation(RELATION_GREATER, digit, term_constant(TYPE_INT, -10))
                                       : term_relation(RELATION_LESS, digit, term_constant(TYPE_INT, 10));
        zero = term_conditional(TYPE_INT, is_decimal, zero, term_constant(TYPE_INT, 'a' - 10));
    }
    return character_of_term(term_binary(is_negative ? TERM_SUBTRACT : TERM_ADD, TYPE_INT, zero, digit));
}

Object *digits_of_term(Vm *vm, Term *term, unsigned radix, bool is_negative, unsigned count) {
    CharacterList list = {0};
    if (is_negative) GC_PUSH(&list, int_slot('-'));
    for (unsigned place = count; place-- > 0;) {
        __int128 unit = power(radix, place);
        Term *digit = unit > greatest(term) ? term_constant(TYPE_INT, -1) /* of the least integer alone */
                      : place               ? apply(TERM_DIVIDE, term, (Bits)unit)
                                            : term;
        if (place + 1 < count) digit = apply(TERM_REMAINDER, digit, radix);
        GC_PUSH(&list, digit_character(digit, radix, is_negative));
    }
    return string_of_characters(vm, &list);
}

Object *digits_of_all_bits(Vm *vm, Term *term, unsigned radix) {
    CharacterList list = {0};
    int step = __builtin_ctz(radix), top = term->type == TYPE_LONG ? 63 : 31;
    for (int shift = top - top % step; shift >= 0; shift -= step) {
        Term *digit = apply(TERM_AND, shift ? apply(TERM_SHIFT_RIGHT_UNSIGNED, term, shift) : term, radix - 1);
        GC_PUSH(&list, digit_character(digit, radix, false));
    }
    return string_of_characters(vm, &list);
}
