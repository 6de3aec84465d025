/* The verifier's walk over a method: it finds the blocks, and runs each until the types at their starts settle.
 * States whose return addresses differ are kept apart rather than merged, which is all that subroutines need. */
#include "base/buffer.h"
#include "vm/classfile/descriptor.h"
#include "vm/classfile/verifier.h"

/* A step is about one slot compared. Every class of the JDK stays within this. */
enum { STEP_BUDGET = 400 * 1000 * 1000, STEPS_PER_STORED_SLOT = 8 };

typedef enum Boundary { INSIDE_INSTRUCTION, INSTRUCTION_START, BLOCK_START } Boundary;

typedef struct Flow {
    Verifier *verifier;
    Arena arena;
    uint8_t *boundaries; /* a Boundary for each pc */
    TypeState **states;  /* for each pc that starts a block */
    TypeState *pending, *scratch;
    bool has_subroutines;
} Flow;

void verifier_fail(Verifier *verifier, const char *format, ...) {
    if (verifier->error) return;
    Buffer message = {0};
    buffer_format(&message, "in the method %s, at byte %u", verifier->method->name, verifier->instruction.pc);
    if (verifier->instruction.length) buffer_format(&message, " (%s)", opcode_name(verifier->instruction.opcode));
    buffer_add(&message, ", ");
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&message, format, arguments);
    va_end(arguments);
    verifier->error = buffer_take(&message);
}

bool verifier_spend(Verifier *verifier, size_t steps) {
    verifier->budget -= (int64_t)steps + 1;
    if (verifier->budget < 0) verifier_fail(verifier, "the class passes the limit on the work of checking it");
    return !verifier->error;
}

static void mark_block(Flow *flow, int64_t pc) {
    if (pc < 0 || pc >= flow->verifier->code->length || flow->boundaries[pc] == INSIDE_INSTRUCTION)
        verifier_fail(flow->verifier, "a jump or handler names byte %lld, where no instruction begins", (long long)pc);
    else
        flow->boundaries[pc] = BLOCK_START;
}

static void find_instructions(Flow *flow) {
    Verifier *verifier = flow->verifier;
    for (uint32_t pc = 0; pc < verifier->code->length && !verifier->error; pc += verifier->instruction.length) {
        flow->boundaries[pc] = INSTRUCTION_START;
        if (instruction_decode(verifier->code, pc, &verifier->instruction))
            verify_operands(verifier);
        else
            verifier_fail(verifier, "the instruction is unknown or cut short");
    }
}

static void find_blocks(Flow *flow) {
    const Code *code = flow->verifier->code;
    Decoded *instruction = &flow->verifier->instruction;
    for (uint32_t pc = 0; !flow->verifier->error && instruction_decode(code, pc, instruction);
         pc += instruction->length) {
        if (instruction->jumps) mark_block(flow, instruction->target);
        for (uint32_t i = 0; i < instruction->case_count; i++)
            mark_block(flow, instruction_case(code, instruction, i).target);
        if (instruction->opcode == JVM_JSR) {
            flow->has_subroutines = true;
            mark_block(flow, pc + instruction->length);
        }
    }
    for (uint32_t i = 0; i < code->handler_count; i++) {
        const ExceptionHandler *handler = &code->handlers[i];
        mark_block(flow, handler->start);
        mark_block(flow, handler->handler);
        if (handler->end < code->length) mark_block(flow, handler->end);
    }
}

static TypeState *new_state(Flow *flow, size_t slot_count) {
    verifier_spend(flow->verifier, STEPS_PER_STORED_SLOT * (slot_count + sizeof(TypeState)));
    return arena_allocate(&flow->arena, sizeof(TypeState) + slot_count * sizeof(SlotType));
}

static void copy_state(const Flow *flow, TypeState *to, const TypeState *from) {
    to->depth = from->depth;
    memcpy(to->slots, from->slots, (flow->verifier->code->max_locals + from->depth) * sizeof(SlotType));
}

static bool return_addresses_differ(Verifier *verifier, const TypeState *one, const TypeState *other) {
    uint32_t count = verifier->code->max_locals + one->depth;
    verifier_spend(verifier, count);
    for (uint32_t i = 0; i < count && one->depth == other->depth; i++)
        if (one->slots[i] != other->slots[i] &&
            (slot_kind(one->slots[i]) == SLOT_RETURN_ADDRESS || slot_kind(other->slots[i]) == SLOT_RETURN_ADDRESS))
            return true;
    return false;
}

/* Returns whether `known` changed. */
static bool merge_states(Verifier *verifier, TypeState *known, const TypeState *added) {
    if (known->depth != added->depth) {
        verifier_fail(verifier, "byte %u is reached with operand stacks of different depths", known->pc);
        return false;
    }
    bool changed = false;
    for (uint32_t i = 0; i < verifier->code->max_locals + known->depth; i++) {
        if (known->slots[i] == added->slots[i]) continue;
        SlotType merged = type_merge(verifier, known->slots[i], added->slots[i]);
        if (merged == SLOT_UNUSABLE && i >= verifier->code->max_locals)
            verifier_fail(verifier, "byte %u is reached with different types on the operand stack", known->pc);
        changed |= merged != known->slots[i];
        known->slots[i] = merged;
    }
    return changed;
}

