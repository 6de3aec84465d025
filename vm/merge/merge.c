/* The native begins a merge, and runs again whenever the merge goes back to it. */
#include "vm/merge/merge.h"

#include "vm/classfile/descriptor.h"
#include "vm/merge/cell.h"
#include "vm/merge/choose.h"
#include "vm/merge/lazy.h"
#include "vm/merge/origin.h"
#include "vm/merge/schedule.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/look.h"

/* The native's scratch slots. */
enum { VALUE, ALLOWED, OUTER_FLOOR, GIVEN_UP };

/* What require() imposes should read as it was written, so that an explanation can name it: `x > 12`, not `false`. */
enum { MOST_WAYS_FOR_SHOW = 32 };

bool merge_refuses(Vm *vm, const char *deed) {
    if (!vm->merging || vm->permanent_depth) return false;
    way_fault(vm, (Fault){.deed = deed});
    vm_signal(vm, SIGNAL_JOIN);
    return true;
}

/* The lambda's type has the letter of its result: IntSupplier, and BooleanSupplier for require(). */
static char result_letter(const Method *native) {
    char letter = *descriptor_result(native->descriptor);
    return letter == 'V' ? 'Z' : letter;
}

static Value call_lambda(Vm *vm, Slot *arguments, Native then, Native caught) {
    const Class *merged = class_load(vm, "de/wwu/muli/Merged");
    if (!merged) return NOTHING;
    Method *run = merged->methods;
    while (*descriptor_result(run->descriptor) != result_letter(native_method(vm))) run++;
    return native_try(vm, run, arguments, then, caught);
}

static Term *returned_term(const Vm *vm) {
    return value_term(vm->result, type_promoted(letter_type(result_letter(native_method(vm)))));
}

/* Returns the value, or for require() imposes it. */
static Value deliver(Vm *vm, Term *value, Term *allowed) {
    char letter = *descriptor_result(native_method(vm)->descriptor);
    Term *demand = letter == 'V' ? term_and(allowed, value) : allowed;
    if (demand != term_boolean(true) && !impose(vm, demand, imposition_new(vm))) return NOTHING;
    return letter == 'V' ? NOTHING : value_of_term(letter == 'Z' ? term_truth(value) : value, letter_type(letter));
}

static Value after_ordinary(Vm *vm, Slot *arguments) {
    (void)arguments;
    return deliver(vm, returned_term(vm), term_boolean(true));
}

static Value run_ordinary(Vm *vm, Slot *arguments) {
    return call_lambda(vm, arguments, after_ordinary, NULL);
}

static Value after_inner(Vm *vm, Slot *arguments) {
    merge_of(vm)->way->floor = native_scratch(vm)[OUTER_FLOOR].bits;
    return after_ordinary(vm, arguments);
}

static Value inner_threw(Vm *vm, Slot *arguments) {
    (void)arguments;
    merge_of(vm)->way->floor = native_scratch(vm)[OUTER_FLOOR].bits;
    return throw_object(vm, vm->result.first.object);
}

/* Its ways join like those of any call. Only what counts as an older object changes. */
static Value run_inner(Vm *vm, Slot *arguments) {
    Way *way = merge_of(vm)->way;
    native_scratch(vm)[OUTER_FLOOR].bits = way->floor;
    vm_begin_epoch(vm);
    way->floor = vm->epoch;
    return call_lambda(vm, arguments, after_inner, inner_threw);
}

static Value way_returned(Vm *vm, Slot *arguments) {
    (void)arguments;
    Merge *merge = merge_of(vm);
    Term *value = returned_term(vm);
    if (merge->way->fault) return vm_signal(vm, SIGNAL_JOIN);
    merge->value = merge->value
                       ? term_conditional(type_promoted(value->type), merge->way->guard->whole, value, merge->value)
                       : value;
    /* The way keeps its guard, which would otherwise fall to any way that is left. */
    merge->way->guard->holders++;
    way_drop(vm);
    return vm_signal(vm, SIGNAL_JOIN);
}

static Value way_threw(Vm *vm, Slot *arguments) {
    (void)arguments;
    if (!merge_of(vm)->way->fault) way_throw(vm);
    return vm_signal(vm, SIGNAL_JOIN);
}

static Shared *shared_of(Vm *vm) {
    if (!vm->merge_data) {
        Shared *shared = vm->merge_data = gc_allocate(sizeof *shared);
        shared->bounds = bounds_new();
    }
    return vm->merge_data;
}

