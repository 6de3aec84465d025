/* A method's plan is a copy of its instructions that stops wherever ways may join. A frame moves over to it once a way
 * forks there, so code that never forks runs at full speed, and code outside a merge pays nothing. */
#pragma once

#include "vm/merge/flow.h"

/* The `data` of a JOIN. */
typedef struct Junction {
    /* Ways that wait at a lower one run first, so that the others can catch up with them. The jumps back to the head
     * of a loop have a junction of their own, which comes after the loop's body. Never 0. */
    uint64_t order;
    const Kind *live; /* NULL if ways cannot join here */
    const Instruction
        *hook; /* if set, this is no junction: it stands before a copy of this hook, to keep it up to date */
} Junction;

/* The same instruction in the method's plan. */
Instruction *plan_instruction(Vm *vm, Method *method, Instruction *ip);

/* The junction before a handler's first instruction. */
Instruction *plan_handler(Vm *vm, Method *method, Instruction *ip);

/* These take an instruction of the method or of its plan. */
const Kind *plan_live(Vm *vm, Method *method, const Instruction *ip);
bool plan_is_loop_test(Vm *vm, Method *method, const Instruction *ip);

/* The local variable or the field that the instruction's array came from, or NULL. */
const char *plan_array_name(Vm *vm, Method *method, const Instruction *ip);
