#include "vm/runtime/trial.h"

enum { FUEL_PER_ROUND = 20000, MOST_ROUNDS_TO_FIND = 100000 };

/* A choice, and those of its alternatives that are left. */
typedef struct Fork {
    State state;
    Branch branch;
    uint32_t next, end;
} Fork;

typedef struct Trial {
    Vm *vm;
    VECTOR(Fork *) forks; /* on the collected heap */
    Verdict doubt;        /* the worst verdict that has left an alternative out */
} Trial;

static void add_fork(Trial *trial, Fork fork) {
    Fork *own = heap_allocate(&trial->vm->heap, sizeof *own);
    *own = fork;
    GC_PUSH(&trial->forks, own);
}

static bool enter_next_alternative(Trial *trial) {
    Vm *vm = trial->vm;
    trail_discard(&vm->trail);
    vm->exception = NULL;
    while (trial->forks.count && trial->doubt != VERDICT_INTERRUPTED) {
        Fork *fork = VECTOR_LAST(&trial->forks);
        uint32_t alternative = fork->next++;
        trial->forks.count -= fork->next == fork->end;
        Condition *condition = branch_constrain(&fork->branch, alternative, fork->state.condition);
        Verdict verdict = solver_check(vm->solver, condition);
        if (verdict > VERDICT_CONSISTENT) trial->doubt = verdict;
        if (verdict != VERDICT_CONSISTENT) continue;
        vm_restore(vm, &fork->state);
        vm->condition = condition;
        vm->decision = (Decision){fork->branch.kind, alternative, &fork->branch};
        vm_begin_epoch(vm);
        return true;
    }
    return false;
}

/* Runs on until a path ends other than by failing, or by throwing where that counts as failing. OUTCOME_FAILED if none
 * does, and OUTCOME_TICK after too many rounds. */
static Outcome run(Trial *trial, int most_rounds, bool passes_throws) {
    Vm *vm = trial->vm;
    for (int round = 0; round < most_rounds || vm->permanent_depth; round++) {
        vm->fuel = FUEL_PER_ROUND;
        Outcome outcome = interpreter_run(vm);
        if (outcome == OUTCOME_TICK) continue;
        if (outcome == OUTCOME_CHOICE)
            add_fork(trial, (Fork){vm_capture(vm), vm->branch, 0, vm->branch.count});
        else if (outcome != OUTCOME_FAILED && outcome != OUTCOME_INCONSISTENT &&
                 !(passes_throws && outcome == OUTCOME_THREW))
            return outcome;
        if (!enter_next_alternative(trial)) return OUTCOME_FAILED;
    }
    return OUTCOME_TICK;
}

Verdict trial_find(Vm *vm, Method *method, const Slot *arguments) {
    Context outside = sandbox_enter(vm);
    int32_t fuel = vm->fuel;
    Trial trial = {vm};
    vm->exception = NULL;
    stack_restore(&vm->stack, NULL);
    stack_push(&vm->stack, method, arguments);
    Outcome outcome = run(&trial, MOST_ROUNDS_TO_FIND, true);
    vm->fuel = fuel;
    if (outcome == OUTCOME_RETURNED) {
        stack_restore(&vm->stack, outside.state.frames);
        outside.state = vm_capture(vm);
    }
    sandbox_leave(vm, &outside);
    if (outcome != OUTCOME_RETURNED) return outcome == OUTCOME_FAILED ? trial.doubt : VERDICT_UNDECIDED;
    vm_begin_epoch(vm);
    return VERDICT_CONSISTENT;
}

bool trial_is_dead_end(Vm *vm, const State *state, const Branch *branch, uint32_t alternative, int most_nodes) {
    Context outside = sandbox_enter(vm);
    int32_t fuel = vm->fuel;
    bool was_unrepeatable = vm->is_unrepeatable;
    Trial trial = {vm};
    vm->is_unrepeatable = false;
    add_fork(&trial, (Fork){*state, *branch, alternative, alternative + 1});
    bool is_dead = !enter_next_alternative(&trial) || run(&trial, most_nodes, false) == OUTCOME_FAILED;
    is_dead &= trial.doubt == VERDICT_INCONSISTENT && !vm->is_unrepeatable;
    vm->is_unrepeatable = was_unrepeatable;
    vm->fuel = fuel;
    sandbox_leave(vm, &outside);
    return is_dead;
}
