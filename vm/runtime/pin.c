#include "vm/runtime/pin.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/pin_count.h"

static bool accept(Vm *vm, Verdict verdict) {
    static const Outcome outcomes[] = {[VERDICT_INCONSISTENT] = OUTCOME_INCONSISTENT,
                                       [VERDICT_UNDECIDED] = OUTCOME_UNDECIDED,
                                       [VERDICT_INTERRUPTED] = OUTCOME_TICK};
    vm_signal(vm, outcomes[verdict]);
    return verdict == VERDICT_CONSISTENT;
}

static bool may_take_values(Vm *vm, Term *const *terms, size_t count) {
    for (size_t i = 0; !vm->in_search && i < count; i++) {
        if (terms[i]->operation != TERM_CONSTANT) return require_search(vm, "take a concrete value for", terms[i]);
    }
    return true;
}

static bool are_constants(Term *const *terms, size_t count) {
    while (count && terms[count - 1]->operation == TERM_CONSTANT) count--;
    return count == 0;
}

Condition *condition_excluding(Condition *condition, Term *term, Bits bits) {
    return condition_extend(condition, RELATION_NOT_EQUAL, bits_key(term), bits_key_constant(term, bits));
}

/* What the solver cannot rule out counts as possible. */
static bool find_out(Vm *vm, Condition *condition, bool *is_possible) {
    Verdict verdict = solver_check(vm->solver, condition);
    *is_possible = verdict != VERDICT_INCONSISTENT;
    return verdict != VERDICT_INTERRUPTED || accept(vm, verdict);
}

static bool find_others(Vm *vm, Term *term, Bits bits, bool *has_others) {
    *has_others = false;
    return term->operation == TERM_CONSTANT || find_out(vm, condition_excluding(vm->condition, term, bits), has_others);
}

/* Labels the terms, and finds the first that has other values too, or `count`. */
static bool find_open(Vm *vm, Term *const *terms, size_t count, Bits *values, size_t *open) {
    if (!accept(vm, solver_label(vm->solver, vm->condition, terms, count, values))) return false;
    for (*open = 0; *open < count; ++*open) {
        bool has_others;
        if (!find_others(vm, terms[*open], values[*open], &has_others)) return false;
        if (has_others) break;
    }
    return true;
}

static void note_loose_pin(Vm *vm, bool is_label) {
    Site site = walk_to_program(stack_walk(&vm->stack));
    const LoosePin *last = vm->loose_pins;
    if (last && last->site.method == site.method && last->site.pc == site.pc && last->is_label == is_label) return;
    LoosePin *pin = gc_allocate(sizeof *pin);
    *pin = (LoosePin){.next = vm->loose_pins, .site = site, .is_label = is_label};
    vm->loose_pins = pin;
}

static bool pin(Vm *vm, Term *term, Bits bits, bool is_label) {
    bool has_others;
    if (!find_others(vm, term, bits, &has_others)) return false;
    if (!has_others) return true;
    note_loose_pin(vm, is_label);
    vm->condition = condition_extend(vm->condition, RELATION_IDENTICAL, term, term_constant(term->type, bits));
    return true;
}

static void offer_value(Vm *vm, Term *key, Bits bits) {
    branch_offer(vm, (Branch){.kind = BRANCH_ENUMERATE,
                              .count = 2,
                              .relation = RELATION_EQUAL,
                              .left = key,
                              .right = bits_key_constant(key, bits)});
}

/* Offers the next value of an integer, unless that is its last. The bits of a floating-point number have no useful
 * order, and come as they are labelled. */
static bool branch_over(Vm *vm, Term *key) {
    Bits bits;
    bool has_others;
    Verdict verdict = key->operation == TERM_REINTERPRET ? solver_label(vm->solver, vm->condition, &key, 1, &bits)
                                                         : solver_least(vm->solver, vm->condition, key, &bits);
    if (!accept(vm, verdict) || !find_others(vm, key, bits, &has_others)) return false;
    if (has_others) offer_value(vm, key, bits);
    return !has_others;
}

/* The native runs again after each choice. Its constraint is all that was to be gained, and what was counted as few
 * need not be counted again. */
static bool go_on_branching(Vm *vm) {
    if (vm->decision.kind != BRANCH_ENUMERATE) return true;
    if (vm->decision.alternative == 1 && !branch_over(vm, vm->decision.branch->left)) return false;
    vm->decision.kind = BRANCH_NONE;
    return true;
}

/* True if the combinations are too many, and nothing was done. */
static bool branch_if_few(Vm *vm, Term *const *terms, size_t count) {
    bool are_few;
    if (!accept(vm, combinations_count(vm->solver, vm->condition, terms, count, &are_few))) return false;
    for (size_t i = 0; are_few && i < count; i++) {
        if (!branch_over(vm, bits_key(terms[i]))) return false;
    }
    return true;
}

/* `n == 3` is easier to read and to decide than the bits of `n * 0.1`, so the integers are tried first. */
static bool try_branching(Vm *vm, Term *const *terms, size_t count) {
    if (vm->in_sandbox || vm->permanent_depth) return true;
    size_t source_count = count;
    Term **sources = integer_sources(terms, &source_count);
    bool goes_on = !sources || branch_if_few(vm, sources, source_count);
    free(sources);
    return goes_on && branch_if_few(vm, terms, count);
}

