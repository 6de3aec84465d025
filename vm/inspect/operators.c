/* Java's operators on concrete and symbolic operands. The solver's own arithmetic computes the concrete cases. */
#include "vm/inspect/evaluator.h"

typedef enum Family { LOGICAL, BITWISE, EQUALITY, SHIFT, ORDER, ARITHMETIC } Family;

static const struct Meaning {
    TermOperator operation;
    Family family;
    bool swaps;
} meanings[] = {
    [OPERATOR_OR_ELSE] = {TERM_OR, LOGICAL},
    [OPERATOR_AND_THEN] = {TERM_AND, LOGICAL},
    [OPERATOR_OR] = {TERM_OR, BITWISE},
    [OPERATOR_XOR] = {TERM_XOR, BITWISE},
    [OPERATOR_AND] = {TERM_AND, BITWISE},
    [OPERATOR_EQUAL] = {TERM_EQUAL, EQUALITY},
    [OPERATOR_NOT_EQUAL] = {TERM_NOT_EQUAL, EQUALITY},
    [OPERATOR_SHIFT_LEFT] = {TERM_SHIFT_LEFT, SHIFT},
    [OPERATOR_SHIFT_RIGHT_UNSIGNED] = {TERM_SHIFT_RIGHT_UNSIGNED, SHIFT},
    [OPERATOR_SHIFT_RIGHT] = {TERM_SHIFT_RIGHT, SHIFT},
    [OPERATOR_LESS_EQUAL] = {TERM_LESS_EQUAL, ORDER},
    [OPERATOR_GREATER_EQUAL] = {TERM_LESS_EQUAL, ORDER, true},
    [OPERATOR_LESS] = {TERM_LESS, ORDER},
    [OPERATOR_GREATER] = {TERM_LESS, ORDER, true},
    [OPERATOR_PLUS] = {TERM_ADD, ARITHMETIC},
    [OPERATOR_MINUS] = {TERM_SUBTRACT, ARITHMETIC},
    [OPERATOR_TIMES] = {TERM_MULTIPLY, ARITHMETIC},
    [OPERATOR_DIVIDE] = {TERM_DIVIDE, ARITHMETIC},
    [OPERATOR_REMAINDER] = {TERM_REMAINDER, ARITHMETIC},
};

static PrimitiveType computing_type(Typed typed) {
    PrimitiveType type = letter_type(typed.letter);
    return type < TYPE_INT ? TYPE_INT : type;
}

static Term *term_of(Typed typed) {
    return value_term(typed.value, computing_type(typed));
}

static Bits bits_of(Typed typed) {
    return value_bits(typed.value, computing_type(typed));
}

static Typed unary(TermOperator operation, PrimitiveType type, Typed operand) {
    if (typed_symbol(operand))
        return (Typed){term_value(term_unary(operation, type, term_of(operand))), type_letter(type)};
    return typed_bits(term_apply(operation, type, computing_type(operand), bits_of(operand), 0), type);
}

static Typed binary(TermOperator operation, PrimitiveType type, Typed left, Typed right) {
    if (typed_symbol(left) || typed_symbol(right))
        return typed_term(term_binary(operation, type, term_of(left), term_of(right)));
    return typed_bits(term_apply(operation, type, computing_type(left), bits_of(left), bits_of(right)), type);
}

PrimitiveType promoted_type(Typed left, Typed right) {
    return computing_type(left) > computing_type(right) ? computing_type(left) : computing_type(right);
}

Typed convert_primitive(Typed operand, PrimitiveType to) {
    if (operand.letter == type_letter(to) || (to == TYPE_INT && computing_type(operand) == TYPE_INT))
        return (Typed){operand.value, type_letter(to)};
    if (to < TYPE_INT && computing_type(operand) > TYPE_INT) operand = unary(TERM_CONVERT, TYPE_INT, operand);
    return unary(TERM_CONVERT, to, operand);
}

bool primitive_widens(char from, char to) {
    return from == to ||
           (from != 'Z' && to != 'C' && letter_type(from) < letter_type(to) && (from != 'C' || to != 'S'));
}

Typed boxed(Vm *vm, Typed operand) {
    if (!typed_is_primitive(operand)) return operand;
    PrimitiveType type = letter_type(operand.letter);
    return typed_object(typed_symbol(operand) ? box_new(vm, type, operand.value)
                                              : box_canonical(vm, type, operand.value));
}

