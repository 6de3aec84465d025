#include "vm/search/leaf.h"

#include "vm/runtime/native.h"
#include "vm/search/solution/solution.h"

static Site throw_site(const Vm *vm, const Object *throwable) {
    if (vm->last_frames) return walk_to_program(frozen_walk(vm->last_frames));
    const Array *backtrace = field_get(throwable, class_field(vm->known.throwable, "backtrace", NULL)).first.array;
    const BacktraceEntry *entries = backtrace ? ARRAY_DATA(const BacktraceEntry, backtrace) : NULL;
    for (int32_t i = 0; backtrace && i < backtrace->length / 2; i++) {
        if (entries[i].method->owner->origin == ORIGIN_PROGRAM && entries[i].method->code)
            return (Site){entries[i].method, (uint32_t)entries[i].pc};
    }
    return (Site){0};
}

static Leaf *leaf_new(MuliVm *engine, Outcome outcome, Value result) {
    Vm *vm = engine->vm;
    Leaf *leaf = heap_allocate(&vm->heap, sizeof *leaf + (engine->options.debug ? sizeof *leaf->debug : 0));
    leaf->site = outcome == OUTCOME_THREW      ? throw_site(vm, result.first.object)
                 : outcome == OUTCOME_RETURNED ? walk_to_program(frozen_walk(vm->last_frames))
                                               : walk_to_program(stack_walk(&vm->stack));
    if (!engine->options.debug) return leaf;
    leaf->debug = (struct LeafState *)(leaf + 1);
    *leaf->debug = (struct LeafState){.state = vm_capture(vm), .reader = engine->machine.reader, .result = result};
    if (!leaf->debug->state.frames) leaf->debug->state.frames = vm->last_frames;
    return leaf;
}

Leaf *leaf_of_failure(MuliVm *engine, MuliFailReason reason) {
    Leaf *leaf = leaf_new(engine, OUTCOME_FAILED, NOTHING);
    if (reason == MULI_FAIL_UNSUPPORTED) leaf->text = engine->vm->error;
    return leaf;
}

Leaf *leaf_of_solution(MuliVm *engine, Outcome outcome, Value result, MuliSolution *solution) {
    Leaf *leaf = leaf_new(engine, outcome, result);
    leaf->text = muli_solution_text(solution);
    if (solution->has_cost)
        leaf->cost = memcpy(gc_allocate(sizeof solution->cost), &solution->cost, sizeof solution->cost);
    return leaf;
}
