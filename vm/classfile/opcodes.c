#include "vm/classfile/opcodes.h"

#include "vm/classfile/bytes.h"

static const struct {
    char name[16], effect[7];
    uint8_t length;
} opcodes[JVM_OPCODE_COUNT] = {
#define OPCODE_ROW(name, value, length, effect) {#name, effect, length},
    JVM_OPCODES(OPCODE_ROW)
#undef OPCODE_ROW
};

const char *opcode_name(uint8_t opcode) {
    return opcodes[opcode].name;
}

const char *opcode_effect(uint8_t opcode) {
    return opcodes[opcode].effect;
}

bool opcode_falls_through(uint8_t opcode) {
    return !(opcode >= JVM_GOTO && opcode <= JVM_RETURN) && opcode != JVM_ATHROW;
}

StackShuffle opcode_shuffle(uint8_t opcode) {
    static const StackShuffle shuffles[] = {{1, 1, ""},      {2, 2, ""},       {1, 1, "00"},
                                            {2, 1, "101"},   {3, 1, "2012"},   {2, 2, "0101"},
                                            {3, 2, "12012"}, {4, 2, "230123"}, {2, 1, "10"}};
    return shuffles[opcode - JVM_POP];
}

static bool names_a_local(uint8_t opcode) {
    return (opcode >= JVM_ILOAD && opcode <= JVM_ALOAD) || (opcode >= JVM_ISTORE && opcode <= JVM_ASTORE) ||
           opcode == JVM_RET;
}

static uint32_t switch_operands(uint32_t pc) {
    return (pc + 4) & ~3U;
}

/* Negative if the switch is malformed. */
static int64_t switch_case_count(const Code *code, uint32_t pc) {
    uint32_t start = switch_operands(pc);
    bool is_table = code->bytes[pc] == JVM_TABLESWITCH;
    if (start + (is_table ? 12 : 8) > code->length) return -1;
    int64_t first = (int32_t)big_u32(code->bytes + start + 4);
    if (!is_table) return first;
    int64_t last = (int32_t)big_u32(code->bytes + start + 8);
    return last < first ? -1 : last - first + 1;
}

static int64_t varying_length(const Code *code, uint32_t pc) {
    if (code->bytes[pc] == JVM_WIDE) {
        if (pc + 1 >= code->length) return 0;
        return code->bytes[pc + 1] == JVM_IINC ? 6 : names_a_local(code->bytes[pc + 1]) ? 4 : 0;
    }
    int64_t cases = switch_case_count(code, pc);
    if (cases < 0) return 0;
    return switch_operands(pc) - pc + (code->bytes[pc] == JVM_TABLESWITCH ? 12 + 4 * cases : 8 + 8 * cases);
}

uint32_t instruction_length(const Code *code, uint32_t pc) {
    if (pc >= code->length || code->bytes[pc] >= JVM_OPCODE_COUNT) return 0;
    int64_t length = opcodes[code->bytes[pc]].length;
    if (!length) length = varying_length(code, pc);
    return length <= code->length - pc ? (uint32_t)length : 0;
}

static void decode_short_form(Decoded *out, uint8_t first_short, uint8_t first_plain) {
    out->index = (out->opcode - first_short) % 4;
    out->opcode = first_plain + (out->opcode - first_short) / 4;
}

static void decode_jump(Decoded *out, uint8_t opcode, int32_t offset) {
    out->opcode = opcode;
    out->jumps = true;
    out->target = (int64_t)out->pc + offset;
}

static void decode_operands(const Code *code, const uint8_t *at, Decoded *out) {
    switch (out->opcode) {
    case JVM_ILOAD_0 ... JVM_ALOAD_3: decode_short_form(out, JVM_ILOAD_0, JVM_ILOAD); break;
    case JVM_ISTORE_0 ... JVM_ASTORE_3: decode_short_form(out, JVM_ISTORE_0, JVM_ISTORE); break;
    case JVM_BIPUSH: out->immediate = (at[1] ^ 0x80) - 0x80; break;
    case JVM_SIPUSH: out->immediate = (int16_t)big_u16(at + 1); break;
    case JVM_IINC:
        out->index = at[1];
        out->immediate = (at[2] ^ 0x80) - 0x80;
        break;
    case JVM_WIDE:
        out->opcode = at[1];
        out->index = big_u16(at + 2);
        if (at[1] == JVM_IINC) out->immediate = (int16_t)big_u16(at + 4);
        break;
    case JVM_IFEQ ... JVM_JSR:
    case JVM_IFNULL:
    case JVM_IFNONNULL: decode_jump(out, out->opcode, (int16_t)big_u16(at + 1)); break;
    case JVM_GOTO_W: decode_jump(out, JVM_GOTO, (int32_t)big_u32(at + 1)); break;
    case JVM_JSR_W: decode_jump(out, JVM_JSR, (int32_t)big_u32(at + 1)); break;
    case JVM_TABLESWITCH:
    case JVM_LOOKUPSWITCH:
        decode_jump(out, out->opcode, (int32_t)big_u32(code->bytes + switch_operands(out->pc)));
        out->case_count = (uint32_t)switch_case_count(code, out->pc);
        break;
    default:
        if (out->length > 1) out->index = out->length == 2 ? at[1] : big_u16(at + 1);
        if (out->opcode == JVM_MULTIANEWARRAY) out->immediate = at[3];
        if (out->opcode == JVM_LDC_W) out->opcode = JVM_LDC;
    }
}

bool instruction_decode(const Code *code, uint32_t pc, Decoded *out) {
    *out = (Decoded){.pc = pc, .length = instruction_length(code, pc)};
    if (!out->length) return false;
    out->opcode = code->bytes[pc];
    decode_operands(code, code->bytes + pc, out);
    return true;
}

CaseTarget instruction_case(const Code *code, const Decoded *instruction, uint32_t index) {
    const uint8_t *operands = code->bytes + switch_operands(instruction->pc);
    int64_t pc = instruction->pc;
    if (instruction->opcode == JVM_TABLESWITCH)
        return (CaseTarget){(int32_t)(big_u32(operands + 4) + index),
                            pc + (int32_t)big_u32(operands + 12 + (size_t)4 * index)};
    const uint8_t *pair = operands + 8 + (size_t)8 * index;
    return (CaseTarget){(int32_t)big_u32(pair), pc + (int32_t)big_u32(pair + 4)};
}
