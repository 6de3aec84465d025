/* Running Java code for the VM's own purposes, such as a watch expression or a toString(), and undoing all it did.
 * For use while the interpreter is not running. Sandboxes nest. */
#pragma once

#include "vm/runtime/vm.h"

/* What the interpreter needs to go on from the middle of a node. */
typedef struct Context {
    State state;
    uint64_t epoch;
    const struct Ownership *ownership;
    Branch branch;
    Decision decision;
    Object *exception;
    Value result;
    LoosePin *loose_pins;
    Frozen *last_frames;
    Merging *merging;
    bool in_search, in_sandbox, is_muted;
} Context;

/* Freezes the stack and seals the trail. */
Context context_save(Vm *vm);

/* The context must lie in the present tree of segments, and nothing may be open on the trail. */
void context_restore(Vm *vm, const Context *context);

/* Between these two, writes and constraints last. Objects made in between stay usable afterwards. */
Context sandbox_enter(Vm *vm);
void sandbox_leave(Vm *vm, const Context *outside);

/* Calls exactly this method, first initialising its class if it is static, with fuel for that many calls and backward
 * jumps. Gives OUTCOME_RETURNED or OUTCOME_THREW, with the value or the throwable in `*result`; OUTCOME_TICK if the
 * fuel ran out; or whatever else ended it, such as OUTCOME_CHOICE where several alternatives are possible. */
Outcome sandbox_call(Vm *vm, Method *method, const Slot *arguments, int64_t fuel, Value *result);

/* The same for the initialisation of a class alone. */
Outcome sandbox_initialise(Vm *vm, Class *class, int64_t fuel, Value *result);