Typed select_primitive(Typed condition, Typed one, Typed other) {
    PrimitiveType type = computing_type(one), integer = type_is_wide(type) ? TYPE_LONG : TYPE_INT;
    char letter = one.letter;
    if (type != integer) {
        one = unary(TERM_REINTERPRET, integer, one);
        other = unary(TERM_REINTERPRET, integer, other);
    }
    Typed mask = unary(TERM_NEGATE, integer, convert_primitive(condition, integer));
    Typed result =
        binary(TERM_XOR, integer, other, binary(TERM_AND, integer, binary(TERM_XOR, integer, one, other), mask));
    return type == integer ? (Typed){result.value, letter} : unary(TERM_REINTERPRET, type, result);
}

static bool is_number(Typed typed) {
    return typed_is_primitive(typed) && typed.letter != 'Z';
}

static bool is_integer(Typed typed) {
    return is_number(typed) && computing_type(typed) <= TYPE_LONG;
}

static const char *operand_name(Typed typed) {
    return typed.letter == 'L' && !typed_reference(typed) ? "null" : typed_type_name(typed);
}

Typed operate_unary(Evaluator *evaluator, Operator operation, Typed operand) {
    Typed open = typed_unboxed(evaluator->vm, operand);
    if (operation == OPERATOR_NOT && open.letter == 'Z')
        return binary(TERM_EQUAL, TYPE_BOOLEAN, open, typed_bits(0, TYPE_INT));
    PrimitiveType type = computing_type(open);
    if (operation == OPERATOR_COMPLEMENT && is_integer(open)) return binary(TERM_XOR, type, open, typed_bits(-1, type));
    if (operation == OPERATOR_MINUS && is_number(open)) return unary(TERM_NEGATE, type, open);
    if (operation == OPERATOR_PLUS && is_number(open)) return convert_primitive(open, type);
    return evaluator_fail(evaluator, "%s cannot be applied to %s", operator_spelling(operation), operand_name(operand));
}

static Typed checked_divisor(Evaluator *evaluator, Typed divisor) {
    PrimitiveType type = computing_type(divisor);
    Typed is_zero = binary(TERM_EQUAL, TYPE_BOOLEAN, divisor, typed_bits(0, type));
    if (!typed_symbol(is_zero)) return bits_of(is_zero) ? evaluator_fail(evaluator, "division by zero") : divisor;
    if (path_allows(evaluator->vm, typed_symbol(is_zero), true) != VERDICT_INCONSISTENT)
        return evaluator_fail(evaluator,
                              "the divisor can still be zero; rule that out first, as in y != 0 && x / y > 1");
    /* The term outlives the assumptions, and must not divide by zero where they are false. */
    return evaluator->assumptions ? binary(TERM_OR, type, divisor, convert_primitive(is_zero, type)) : divisor;
}

static bool accepts(Family family, Typed left, Typed right) {
    if (left.letter == 'Z' && right.letter == 'Z') return family <= EQUALITY;
    if (family == BITWISE || family == SHIFT) return is_integer(left) && is_integer(right);
    return is_number(left) && is_number(right);
}

static Typed operate_on_primitives(Evaluator *evaluator, const struct Meaning *meaning, Typed left, Typed right) {
    if (meaning->family == SHIFT)
        return binary(meaning->operation, computing_type(left), left, convert_primitive(right, TYPE_INT));
    bool is_boolean = left.letter == 'Z', compares = meaning->family == EQUALITY || meaning->family == ORDER;
    PrimitiveType type = promoted_type(left, right);
    left = convert_primitive(left, type);
    right = convert_primitive(right, type);
    if ((meaning->operation == TERM_DIVIDE || meaning->operation == TERM_REMAINDER) && type <= TYPE_LONG)
        right = checked_divisor(evaluator, right);
    if (!right.letter) return right;
    Typed result = binary(meaning->operation, compares ? TYPE_BOOLEAN : type, meaning->swaps ? right : left,
                          meaning->swaps ? left : right);
    return is_boolean ? (Typed){result.value, 'Z'} : result;
}

Typed operate_binary(Evaluator *evaluator, Operator operation, Typed left, Typed right) {
    const struct Meaning *meaning = &meanings[operation];
    Vm *vm = evaluator->vm;
    Typed open_left = typed_unboxed(vm, left), open_right = typed_unboxed(vm, right);
    bool can_open = accepts(meaning->family, open_left, open_right);
    bool is_identity = meaning->family == EQUALITY && left.letter == 'L' && right.letter == 'L' &&
                       !(can_open && (typed_symbol(open_left) || typed_symbol(open_right)));
    if (is_identity)
        return typed_bits((typed_reference(left) == typed_reference(right)) == (operation == OPERATOR_EQUAL),
                          TYPE_BOOLEAN);
    if (can_open) return operate_on_primitives(evaluator, meaning, open_left, open_right);
    return evaluator_fail(evaluator, "%s cannot be applied to %s and %s", operator_spelling(operation),
                          operand_name(left), operand_name(right));
}
