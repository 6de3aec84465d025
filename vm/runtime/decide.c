#include "vm/runtime/decide.h"

#include "vm/runtime/operations.h"
#include "vm/solver/logic.h"

static Answer decide(Vm *vm, Branch branch) {
    int64_t alternative = decision_take(vm, BRANCH_IF);
    if (alternative >= 0) return alternative == 0 ? ANSWER_YES : ANSWER_NO;
    branch_offer(vm, branch);
    return ANSWER_PENDING;
}

Answer decide_holds(Vm *vm, Term *test) {
    if (test->operation == TERM_CONSTANT) return test->constant ? ANSWER_YES : ANSWER_NO;
    const Condition *asked = condition_require(NULL, test, NULL);
    return decide(
        vm,
        (Branch){
            .kind = BRANCH_IF, .count = 2, .relation = asked->relation, .left = asked->left, .right = asked->right});
}

Answer decide_if_open(Vm *vm, Term *test) {
    bool is_true = false, is_false = false;
    if (!decision_is_waiting(vm) && (!is_implied(vm, test, &is_true) || !is_implied(vm, term_not(test), &is_false)))
        return ANSWER_PENDING;
    return is_true ? ANSWER_YES : is_false ? ANSWER_NO : decide_holds(vm, test);
}

static Term *bits_term(Value value, PrimitiveType type) {
    PrimitiveType integer = type_is_wide(type) ? TYPE_LONG : TYPE_INT;
    if (type < TYPE_FLOAT || !is_symbolic(value.first)) return value_term(value, integer);
    return term_unary(TERM_REINTERPRET, integer, slot_term(value.first));
}

Answer decide_identical(Vm *vm, Value one, Value other, PrimitiveType type) {
    if (!is_symbolic(one.first) && !is_symbolic(other.first))
        return value_bits(one, type) == value_bits(other, type) ? ANSWER_YES : ANSWER_NO;
    if (one.first.bits == other.first.bits) return ANSWER_YES;
    return decide(vm, (Branch){.kind = BRANCH_IF,
                               .count = 2,
                               .relation = RELATION_EQUAL,
                               .left = bits_term(one, type),
                               .right = bits_term(other, type)});
}

Answer decide_same(Vm *vm, const Object *one, const Object *other) {
    Branch branch;
    if (one == other) return ANSWER_YES;
    return boxes_branch(vm, one, other, &branch) ? decide(vm, branch) : ANSWER_NO;
}

Term *term_between(Term *term, int32_t least, int32_t most) {
    PrimitiveType type = term->type == TYPE_LONG ? TYPE_LONG : TYPE_INT;
    return term_binary(TERM_AND, TYPE_BOOLEAN,
                       term_binary(TERM_LESS_EQUAL, TYPE_BOOLEAN, term_constant(type, least), term),
                       term_binary(TERM_LESS_EQUAL, TYPE_BOOLEAN, term, term_constant(type, most)));
}

Answer enumerate_between(Vm *vm, Slot *slots, PrimitiveType type, int32_t least, int32_t most) {
    if (!is_symbolic(slots[0])) {
        Bits bits = value_bits(value_at(slots, type_letter(type)), type);
        return least <= bits && bits <= most ? ANSWER_YES : ANSWER_NO;
    }
    if (vm->decision.kind == BRANCH_NONE)
        return decide(vm, (Branch){.kind = BRANCH_IF,
                                   .count = 2,
                                   .relation = RELATION_NOT_EQUAL,
                                   .left = term_between(slot_term(slots[0]), least, most),
                                   .right = term_constant(TYPE_INT, 0)});
    if (vm->decision.kind == BRANCH_IF && vm->decision.alternative == 1) return ANSWER_NO;
    return enumerate_slot(vm, slots, type) ? ANSWER_YES : ANSWER_PENDING;
}