static void flow_to(Flow *flow, uint32_t pc) {
    Verifier *verifier = flow->verifier;
    const TypeState *state = verifier->state;
    if (!verifier_spend(verifier, verifier->code->max_locals + state->depth)) return;
    TypeState *known = flow->states[pc];
    while (flow->has_subroutines && known && return_addresses_differ(verifier, known, state)) known = known->other;
    if (!known) {
        known = new_state(flow, verifier->code->max_locals + state->depth);
        copy_state(flow, known, state);
        known->pc = pc;
        known->other = flow->states[pc];
        flow->states[pc] = known;
    } else if (!merge_states(verifier, known, state) || known->is_pending) {
        return;
    }
    known->is_pending = true;
    known->pending = flow->pending;
    flow->pending = known;
}

static void flow_to_handlers(Flow *flow, uint32_t pc) {
    Verifier *verifier = flow->verifier;
    const Code *code = verifier->code;
    TypeState *state = verifier->state;
    verifier->state = flow->scratch;
    for (uint32_t i = 0; i < code->handler_count && verifier_spend(verifier, 0); i++) {
        const ExceptionHandler *handler = &code->handlers[i];
        if (pc < handler->start || pc >= handler->end) continue;
        SlotType throwable = type_named(verifier, "java/lang/Throwable");
        SlotType caught =
            handler->type ? type_named(verifier, verifier->file->constants[handler->type].text) : throwable;
        if (!type_is_assignable(verifier, caught, throwable))
            verifier_fail(verifier, "a handler catches %s, which cannot be thrown", type_name(verifier, caught));
        memcpy(flow->scratch->slots, state->slots, code->max_locals * sizeof(SlotType));
        flow->scratch->depth = 0;
        verifier_push(verifier, caught);
        flow_to(flow, handler->handler);
    }
    verifier->state = state;
}

static void return_from_subroutine(Flow *flow) {
    Verifier *verifier = flow->verifier;
    SlotType *local = &verifier->state->slots[verifier->instruction.index];
    SlotType address = *local;
    *local = SLOT_UNUSABLE;
    if (slot_kind(address) == SLOT_RETURN_ADDRESS)
        flow_to(flow, address & SLOT_NUMBER_MASK);
    else
        verifier_fail(verifier, "it needs a return address and finds %s", type_name(verifier, address));
}

static void run_block(Flow *flow, uint32_t pc) {
    Verifier *verifier = flow->verifier;
    Decoded *instruction = &verifier->instruction;
    for (bool locals_changed = true; verifier_spend(verifier, 4);) {
        instruction_decode(verifier->code, pc, instruction);
        if (locals_changed) flow_to_handlers(flow, pc);
        verify_effect(verifier);
        uint8_t opcode = instruction->opcode;
        locals_changed = (opcode >= JVM_ISTORE && opcode <= JVM_ASTORE) || opcode == JVM_INVOKESPECIAL;

        if (instruction->jumps) flow_to(flow, (uint32_t)instruction->target);
        for (uint32_t i = 0; i < instruction->case_count; i++)
            flow_to(flow, (uint32_t)instruction_case(verifier->code, instruction, i).target);
        if (opcode == JVM_RET) return_from_subroutine(flow);
        if (!opcode_falls_through(opcode)) return;

        pc += instruction->length;
        if (pc == verifier->code->length) {
            verifier_fail(verifier, "execution runs off the end of the code");
        } else if (flow->boundaries[pc] == BLOCK_START) {
            flow_to(flow, pc);
            return;
        }
    }
}

static void enter_method(Verifier *verifier) {
    const MethodInfo *method = verifier->method;
    uint32_t slot = 0;
    if (!(method->access & ACC_STATIC)) {
        bool is_constructor = !strcmp(method->name, "<init>") && verifier->file->super_name;
        verifier_store(verifier, slot++,
                       is_constructor ? SLOT_UNCONSTRUCTED_THIS : type_named(verifier, verifier->file->name));
    }
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        verifier_store(verifier, slot, type_of_descriptor(verifier, type));
        slot += descriptor_slots(*type);
    }
    for (uint32_t i = 0; i < method->free_variable_count && verifier_spend(verifier, method->code->local_count); i++) {
        const LocalVariable *local = method_free_local(method, i);
        if (local && local->slot >= slot)
            verifier_store(verifier, local->slot, type_of_descriptor(verifier, local->descriptor));
    }
}

static void verify_method(Verifier *verifier, const MethodInfo *method) {
    const Code *code = method->code;
    verifier->method = method;
    verifier->code = code;
    Flow flow = {verifier};
    flow.boundaries = ARENA_ARRAY(&flow.arena, uint8_t, code->length);
    flow.states = ARENA_ARRAY(&flow.arena, TypeState *, code->length);
    find_instructions(&flow);
    find_blocks(&flow);
    flow.scratch = new_state(&flow, code->max_locals + code->max_stack);
    verifier->state = new_state(&flow, code->max_locals + code->max_stack);
    verifier->instruction = (Decoded){0};
    enter_method(verifier);
    flow_to(&flow, 0);
    while (flow.pending && !verifier->error) {
        TypeState *start = flow.pending;
        flow.pending = start->pending;
        start->is_pending = false;
        copy_state(&flow, verifier->state, start);
        run_block(&flow, start->pc);
    }
    arena_free(&flow.arena);
}

bool classfile_verify_in(const ClassFile *file, const Hierarchy *hierarchy, char **error) {
    Verifier verifier = {file, hierarchy, {file->super_name, file->access & ACC_INTERFACE}, .budget = STEP_BUDGET};
    for (uint32_t i = 0; i < file->method_count && !verifier.error; i++)
        if (file->methods[i].code) verify_method(&verifier, &file->methods[i]);
    map_free(&verifier.types, free);
    VECTOR_FREE(&verifier.names);
    if (verifier.error) *error = verifier.error;
    return !verifier.error;
}

bool classfile_verify(const ClassFile *file, char **error) {
    return classfile_verify_in(file, NULL, error);
}