static Value begin(Vm *vm, bool keeps_boxes) {
    if (!class_load(vm, "de/wwu/muli/Merged")) return NOTHING;
    uint32_t spare_ways = *descriptor_result(native_method(vm)->descriptor) == 'V' ? MOST_WAYS_FOR_SHOW : 0;
    Merge *merge = gc_allocate(sizeof *merge);
    Way *way = gc_allocate(sizeof *way);
    *merge = (Merge){.hooks = {schedule_intercept, cell_before_write, lazy_before_variable},
                     .shared = shared_of(vm),
                     .start = vm_capture(vm),
                     .outer_epoch = vm->epoch,
                     .way = way,
                     .entered = vm->condition,
                     .allowed = term_boolean(true),
                     .throws = term_boolean(false),
                     .alive = term_boolean(true),
                     .spare_ways = spare_ways,
                     .keeps_boxes = keeps_boxes};
    vm_begin_epoch(vm);
    merge->epoch = vm->epoch;
    text_note_symbolic(vm); /* so that classifying a character is one term, as there is no tree to keep */
    *way = (Way){.guard = guard_root(vm->condition), .floor = vm->epoch};
    vm->merging = &merge->hooks;
    return call_lambda(vm, stack_top(&vm->stack)->slots, way_returned, way_threw);
}

static Value begin_again(Vm *vm, Slot *arguments) {
    (void)arguments;
    vm->stack.frame->ip = native_method(vm)->entry;
    return vm_signal(vm, SIGNAL_RESUME);
}

/* Only the ways that use the class must throw, and only the first of them this error. */
static Value initialiser_threw(Vm *vm, Slot *arguments) {
    trail_seal(&vm->trail);
    trail_navigate(&vm->trail, ((const Merge *)native_scratch(vm)[GIVEN_UP].pointer)->start.segment);
    return run_ordinary(vm, arguments);
}

static Value refuse(Vm *vm, const Merge *merge) {
    const Fault *fault = merge->fault;
    Site site = walk_to_program(frozen_walk(fault->frames));
    const char *file = site.method ? site.method->owner->file->source_file : NULL, *name = native_method(vm)->name;
    stack_restore(&vm->stack, fault->frames);
    throw_new(vm, "java/lang/IllegalStateException", "Muli.%s() cannot %s%s", name, fault->deed,
              file ? gc_format(", at %s:%u", file, code_line(site.method->code, site.pc)) : "");
    stack_restore(&vm->stack, merge->start.frames);
    stack_top(&vm->stack);
    return NOTHING;
}

static Value end_at_fault(Vm *vm, Slot *arguments, Merge *merge) {
    const Fault *fault = merge->fault;
    vm->merging = NULL;
    if (fault->deed) return refuse(vm, merge);
    if (fault->is_ordinary) return run_ordinary(vm, arguments);
    if (fault->array) {
        lazy_read_ahead(vm, merge, fault);
        return begin_again(vm, arguments);
    }
    if (!fault->class) {
        stack_restore(&vm->stack, fault->frames);
        stack_top(&vm->stack);
        return vm_signal(vm, fault->outcome);
    }
    native_scratch(vm)[GIVEN_UP].pointer = merge;
    vm_begin_epoch(vm);
    return native_try(vm, vm->initialiser, &(Slot){.pointer = fault->class}, begin_again, initialiser_threw);
}

static Verdict can_throw(Vm *vm, const Merge *merge) {
    if (term_is_constant(merge->throws)) return merge->throws->constant ? VERDICT_CONSISTENT : VERDICT_INCONSISTENT;
    return merge->value ? solver_check(vm->solver, condition_require(vm->condition, merge->throws, NULL))
                        : VERDICT_CONSISTENT;
}

static Value conclude(Vm *vm, Slot *arguments, const Merge *merge) {
    Verdict throws = can_throw(vm, merge);
    if (throws == VERDICT_INTERRUPTED) return vm_signal(vm, OUTCOME_TICK);
    vm->merging = NULL;
    if (throws == VERDICT_INCONSISTENT) {
        if (merge->value) return deliver(vm, merge->value, merge->allowed);
        impose(vm, merge->allowed, imposition_new(vm));
        return vm_signal(vm, OUTCOME_INCONSISTENT);
    }
    if (!merge->value) return run_ordinary(vm, arguments);
    native_scratch(vm)[VALUE].pointer = merge->value;
    native_scratch(vm)[ALLOWED].pointer = merge->allowed;
    branch_offer(vm, (Branch){.kind = BRANCH_IF,
                              .count = 2,
                              .relation = RELATION_EQUAL,
                              .left = merge->throws,
                              .right = term_constant(TYPE_INT, 0)});
    return NOTHING;
}

static Value come_back(Vm *vm, Slot *arguments, Merge *merge) {
    if (merge->errand == MERGE_GO_ON) {
        merge->errand = MERGE_RUNNING;
        return vm_signal(vm, SIGNAL_JOIN);
    }
    if (merge->has_mixed_boxes && merge->hooks.has_compared_boxes) return begin(vm, true);
    return merge->errand == MERGE_FAULT ? end_at_fault(vm, arguments, merge) : conclude(vm, arguments, merge);
}

Value merge_call(Vm *vm, Slot *arguments) {
    Merge *merge = merge_of(vm);
    if (merge) return merge->errand ? come_back(vm, arguments, merge) : run_inner(vm, arguments);
    int64_t alternative = decision_take(vm, BRANCH_IF);
    if (alternative == 0) return deliver(vm, native_scratch(vm)[VALUE].pointer, native_scratch(vm)[ALLOWED].pointer);
    return alternative == 1 || !vm->in_search ? run_ordinary(vm, arguments) : begin(vm, false);
}