bool make_concrete(Vm *vm, Term *const *terms, size_t count, Bits *values) {
    if (are_constants(terms, count)) {
        for (size_t i = 0; i < count; i++) values[i] = terms[i]->constant;
        return true;
    }
    size_t open;
    if (!may_take_values(vm, terms, count) || !go_on_branching(vm) || !find_open(vm, terms, count, values, &open))
        return false;
    if (open < count && !try_branching(vm, terms + open, count - open)) return false;
    for (; open < count; open++) {
        if (!pin(vm, terms[open], values[open], false)) return false;
    }
    return true;
}

bool make_value_concrete(Vm *vm, Value *value, PrimitiveType type) {
    if (!is_symbolic(value->first)) return true;
    Bits bits;
    if (!make_concrete(vm, &(Term *){slot_term(value->first)}, 1, &bits)) return false;
    *value = bits_value(bits, type);
    return true;
}

bool make_arguments_concrete(Vm *vm) {
    enum { MOST_PARAMETERS = 256 };
    const Frame *frame = vm->stack.frame;
    const char *parameters = frame->method->descriptor + 1;
    Slot *first = frame->slots + !(frame->method->access & ACC_STATIC), *slot = first;
    Term *terms[MOST_PARAMETERS];
    Bits values[MOST_PARAMETERS];
    size_t count = 0;
    for (const char *type = parameters; *type != ')'; slot += descriptor_slots(*type), type = descriptor_skip(type)) {
        if (is_symbolic(*slot)) terms[count++] = slot_term(*slot);
    }
    if (!make_concrete(vm, terms, count, values)) return false;
    slot = first;
    count = 0;
    for (const char *type = parameters; *type != ')'; slot += descriptor_slots(*type), type = descriptor_skip(type)) {
        if (is_symbolic(*slot))
            slots_store(slot, bits_value(values[count++], letter_type(*type)), descriptor_slots(*type));
    }
    return true;
}

bool make_elements_concrete(Vm *vm, Array *array, int32_t index, int32_t count) {
    VECTOR(Term *) terms = {0};
    for (int32_t i = index; array->symbols && i < index + count; i++) {
        if (array->symbols[i]) GC_PUSH(&terms, array->symbols[i]);
    }
    if (!terms.count) return true;
    Bits *values = gc_allocate(terms.count * sizeof *values);
    if (!make_concrete(vm, terms.items, terms.count, values)) return false;
    PrimitiveType type = letter_type(array->class->component->letter);
    for (int32_t i = index; i < index + count; i++) {
        if (array->symbols[i]) array_set(vm, array, i, bits_value(*values++, type));
    }
    return true;
}

/* The label of the terms. NULL after signalling, and also if the solver cannot decide. */
static const Bits *label_if_known(Vm *vm, Term *const *terms, size_t count) {
    Bits *values = gc_allocate(count * sizeof *values);
    Verdict verdict = solver_label(vm->solver, vm->condition, terms, count, values);
    return verdict != VERDICT_UNDECIDED && accept(vm, verdict) ? values : NULL;
}

bool take_only_values(Vm *vm, Term **terms, size_t count) {
    const Bits *values = vm->in_search && !are_constants(terms, count) ? label_if_known(vm, terms, count) : NULL;
    for (size_t i = 0; values && i < count; i++) {
        bool has_others;
        if (!find_others(vm, terms[i], values[i], &has_others)) return false;
        if (!has_others) terms[i] = term_constant(terms[i]->type, values[i]);
    }
    return !vm->signal;
}

bool peek_at_label(Vm *vm, Term **terms, size_t count) {
    if (!may_take_values(vm, terms, count)) return false;
    const Bits *values = are_constants(terms, count) ? NULL : label_if_known(vm, terms, count);
    for (size_t i = 0; values && i < count; i++) terms[i] = term_constant(terms[i]->type, values[i]);
    return !vm->signal;
}

bool keep_to_label(Vm *vm, Term **terms, size_t count) {
    Bits *values = gc_allocate(count * sizeof *values);
    if (solver_label(vm->solver, vm->condition, terms, count, values) != VERDICT_CONSISTENT) return false;
    for (size_t i = 0; i < count; i++) {
        Term *constant = term_constant(terms[i]->type, values[i]);
        vm->condition = condition_extend(vm->condition, RELATION_IDENTICAL, terms[i], constant);
        terms[i] = constant;
    }
    return true;
}

bool have_few_values(Vm *vm, Term *const *terms, size_t count, bool *has_few) {
    return accept(vm, combinations_count(vm->solver, vm->condition, terms, count, has_few));
}

bool is_implied(Vm *vm, Term *test, bool *holds) {
    bool can_fail = test->operation != TERM_CONSTANT || !test->constant;
    if (test->operation != TERM_CONSTANT &&
        !find_out(vm, condition_extend(vm->condition, RELATION_EQUAL, test, term_constant(TYPE_INT, 0)), &can_fail))
        return false;
    *holds = !can_fail;
    return true;
}

bool pin_value(Vm *vm, Value *value, PrimitiveType type) {
    if (!is_symbolic(value->first)) return true;
    Term *term = slot_term(value->first);
    Bits bits;
    if (!may_take_values(vm, &term, 1) || !accept(vm, solver_label(vm->solver, vm->condition, &term, 1, &bits)) ||
        !pin(vm, term, bits, true))
        return false;
    *value = bits_value(bits, type);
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
    if (!vm->in_search || accept(vm, solver_least(vm->solver, vm->condition, term, &least)))
        offer_value(vm, term, least);
    return false;
}
