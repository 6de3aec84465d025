/* The static constraints on instructions (JVMS 4.9.1). They hold for unreachable code too. */
#include "vm/classfile/descriptor.h"
#include "vm/classfile/verifier.h"

enum { FIRST_VERSION_WITHOUT_SUBROUTINES = 51, MOST_DIMENSIONS = 255 };

#define TAG(name) (1U << CONSTANT_##name)

/* The instruction's constant if it has one of these tags, or else NULL. */
static const Constant *operand(Verifier *verifier, uint32_t tags) {
    uint32_t index = verifier->instruction.index;
    if (index < verifier->file->constant_count && tags >> verifier->file->constants[index].tag & 1)
        return &verifier->file->constants[index];
    verifier_fail(verifier, "constant %u is not of the kind that it needs", index);
    return NULL;
}

static void check_load_constant(Verifier *verifier) {
    const Constant *constant = operand(verifier, UINT32_MAX);
    if (!constant) return;
    bool is_wide = constant->tag == CONSTANT_LONG || constant->tag == CONSTANT_DOUBLE ||
                   (constant->tag == CONSTANT_DYNAMIC && descriptor_slots(*constant->member.descriptor) == 2);
    if (!constant_is_loadable(constant) || is_wide != (verifier->instruction.opcode == JVM_LDC2_W))
        verifier_fail(verifier, "it cannot load constant %u", verifier->instruction.index);
}

static void check_local(Verifier *verifier) {
    uint32_t width = strpbrk(opcode_effect(verifier->instruction.opcode), "JD") ? 2 : 1;
    if (verifier->instruction.index + width > verifier->code->max_locals)
        verifier_fail(verifier, "there is no local variable %u", verifier->instruction.index);
}

static void check_call(Verifier *verifier, uint32_t tags) {
    const Constant *constant = operand(verifier, tags);
    if (!constant) return;
    uint8_t opcode = verifier->instruction.opcode;
    if (*constant->member.name == '<' && opcode != JVM_INVOKESPECIAL) verifier_fail(verifier, "it names a constructor");
    if (opcode != JVM_INVOKEINTERFACE && opcode != JVM_INVOKEDYNAMIC) return;
    const uint8_t *extra = verifier->code->bytes + verifier->instruction.pc + 3;
    unsigned count = opcode == JVM_INVOKEDYNAMIC ? 0 : 1 + descriptor_parameter_slots(constant->member.descriptor);
    if (extra[0] != count || extra[1] != 0) verifier_fail(verifier, "its last two bytes are wrong");
}

static void check_creation(Verifier *verifier) {
    const Constant *class = operand(verifier, TAG(CLASS));
    if (!class) return;
    int32_t dimensions = (int32_t)strspn(class->text, "[");
    const Decoded *instruction = &verifier->instruction;
    bool fits = instruction->opcode == JVM_NEW         ? dimensions == 0
                : instruction->opcode == JVM_ANEWARRAY ? dimensions < MOST_DIMENSIONS
                                                       : instruction->immediate && instruction->immediate <= dimensions;
    if (!fits) verifier_fail(verifier, "it cannot create %s", class->text);
}

static void check_keys_ascend(Verifier *verifier) {
    const Decoded *instruction = &verifier->instruction;
    for (uint32_t i = 1; i < instruction->case_count; i++)
        if (instruction_case(verifier->code, instruction, i - 1).key >=
            instruction_case(verifier->code, instruction, i).key)
            verifier_fail(verifier, "its keys are not in order");
}

void verify_operands(Verifier *verifier) {
    switch (verifier->instruction.opcode) {
    case JVM_LDC:
    case JVM_LDC2_W: check_load_constant(verifier); break;
    case JVM_ILOAD ... JVM_ALOAD:
    case JVM_ISTORE ... JVM_ASTORE:
    case JVM_IINC:
    case JVM_RET: check_local(verifier); break;
    case JVM_JSR:
        if (verifier->file->major_version >= FIRST_VERSION_WITHOUT_SUBROUTINES)
            verifier_fail(verifier, "class files since Java 7 have no subroutines");
        break;
    case JVM_LOOKUPSWITCH: check_keys_ascend(verifier); break;
    case JVM_GETSTATIC ... JVM_PUTFIELD: operand(verifier, TAG(FIELD)); break;
    case JVM_INVOKEVIRTUAL: check_call(verifier, TAG(METHOD)); break;
    case JVM_INVOKESPECIAL:
    case JVM_INVOKESTATIC: check_call(verifier, TAG(METHOD) | TAG(INTERFACE_METHOD)); break;
    case JVM_INVOKEINTERFACE: check_call(verifier, TAG(INTERFACE_METHOD)); break;
    case JVM_INVOKEDYNAMIC: check_call(verifier, TAG(INVOKE_DYNAMIC)); break;
    case JVM_NEW:
    case JVM_ANEWARRAY:
    case JVM_MULTIANEWARRAY: check_creation(verifier); break;
    case JVM_CHECKCAST:
    case JVM_INSTANCEOF: operand(verifier, TAG(CLASS)); break;
    case JVM_NEWARRAY:
        if (!newarray_letter(verifier->instruction.index)) verifier_fail(verifier, "its element type is unknown");
        break;
    default: break;
    }
}
