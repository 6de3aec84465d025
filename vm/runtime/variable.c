/* Free variables, and the ways from a symbolic value to a concrete one. */
#include "vm/runtime/operations.h"

VariableName *variable_name(Vm *vm, const char *text) {
    VariableName *name = map_get(&vm->variable_names, text);
    if (name) return name;
    size_t size = strlen(text) + 1;
    name = vm_retain(vm, gc_allocate(sizeof *name + size));
    memcpy(name->text, text, size);
    map_put(&vm->variable_names, text, name);
    return name;
}

Term *variable_new(Vm *vm, PrimitiveType type, VariableName *name) {
    if (UNLIKELY(vm->merging)) vm->merging->before_variable(vm);
    vm_write(vm, &name->count, name->count + 1);
    return vm->variables = term_variable(type, name->text, (uint32_t)name->count, vm->variables);
}

Term *variable_declare(Vm *vm, PrimitiveType type, const char *name) {
    return variable_new(vm, type, variable_name(vm, name));
}

static bool require_search(Vm *vm, const char *doing, const Term *term) {
    if (LIKELY(vm->in_search)) return true;
    Buffer text = {0};
    term_format(&text, term);
    throw_new(vm, "java/lang/IllegalStateException",
              "cannot %s the symbolic value %s outside a search; move this code into a region such as "
              "Muli.getAllSolutions(() -> ...)",
              doing, buffer_text(&text));
    buffer_free(&text);
    return false;
}

Value path_fail(Vm *vm) {
    if (vm->in_search) return vm_signal(vm, OUTCOME_FAILED);
    return throw_new(vm, "java/lang/IllegalStateException", "Muli.fail() was called outside a search");
}

void branch_refuse(Vm *vm) {
    require_search(vm, "branch on", vm->branch.left);
}

static bool accept(Vm *vm, Verdict verdict) {
    static const Outcome outcomes[] = {[VERDICT_INCONSISTENT] = OUTCOME_INCONSISTENT,
                                       [VERDICT_UNDECIDED] = OUTCOME_UNDECIDED,
                                       [VERDICT_INTERRUPTED] = OUTCOME_TICK};
    vm_signal(vm, outcomes[verdict]);
    return verdict == VERDICT_CONSISTENT;
}

Condition *condition_excluding(Condition *condition, Term *term, Bits bits) {
    PrimitiveType type = type_is_wide(term->type) ? TYPE_LONG : TYPE_INT;
    if (term->type >= TYPE_FLOAT) term = term_unary(TERM_REINTERPRET, type, term);
    return condition_extend(condition, RELATION_NOT_EQUAL, term,
                            term_constant(type, type == TYPE_INT ? (int32_t)bits : bits));
}

static void note_loose_pin(Vm *vm) {
    Site site = walk_to_program(stack_walk(&vm->stack));
    if (vm->loose_pins && vm->loose_pins->site.method == site.method && vm->loose_pins->site.pc == site.pc) return;
    LoosePin *pin = gc_allocate(sizeof *pin);
    *pin = (LoosePin){vm->loose_pins, site};
    vm->loose_pins = pin;
}

bool pin_value(Vm *vm, Value *value, PrimitiveType type) {
    if (!is_symbolic(value->first)) return true;
    Term *term = slot_term(value->first);
    Bits bits;
    if (!require_search(vm, "take a concrete value for", term)) return false;
    if (!accept(vm, solver_label(vm->solver, vm->condition, &term, 1, &bits))) return false;
    Verdict others = solver_check(vm->solver, condition_excluding(vm->condition, term, bits));
    if (others == VERDICT_INTERRUPTED) return accept(vm, others);
    if (others != VERDICT_INCONSISTENT) {
        note_loose_pin(vm);
        vm->condition = condition_extend(vm->condition, RELATION_IDENTICAL, term, term_constant(term->type, bits));
    }
    *value = bits_value(bits, type);
    return true;
}

bool pin_elements(Vm *vm, Array *array, int32_t index, int32_t count) {
    for (int32_t i = index; array->symbols && i < index + count; i++) {
        if (!array->symbols[i]) continue;
        Value value = array_get(array, i);
        if (!pin_value(vm, &value, letter_type(array->class->component->letter))) return false;
        array_set(vm, array, i, value);
    }
    return true;
}

bool enumerate_slot(Vm *vm, Slot *slots, PrimitiveType type) {
    if (!is_symbolic(slots[0])) return true;
    if (vm->decision.kind == BRANCH_ENUMERATE && vm->decision.alternative == 0) {
        decision_take(vm, BRANCH_ENUMERATE);
        slots_store(slots, bits_value(vm->decision.branch->right->constant, type), type_is_wide(type) ? 2 : 1);
        return true;
    }
    Term *term = slot_term(slots[0]);
    Bits least = 0;
    /* An interrupted question leaves the decision in place, for the next try. */
    if (vm->in_search && !accept(vm, solver_least(vm->solver, vm->condition, term, &least))) return false;
    Term *value = term_constant(type_is_wide(type) ? TYPE_LONG : TYPE_INT, least);
    branch_offer(
        vm, (Branch){.kind = BRANCH_ENUMERATE, .count = 2, .relation = RELATION_EQUAL, .left = term, .right = value});
    return false;
}
