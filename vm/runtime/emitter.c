#include "vm/runtime/emitter.h"

Instruction *emit_operation(Emitter *emitter, Operation operation, uint32_t a, uint32_t b) {
    GC_PUSH(&emitter->instructions, (Instruction){.handler = operation_handler(operation),
                                                  .a = (uint16_t)a,
                                                  .b = (uint16_t)b,
                                                  .pc = (uint16_t)emitter->pc});
    emitter->produced = 0;
    emitter->last_is_move = false;
    return &VECTOR_LAST(&emitter->instructions);
}

Instruction *emit_producing(Emitter *emitter, Operation operation, uint32_t a, uint32_t b, uint32_t width) {
    Instruction *instruction = emit_operation(emitter, operation, a, b);
    instruction->c = (uint16_t)(emitter->base + emitter->depth);
    push_local(emitter, instruction->c, width);
    emitter->produced = width;
    return instruction;
}

void push_local(Emitter *emitter, uint32_t slot, uint32_t width) {
    for (uint32_t i = 0; i < width; i++) emitter->stack[emitter->depth++] = (Operand){.slot = (uint16_t)(slot + i)};
    emitter->produced = 0;
}

void push_constant(Emitter *emitter, Value value, uint32_t width) {
    emitter->stack[emitter->depth++] = (Operand){.is_constant = true, .constant = value.first};
    if (width == 2) emitter->stack[emitter->depth++] = (Operand){.is_constant = true, .constant = value.second};
    emitter->produced = 0;
}

static void emit_move(Emitter *emitter, uint32_t to, uint32_t from) {
    if (to == from) return;
    Instruction *last = emitter->last_is_move ? &VECTOR_LAST(&emitter->instructions) : NULL;
    if (last && last->c + 1U == to && last->c != from) {
        last->handler = operation_handler(OP_MOVE_TWO);
        last->b = (uint16_t)from;
        emitter->last_is_move = false;
        return;
    }
    emit_operation(emitter, OP_MOVE, from, 0)->c = (uint16_t)to;
    emitter->last_is_move = true;
}

static void emit_constant(Emitter *emitter, Operation operation, uint32_t to, Slot constant) {
    Instruction *instruction = emit_operation(emitter, operation, 0, 0);
    instruction->c = (uint16_t)to;
    instruction->constant = constant;
}

/* Writes `count` entries to the slots from `to` on. */
static void emit_copies(Emitter *emitter, uint32_t to, const Operand *operands, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (!operands[i].is_constant) {
            emit_move(emitter, to + i, operands[i].slot);
        } else if (i + 1 < count && operands[i + 1].is_constant && !operands[i].constant.bits) {
            emit_constant(emitter, OP_CONSTANT_WIDE, to + i, operands[i + 1].constant);
            i++;
        } else {
            emit_constant(emitter, OP_CONSTANT, to + i, operands[i].constant);
        }
    }
}

static void settle(Emitter *emitter, uint32_t first, uint32_t count) {
    emit_copies(emitter, emitter->base + first, emitter->stack + first, count);
    for (uint32_t i = first; i < first + count; i++)
        emitter->stack[i] = (Operand){.slot = (uint16_t)(emitter->base + i)};
}

uint32_t pop_in_place(Emitter *emitter, uint32_t count) {
    emitter->depth -= count;
    settle(emitter, emitter->depth, count);
    emitter->produced = 0;
    return emitter->base + emitter->depth;
}

uint32_t pop_slot(Emitter *emitter, uint32_t width) {
    const Operand *top = &emitter->stack[emitter->depth - width];
    if (top->is_constant || (width == 2 && (top[1].is_constant || top[1].slot != top->slot + 1)))
        return pop_in_place(emitter, width);
    emitter->depth -= width;
    emitter->produced = 0;
    return top->slot;
}

bool top_is_constant(const Emitter *emitter, uint32_t width, Value *value) {
    const Operand *top = &emitter->stack[emitter->depth - width];
    *value = (Value){top->constant, top[width - 1].constant};
    return top->is_constant && top[width - 1].is_constant;
}

void release_locals(Emitter *emitter, uint32_t slot, uint32_t width) {
    for (uint32_t i = 0; i < emitter->depth; i++) {
        const Operand *operand = &emitter->stack[i];
        if (!operand->is_constant && operand->slot >= slot && operand->slot < slot + width) settle(emitter, i, 1);
    }
}

void pop_into_local(Emitter *emitter, uint32_t slot, uint32_t width) {
    const Operand *top = &emitter->stack[emitter->depth - width];
    /* The halves of a pair are copied one after the other, so the first must not overwrite the second. */
    if (width == 2 && !top[1].is_constant && top[1].slot == slot) settle(emitter, emitter->depth - 2, 2);
    emitter->depth -= width;
    release_locals(emitter, slot, width);
    if (emitter->produced == width) {
        VECTOR_LAST(&emitter->instructions).c = (uint16_t)slot;
    } else {
        emit_copies(emitter, slot, top, width);
    }
    emitter->produced = 0;
}

/* Changes entry `to` into a copy of entry `from`. A value in a stack slot moves, since that slot may be reused. */
static void copy_entry(Emitter *emitter, uint32_t to, uint32_t from) {
    Operand operand = emitter->stack[from];
    if (!operand.is_constant && operand.slot >= emitter->base) {
        emit_move(emitter, emitter->base + to, operand.slot);
        operand.slot = (uint16_t)(emitter->base + to);
    }
    emitter->stack[to] = operand;
}

void operands_duplicate(Emitter *emitter, uint32_t count, uint32_t under) {
    uint32_t top = emitter->depth, first = top - count - under;
    if (under == 0) {
        for (uint32_t i = 0; i < count; i++) copy_entry(emitter, top + i, first + i);
    } else {
        for (uint32_t i = top; i-- > first;) copy_entry(emitter, i + count, i);
        for (uint32_t i = 0; i < count; i++) copy_entry(emitter, first + i, top + i);
    }
    emitter->depth += count;
    emitter->produced = 0;
}

void operands_swap(Emitter *emitter) {
    operands_duplicate(emitter, 1, 1);
    emitter->depth--;
}

void operands_flush(Emitter *emitter) {
    settle(emitter, 0, emitter->depth);
    emitter->produced = 0;
}

void begin_block(Emitter *emitter, uint32_t depth) {
    emitter->depth = 0;
    push_local(emitter, emitter->base, depth);
    emitter->last_is_move = false;
}
