/* Choices that a native makes. Each offers the choice the first time, and answers when the native is run again. */
#pragma once

#include "vm/runtime/native.h"

typedef enum Answer {
    ANSWER_NO,
    ANSWER_YES,
    ANSWER_PENDING, /* a signal is raised, and the native must return NOTHING */
} Answer;

/* Whether a boolean is true. Unless it is a constant, the children are that it is, and that it is not. */
Answer decide_holds(Vm *vm, Term *test);

/* The same, but with no choice where the path leaves one answer. */
Answer decide_if_open(Vm *vm, Term *test);

/* Whether two primitives have the same bits. If that depends on a variable, the children are `==` and `!=`. */
Answer decide_identical(Vm *vm, Value one, Value other, PrimitiveType type);

/* Whether two references are the same, which is a choice for boxes of symbolic values that valueOf() may share. */
Answer decide_same(Vm *vm, const Object *one, const Object *other);

/* Whether the integer that begins at `slots` lies between these bounds, both included. If it does, it is enumerated as
 * by enumerate_slot(). ANSWER_NO is given again until decision_finish(). */
Answer enumerate_between(Vm *vm, Slot *slots, PrimitiveType type, int32_t least, int32_t most);

static inline void decision_finish(Vm *vm) {
    vm->decision.kind = BRANCH_NONE;
}

/* Whether the native runs again to take the answer of one of the first four. */
static inline bool decision_is_waiting(const Vm *vm) {
    return vm->decision.kind == BRANCH_IF;
}

/* That answer, for a native that would not come to the same question again. */
static inline Answer decision_answer(Vm *vm) {
    decision_finish(vm);
    return vm->decision.alternative == 0 ? ANSWER_YES : ANSWER_NO;
}
