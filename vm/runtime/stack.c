#include "vm/runtime/stack.h"

#include <sys/mman.h>

#include "vm/runtime/operations.h"

enum {
    STACK_SLOTS = 1 << 18,
    /* Only a frame's start is checked against the limit, so the largest frames must fit beyond it. */
    SPARE_SLOTS = 1 << 18,
    /* Where a result lands when the bottom live frame returns. */
    RESULT_SLOTS = 2,
};

/* Every frame takes at least one slot, so the frames cannot run out first. Untouched pages cost nothing. */
#define STACK_BYTES ((size_t)(STACK_SLOTS + SPARE_SLOTS) * (sizeof(Slot) + sizeof(Frame)))

void stack_create(Stack *stack) {
    static Instruction underflow[2];
    underflow[1].handler = operation_handler(OP_UNDERFLOW);
    void *memory = mmap(NULL, STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) memory_exhausted();
    stack->slots = memory;
    stack->slot_limit = stack->slots + STACK_SLOTS;
    stack->frame = stack->frames = (Frame *)(stack->slot_limit + SPARE_SLOTS);
    *stack->frame = (Frame){.ip = underflow, .slots = stack->slots};
}

Slot *stack_usual_limit(const Stack *stack) {
    return stack->slots + STACK_SLOTS;
}

void stack_destroy(Stack *stack) {
    munmap(stack->slots, STACK_BYTES);
}

Frozen *stack_snapshot(Vm *vm) {
    const Stack *stack = &vm->stack;
    Frozen *chain = stack->frozen;
    for (const Frame *frame = stack->frames + 1; frame <= stack->frame; frame++) {
        size_t count = frame->method->frame_size;
        if (frame < stack->frame && (size_t)(frame[1].slots - frame->slots) < count)
            count = (size_t)(frame[1].slots - frame->slots);
        Frozen *frozen = heap_allocate(&vm->heap, sizeof(Frozen) + count * sizeof(Slot));
        frozen->caller = chain;
        frozen->ip = frame->ip;
        frozen->method = frame->method;
        frozen->slot_count = (uint32_t)count;
        frozen->height = chain ? chain->height + 1 : 1;
        memcpy(frozen->slots, frame->slots, count * sizeof(Slot));
        chain = frozen;
    }
    return chain;
}

Frozen *stack_freeze(Vm *vm) {
    stack_restore(&vm->stack, stack_snapshot(vm));
    return vm->stack.frozen;
}

Frame *stack_top(Stack *stack) {
    if (stack->frame != stack->frames) return stack->frame;
    const Frozen *frozen = stack->frozen;
    if (!frozen) return NULL;
    Frame *frame = ++stack->frame;
    *frame = (Frame){frozen->ip, stack->slots + RESULT_SLOTS, frozen->method};
    memcpy(frame->slots, frozen->slots, frozen->slot_count * sizeof(Slot));
    stack->frozen = frozen->caller;
    return frame;
}

void stack_push(Stack *stack, Method *method, const Slot *arguments) {
    const Frame *top = stack->frame;
    Slot *slots = top->slots + (top->method ? top->method->frame_size + 1 : RESULT_SLOTS);
    if (method->argument_slots) memmove(slots, arguments, method->argument_slots * sizeof(Slot));
    *++stack->frame = (Frame){method->entry, slots, method};
}

uint32_t stack_height(const Stack *stack) {
    return (uint32_t)(stack->frame - stack->frames) + (stack->frozen ? stack->frozen->height : 0);
}

Walk stack_walk(const Stack *stack) {
    return (Walk){.next_live = stack->frame, .sentinel = stack->frames, .next_frozen = stack->frozen};
}

Walk frozen_walk(const Frozen *frames) {
    return (Walk){.next_frozen = frames};
}

bool walk_next(Walk *walk) {
    if (walk->next_live != walk->sentinel) {
        const Frame *frame = walk->next_live--;
        walk->method = frame->method;
        walk->ip = frame->ip;
        walk->slots = frame->slots;
    } else if (walk->next_frozen) {
        const Frozen *frozen = walk->next_frozen;
        walk->method = frozen->method;
        walk->ip = frozen->ip;
        walk->slots = frozen->slots;
        walk->next_frozen = frozen->caller;
    } else {
        return false;
    }
    walk->pc = walk->ip->pc;
    return true;
}

Site walk_to_program(Walk walk) {
    while (walk_next(&walk)) {
        if (walk.method->owner->origin == ORIGIN_PROGRAM && walk.method->code) return (Site){walk.method, walk.pc};
    }
    return (Site){0};
}
