#include "vm/merge/way.h"

#include "vm/merge/choose.h"
#include "vm/merge/plan.h"

Condition *way_condition(const Merge *merge, const Way *way) {
    Condition *condition = way->guard->condition;
    return merge->alive == term_boolean(true) ? condition : condition_require(condition, merge->alive, NULL);
}

void way_visit(Vm *vm, const Way *way) {
    if (trail_seal(&vm->trail) != way->segment) trail_navigate(&vm->trail, way->segment);
}

void way_enter(Vm *vm, Way *way) {
    Merge *merge = merge_of(vm);
    merge->way = way;
    way->guard = guard_shortened(way->guard);
    way_visit(vm, way);
    stack_restore(&vm->stack, way->frames);
    stack_top(&vm->stack);
    vm->condition = merge->entered = way_condition(merge, way);
    vm->decision = way->decision;
    vm_begin_epoch(vm);
}

static void allow_only(Merge *merge, Term *test) {
    merge->allowed = term_and(merge->allowed, test);
    merge->alive = term_and(merge->alive, test);
}

/* What the way has added to the path's condition, such as that a sum does not overflow, holds only under its guard. */
static void guard_constraints(Vm *vm) {
    Merge *merge = merge_of(vm);
    Term *all = term_boolean(true);
    if (merge->way->fault) return; /* what it did after its fault does not count */
    for (const Condition *each = vm->condition; condition_length(each) > condition_length(merge->entered);
         each = each->parent) {
        Term *test = term_relation(each->relation, each->left, each->right);
        if (each->relation != RELATION_NO_OVERFLOW || !merge_range(merge, test).low) all = term_and(test, all);
    }
    merge->entered = vm->condition;
    if (all != term_boolean(true)) allow_only(merge, term_or(term_not(merge->way->guard->whole), all));
}

/* The caller moves too, so that the ways meet again when they return. Only this merge has these frames. */
static void move_to_plans(Vm *vm, Frozen *frames) {
    uint32_t own = merge_of(vm)->start.frames->height;
    for (Frozen *frame = frames; frame->height > own; frame = frame->caller) {
        if (frame->method->native) continue;
        frame->ip = plan_instruction(vm, frame->method, frame->ip);
        if (frame != frames) break;
    }
}

void way_capture(Vm *vm) {
    Way *way = merge_of(vm)->way;
    guard_constraints(vm);
    way->frames = stack_freeze(vm);
    way->segment = trail_seal(&vm->trail);
    way->decision = vm->decision;
    move_to_plans(vm, way->frames);
}

Rank way_rank(uint32_t height, uint64_t order) {
    return (Rank){UINT32_MAX - height, order};
}

void way_wait(Merge *merge, Way *way, uint64_t order) {
    queue_add(&merge->waiting, way->fault ? (Rank){0} : way_rank(way->frames->height, order), way);
    if (way == merge->way) merge->way = NULL;
}

void way_drop(Vm *vm) {
    Merge *merge = merge_of(vm);
    guard_constraints(vm);
    guard_release(merge->way->guard);
    merge->way = NULL;
    vm->exception = NULL;
}

void way_fail(Vm *vm) {
    Merge *merge = merge_of(vm);
    allow_only(merge, term_not(guard_shortened(merge->way->guard)->whole));
    merge->entered = vm->condition;
    way_drop(vm);
}

/* Its guard may take in values for which a way has failed before, and those do not throw. */
void way_throw(Vm *vm) {
    Merge *merge = merge_of(vm);
    Term *guard = guard_shortened(merge->way->guard)->whole;
    way_drop(vm);
    merge->throws = term_or(merge->throws, term_and(merge->allowed, guard));
    merge->alive = term_and(merge->alive, term_not(guard));
}

void way_fault(Vm *vm, Fault fault) {
    Way *way = merge_of(vm)->way;
    if (way->fault) return;
    guard_constraints(vm);
    way->fault = gc_allocate(sizeof fault);
    *way->fault = fault;
    way->fault->frames = stack_snapshot(vm);
    way->is_in_doubt = true;
}

void merge_go_back(Vm *vm, MergeErrand errand) {
    Merge *merge = merge_of(vm);
    merge->errand = errand;
    trail_seal(&vm->trail);
    vm_restore(vm, &merge->start);
    stack_top(&vm->stack);
    vm->epoch = merge->outer_epoch;
    vm->decision.kind = BRANCH_NONE;
    vm->exception = NULL;
}
