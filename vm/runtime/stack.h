/* The call stack: live frames in one array, on top of an immutable chain of frozen ones.
 *
 * A choice freezes the live frames, and each of its children thaws only the top one; the others are thawed one by one
 * as calls return. So a choice costs the frames pushed since the last one, paths share the rest, and frames need no
 * trail. */
#pragma once

#include "vm/runtime/instruction.h"

typedef struct Frame {
    Instruction *ip; /* the instruction that is running, or the call that waits */
    Slot *slots;     /* the locals, then the operand stack */
    Method *method;
} Frame;

typedef struct Frozen Frozen;
struct Frozen {
    Frozen *caller;
    Instruction *ip;
    Method *method;
    uint32_t slot_count;
    uint32_t height; /* 1 for the bottom frame */
    Slot slots[];
};

typedef struct Stack {
    Frame *frame; /* the top one; `frames` itself, which is a sentinel, if none is live */
    Frame *frames;
    Slot *slots, *slot_limit;
    Frozen *frozen;
} Stack;

void stack_create(Stack *stack);
void stack_destroy(Stack *stack);

/* What Stack.slot_limit is unless a library class is being initialised. */
Slot *stack_usual_limit(const Stack *stack);

/* Freezes the live frames, and returns the whole stack as a chain. */
Frozen *stack_freeze(Vm *vm);

/* A chain for the present stack that leaves the live frames live. */
Frozen *stack_snapshot(Vm *vm);

/* Replaces the whole stack. */
static inline void stack_restore(Stack *stack, Frozen *frames) {
    stack->frame = stack->frames;
    stack->frozen = frames;
}

/* The top frame, thawed if need be. NULL if the stack is empty. */
Frame *stack_top(Stack *stack);

/* Pushes a frame for `method` with these arguments above the top frame's own slots. */
void stack_push(Stack *stack, Method *method, const Slot *arguments);

/* How many frames there are, live and frozen. */
uint32_t stack_height(const Stack *stack);

/* Walks frames from the top down:  for (Walk walk = stack_walk(stack); walk_next(&walk);) use(walk.method);  */
typedef struct Walk {
    Method *method;
    const Instruction *ip;
    const Slot *slots;
    uint32_t pc; /* into method->code, if the method has code and no `native` */
    const Frame *next_live, *sentinel;
    const Frozen *next_frozen;
} Walk;

Walk stack_walk(const Stack *stack);
Walk frozen_walk(const Frozen *frames);
bool walk_next(Walk *walk);

/* An instruction of the program's own code. `method` is NULL if there is none. */
typedef struct Site {
    Method *method;
    uint32_t pc;
} Site;

/* The first frame of the walk that runs the program's own code. */
Site walk_to_program(Walk walk);
