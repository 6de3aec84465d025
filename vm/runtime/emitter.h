/* The translator's output and its model of the operand stack.
 *
 * Loading a local or a constant emits nothing: the stack entry remembers where the value is, and the instruction that
 * pops it reads it from there. An entry is only put into its own slot where control flow joins, where a call needs its
 * arguments in a row, or before the local that it names is overwritten. */
#pragma once

#include "vm/runtime/operations.h"

/* One slot of the operand stack. A long or a double is two entries. */
typedef struct Operand {
    bool is_constant;
    uint16_t slot;
    Slot constant;
} Operand;

typedef struct Emitter {
    VECTOR(Instruction) instructions;
    Operand *stack;
    uint32_t base, depth; /* the stack's first slot, and how many entries it has */
    uint32_t pc;
    uint32_t produced; /* the width of the top value, if the last instruction wrote it and could write elsewhere */
    bool last_is_move;
} Emitter;

/* The result is valid until the next instruction is emitted. */
Instruction *emit_operation(Emitter *emitter, Operation operation, uint32_t a, uint32_t b);

/* The same, and its result of `width` slots is pushed. */
Instruction *emit_producing(Emitter *emitter, Operation operation, uint32_t a, uint32_t b, uint32_t width);

void push_local(Emitter *emitter, uint32_t slot, uint32_t width);
void push_constant(Emitter *emitter, Value value, uint32_t width);

/* Pops a value and returns the slot where it can be read. */
uint32_t pop_slot(Emitter *emitter, uint32_t width);

/* Pops these entries into their own slots, and returns the first. */
uint32_t pop_in_place(Emitter *emitter, uint32_t count);

/* Whether the top value is a constant, and which. */
bool top_is_constant(const Emitter *emitter, uint32_t width, Value *value);

void pop_into_local(Emitter *emitter, uint32_t slot, uint32_t width);

/* Call before emitting a write to these locals. */
void release_locals(Emitter *emitter, uint32_t slot, uint32_t width);

/* Copies the top `count` entries to below the `under` entries beneath them, as the dup instructions do. */
void operands_duplicate(Emitter *emitter, uint32_t count, uint32_t under);
void operands_swap(Emitter *emitter);

/* Puts every entry into its own slot. */
void operands_flush(Emitter *emitter);

/* Begins at a jump's target, where `depth` entries are in their own slots. */
void begin_block(Emitter *emitter, uint32_t depth);
