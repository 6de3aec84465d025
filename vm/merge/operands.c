/* Slots have no types, so those come from the bytecode that an instruction was translated from. */
#include "vm/merge/operands.h"

#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"

Operation operation_of(const Instruction *instruction) {
    Operation operation = 0;
    while (operation < OP_NONE && operation_handler(operation) != instruction->handler) operation++;
    return operation;
}

bool operation_jumps(Operation operation) {
    return (operation >= OP_IF_EQ_K && operation <= OP_IF_NOT_SAME) ||
           (operation >= OP_IF_NULL && operation <= OP_GOTO_BACK);
}

bool operation_falls_through(Operation operation) {
    return operation != OP_GOTO && operation != OP_GOTO_BACK && operation != OP_SWITCH && operation != OP_THROW &&
           !(operation >= OP_RETURN && operation <= OP_RETURN_VOID);
}

bool instruction_calls(const Method *method, const Instruction *instruction, Operation operation) {
    uint8_t opcode = method->code->bytes[instruction->pc];
    return (operation == OP_RESOLVE || (operation >= OP_CALL_STATIC && operation <= OP_CALL_INTERFACE)) &&
           opcode >= JVM_INVOKEVIRTUAL && opcode <= JVM_INVOKEDYNAMIC;
}

static void overwrite(Kind *live, uint32_t slot, uint32_t width) {
    memset(live + slot, 0, width);
}

static void move(Kind *live, uint32_t to, const uint16_t *from, uint32_t count) {
    Kind kinds[2];
    memcpy(kinds, live + to, count);
    overwrite(live, to, count);
    for (uint32_t i = 0; i < count; i++) {
        if (kinds[i]) live[from[i]] = kinds[i];
    }
}

static bool has_constant(Operation operation) {
    return operation == OP_IADD_K || (operation >= OP_IF_EQ_K && operation <= OP_IF_LE_K) ||
           (operation >= OP_ISUB_K && operation <= OP_LCMP_K);
}

/* For an instruction whose operands are `a`, `b` and `c`, in the order of an effect such as "AI>J". */
static void apply_effect(const char *effect, const Instruction *instruction, size_t most_operands, Kind *live) {
    const uint16_t operands[] = {instruction->a, instruction->b, instruction->c};
    const char *result = strchr(effect, '>');
    if (!result) return;
    if (result[1]) overwrite(live, instruction->c, descriptor_slots(result[1]));
    for (size_t i = 0; effect + i < result && i < COUNT_OF(operands) && i < most_operands; i++)
        live[operands[i]] = effect[i];
}

static void access_field(uint8_t opcode, char letter, const Instruction *instruction, Kind *live) {
    if (opcode == JVM_GETSTATIC || opcode == JVM_GETFIELD)
        overwrite(live, instruction->c, descriptor_slots(letter));
    else
        live[instruction->b] = kind_of_letter(letter);
    if (opcode >= JVM_GETFIELD) live[instruction->a] = 'A';
}

static void call(uint8_t opcode, const char *descriptor, const Instruction *instruction, Kind *live) {
    uint32_t slot = instruction->a;
    overwrite(live, instruction->c, instruction->b);
    if (opcode != JVM_INVOKESTATIC && opcode != JVM_INVOKEDYNAMIC) live[slot++] = 'A';
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        live[slot] = kind_of_letter(*type);
        slot += descriptor_slots(*type);
    }
}

static void by_bytecode(const Method *method, const Instruction *instruction, Operation operation, Kind *live) {
    Decoded bytecode = {0};
    instruction_decode(method->code, instruction->pc, &bytecode);
    uint8_t opcode = bytecode.opcode;
    if (opcode >= JVM_GETSTATIC && opcode <= JVM_INVOKEDYNAMIC) {
        const char *descriptor = method->owner->file->constants[bytecode.index].member.descriptor;
        if (opcode <= JVM_PUTFIELD)
            access_field(opcode, *descriptor, instruction, live);
        else
            call(opcode, descriptor, instruction, live);
    } else if (opcode == JVM_LDC || opcode == JVM_LDC2_W) {
        overwrite(live, instruction->c, instruction->b);
    } else if (opcode == JVM_NEW) {
        overwrite(live, instruction->c, 1);
    } else if (opcode == JVM_NEWARRAY || opcode == JVM_ANEWARRAY || opcode == JVM_MULTIANEWARRAY) {
        overwrite(live, instruction->c, 1);
        memset(live + instruction->a, 'I', instruction->b);
    } else {
        apply_effect(opcode == JVM_IINC ? "I>I" : opcode_effect(opcode), instruction, has_constant(operation) ? 1 : 3,
                     live);
    }
}

void instruction_read_back(const Method *method, const Instruction *instruction, Operation operation, Kind *live) {
    switch (operation) {
    case OP_MOVE: move(live, instruction->c, &instruction->a, 1); break;
    case OP_MOVE_TWO: move(live, instruction->c, (uint16_t[]){instruction->a, instruction->b}, 2); break;
    case OP_CONSTANT:
    case OP_FREE_PART:
    case OP_FREE: overwrite(live, instruction->c, 1); break;
    case OP_LOAD_PART: live[instruction->c] = 'A'; break;
    case OP_CONSTANT_WIDE: overwrite(live, instruction->c, 2); break;
    case OP_SWITCH: live[instruction->a] = 'I'; break;
    case OP_FAIL: overwrite(live, 0, method->frame_size); break;
    case OP_GOTO:
    case OP_GOTO_BACK:
    case OP_POLL:
    case OP_HOOK:
    case OP_NOTE_RETURN:
    case OP_RETURN_VOID: break;
    default: by_bytecode(method, instruction, operation, live); break;
    }
}
