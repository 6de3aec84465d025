#include "vm/merge/natives.h"

#include "vm/merge/choose.h"
#include "vm/merge/origin.h"
#include "vm/runtime/operations.h"

static bool is_in_search(Vm *vm) {
    if (!vm->in_search)
        throw_new(vm, "java/lang/IllegalStateException",
                  "Muli.%s() was called outside a search; move this code into a region such as "
                  "Muli.getAllSolutions(() -> ...)",
                  native_method(vm)->name);
    return vm->in_search;
}

/* NULL after signalling. */
static Term *variable_between(Vm *vm, PrimitiveType type, Term *low, Term *high, Imposition *origin) {
    bool is_concrete = term_is_constant(low) && term_is_constant(high);
    bool is_possible = is_concrete && low->constant <= high->constant;
    if (!is_possible && !is_in_search(vm)) return NULL;
    bool was_consistent = !vm->condition || vm->condition->is_known_consistent;
    Term *variable = variable_declare(vm, type, origin->method);
    vm->condition = condition_extend_from(vm->condition, RELATION_GREATER_EQUAL, variable, low, origin);
    vm->condition = condition_extend_from(vm->condition, RELATION_LESS_EQUAL, variable, high, origin);
    vm->condition->is_known_consistent = is_possible && was_consistent;
    if (is_concrete && !is_possible) vm_signal(vm, OUTCOME_INCONSISTENT);
    return vm->signal ? NULL : variable;
}

static Value between(Vm *vm, Slot *arguments) {
    if (merge_refuses(vm, "declare a free variable")) return NOTHING;
    char letter = native_method(vm)->descriptor[1];
    PrimitiveType type = letter_type(letter);
    Term *low = value_term(value_at(arguments, letter), type);
    Term *high = value_term(value_at(arguments + (type_is_wide(type) ? 2 : 1), letter), type);
    Term *variable = variable_between(vm, type, low, high, imposition_new(vm));
    return variable ? term_value(variable) : NOTHING;
}

static Value ints(Vm *vm, Slot *arguments) {
    enum { BYTES_PER_VARIABLE = 128 };
    if (merge_refuses(vm, "declare a free variable") || !enumerate_slot(vm, arguments, TYPE_INT)) return NOTHING;
    Array *array = array_new(vm, vm->known.primitive_arrays[TYPE_INT], arguments[0].as_int);
    if (!array) return NOTHING;
    if (!heap_has_room(vm->options.max_memory, (size_t)array->length * BYTES_PER_VARIABLE))
        return vm_signal(vm, OUTCOME_NO_MEMORY);
    Term *low = value_term(value_at(arguments + 1, 'I'), TYPE_INT);
    Term *high = value_term(value_at(arguments + 2, 'I'), TYPE_INT);
    Imposition *origin = imposition_new(vm);
    for (int32_t i = 0; i < array->length; i++) {
        Term *variable = variable_between(vm, TYPE_INT, low, high, origin);
        if (!variable) return NOTHING;
        array_set(vm, array, i, term_value(variable));
    }
    return object_value(array);
}

static Value all_different(Vm *vm, Slot *arguments) {
    const Array *values = arguments[0].array;
    if (!values) return throw_new(vm, "java/lang/NullPointerException", "the array of values is null");
    if (!is_in_search(vm) || values->length < 2) return NOTHING;
    Term **items = gc_allocate((size_t)values->length * sizeof(Term *));
    for (int32_t i = 0; i < values->length; i++) items[i] = value_term(array_get(values, i), TYPE_INT);
    impose(vm, term_distinct(term_list(TYPE_INT, items, (size_t)values->length, NULL)), imposition_new(vm));
    return NOTHING;
}

static Value concrete_copy(Vm *vm, const Array *array, const Bits *labels) {
    Array *copy = array_new(vm, array->class, array->length);
    for (int32_t i = 0; copy && i < array->length; i++) {
        Value value = array_get(array, i);
        ARRAY_DATA(int32_t, copy)[i] = is_symbolic(value.first) ? (int32_t)*labels++ : value.first.as_int;
    }
    return object_value(copy);
}

/* Both children of its choice run it again from the start. */
static Value enumerate_array(Vm *vm, Slot *arguments) {
    static const Outcome outcomes[] = {[VERDICT_INCONSISTENT] = OUTCOME_INCONSISTENT,
                                       [VERDICT_UNDECIDED] = OUTCOME_UNDECIDED,
                                       [VERDICT_INTERRUPTED] = OUTCOME_TICK};
    const Array *array = arguments[0].array;
    if (!array) return throw_new(vm, "java/lang/NullPointerException", "the array of values is null");
    decision_take(vm, BRANCH_ENUMERATE);
    if (array_is_concrete(array, 0, array->length)) return object_value(object_clone(vm, arguments[0].object));
    if (!is_in_search(vm)) return NOTHING;
    Term **terms = gc_allocate((size_t)array->length * sizeof(Term *));
    size_t count = 0, chosen = 0;
    for (int32_t i = 0; i < array->length; i++) {
        if (array->symbols[i]) terms[count++] = array->symbols[i];
    }
    Bits *labels = gc_allocate(count * sizeof *labels);
    Verdict verdict = solver_branch(vm->solver, vm->condition, terms, count, labels, &chosen);
    if (verdict != VERDICT_CONSISTENT) return vm_signal(vm, outcomes[verdict]);
    if (chosen == count) return concrete_copy(vm, array, labels);
    branch_offer(vm, (Branch){.kind = BRANCH_ENUMERATE,
                              .count = 2,
                              .relation = RELATION_EQUAL,
                              .left = terms[chosen],
                              .right = solver_branch_constant(terms[chosen], labels[chosen])});
    return NOTHING;
}

static Value merge(Vm *vm, Slot *arguments) {
    if (!arguments[0].object) return throw_new(vm, "java/lang/NullPointerException", "the expression is null");
    return merge_call(vm, arguments);
}

static Value require(Vm *vm, Slot *arguments) {
    return is_in_search(vm) ? merge(vm, arguments) : NOTHING;
}

const NativeEntry *merge_find_native(Vm *vm, const Method *method) {
    static const NativeEntry natives[] = {
        {"between", NULL, between, NATIVE_SYMBOLIC},
        {"ints", NULL, ints, NATIVE_SYMBOLIC},
        {"allDifferent", NULL, all_different, 0},
        {"enumerate", "([I)[I", enumerate_array, 0},
        {"merge", NULL, merge, 0},
        {"require", NULL, require, 0},
    };
    (void)vm;
    if (method->code || method->owner->origin != ORIGIN_API || strcmp(method->owner->name, "de/wwu/muli/Muli") != 0)
        return NULL;
    for (const NativeEntry *entry = natives; entry < natives + COUNT_OF(natives); entry++) {
        if (strcmp(entry->name, method->name) == 0 &&
            (!entry->descriptor || strcmp(entry->descriptor, method->descriptor) == 0))
            return entry;
    }
    return NULL;
}
