/* Choices that a native makes. Each offers the choice the first time, and answers when the native is run again. */
#pragma once

#include "vm/runtime/native.h"

typedef enum Answer {
    ANSWER_NO,
    ANSWER_YES,
    ANSWER_PENDING, /* a signal is raised, and the native must return NOTHING */
} Answer;

/* Whether two primitives have the same bits. If that depends on a variable, the children are `==` and `!=`. */
Answer decide_identical(Vm *vm, Value one, Value other, PrimitiveType type);

/* Whether two references are the same, which is a choice for boxes of symbolic values that valueOf() may share. */
Answer decide_same(Vm *vm, const Object *one, const Object *other);

/* Whether the integer that begins at `slots` lies between these bounds, both included. If it does, it is enumerated as
 * by enumerate_slot(). ANSWER_NO is given again until decision_finish(), so a pin may come between the two. */
Answer enumerate_between(Vm *vm, Slot *slots, PrimitiveType type, int32_t least, int32_t most);

static inline void decision_finish(Vm *vm) {
    vm->decision.kind = BRANCH_NONE;
}

/* Whether the native runs again to take the answer of decide_identical() or decide_same(). */
static inline bool decision_is_waiting(const Vm *vm) {
    return vm->decision.kind == BRANCH_IF;
}
