#include "vm/runtime/sandbox.h"

enum { FUEL_BETWEEN_POLLS = 20000 };

Context context_save(Vm *vm) {
    return (Context){.state = vm_capture(vm),
                     .epoch = vm->epoch,
                     .ownership = vm->ownership,
                     .branch = vm->branch,
                     .decision = vm->decision,
                     .exception = vm->exception,
                     .result = vm->result,
                     .loose_pins = vm->loose_pins,
                     .last_frames = vm->last_frames,
                     .merging = vm->merging,
                     .in_search = vm->in_search,
                     .in_sandbox = vm->in_sandbox,
                     .is_muted = vm->is_muted};
}

void context_restore(Vm *vm, const Context *context) {
    vm_restore(vm, &context->state);
    vm->epoch = context->epoch;
    vm->ownership = context->ownership;
    vm->branch = context->branch;
    vm->decision = context->decision;
    vm->exception = context->exception;
    vm->result = context->result;
    vm->loose_pins = context->loose_pins;
    vm->last_frames = context->last_frames;
    vm->merging = context->merging;
    vm->in_search = context->in_search;
    vm->in_sandbox = context->in_sandbox;
    vm->is_muted = context->is_muted;
}

Context sandbox_enter(Vm *vm) {
    Context outside = context_save(vm);
    vm->in_sandbox = true;
    vm->merging = NULL;
    vm_begin_epoch(vm);
    return outside;
}

void sandbox_leave(Vm *vm, const Context *outside) {
    trail_discard(&vm->trail);
    context_restore(vm, outside);
}

/* A choice of which the path allows one alternative only is no obstacle. */
static bool take_forced_choice(Vm *vm) {
    Condition *only = NULL;
    for (uint32_t i = 0; i < vm->branch.count; i++) {
        Condition *condition = branch_constrain(&vm->branch, i, vm->condition);
        Verdict verdict = solver_check(vm->solver, condition);
        if (verdict == VERDICT_INCONSISTENT) continue;
        if (only || verdict != VERDICT_CONSISTENT) return false;
        only = condition;
        vm->decision = (Decision){vm->branch.kind, i, &vm->branch};
    }
    return only;
}

static bool may_go_on(Vm *vm, Outcome outcome, int64_t fuel) {
    /* What is for good must not be left half done. */
    if (outcome == OUTCOME_TICK && vm->permanent_depth) return true;
    if (fuel <= 0 || (outcome != OUTCOME_TICK && outcome != OUTCOME_CHOICE) || vm->host.poll(vm->host.context))
        return false;
    return outcome == OUTCOME_TICK ? vm->fuel < 0 : take_forced_choice(vm);
}

static Outcome run(Vm *vm, Method *method, const Slot *arguments, int64_t fuel, Value *result) {
    Frozen *frames = stack_freeze(vm);
    int32_t outer_fuel = vm->fuel;
    vm->exception = NULL;
    vm->decision.kind = BRANCH_NONE;
    stack_restore(&vm->stack, NULL);
    stack_push(&vm->stack, method, arguments);
    Outcome outcome;
    do {
        vm->fuel = (int32_t)(fuel < FUEL_BETWEEN_POLLS ? fuel : FUEL_BETWEEN_POLLS);
        fuel -= vm->fuel;
        outcome = interpreter_run(vm);
        if (outcome == OUTCOME_TICK && !heap_has_room(vm->options.max_memory, 0)) outcome = OUTCOME_NO_MEMORY;
    } while (may_go_on(vm, outcome, fuel));
    *result = outcome == OUTCOME_THREW      ? object_value(vm->exception)
              : outcome == OUTCOME_RETURNED ? vm->result
                                            : NOTHING;
    vm->exception = NULL;
    vm->merging = NULL;
    vm->fuel = outer_fuel;
    stack_restore(&vm->stack, frames);
    return outcome;
}

Outcome sandbox_initialise(Vm *vm, Class *class, int64_t fuel, Value *result) {
    *result = NOTHING;
    if (class->state <= CLASS_INITIALISING) return OUTCOME_RETURNED;
    return run(vm, vm->initialiser, &(Slot){.pointer = class}, fuel, result);
}

Outcome sandbox_call(Vm *vm, Method *method, const Slot *arguments, int64_t fuel, Value *result) {
    Outcome outcome =
        method->access & ACC_STATIC ? sandbox_initialise(vm, method->owner, fuel, result) : OUTCOME_RETURNED;
    return outcome == OUTCOME_RETURNED ? run(vm, method, arguments, fuel, result) : outcome;
}
