/* What each instruction takes from the frame and leaves in it. Its operands have been checked by now. */
#include "vm/classfile/descriptor.h"
#include "vm/classfile/verifier.h"

static SlotType *stack_of(const Verifier *verifier) {
    return verifier->state->slots + verifier->code->max_locals;
}

static const Constant *operand(const Verifier *verifier) {
    return &verifier->file->constants[verifier->instruction.index];
}

static void mismatch(Verifier *verifier, const char *needed, SlotType found) {
    verifier_fail(verifier, "it needs %s and finds %s", needed, type_name(verifier, found));
}

void verifier_push(Verifier *verifier, SlotType type) {
    TypeState *state = verifier->state;
    if (state->depth + 1 + slot_is_wide(type) > verifier->code->max_stack) {
        verifier_fail(verifier, "the operand stack overflows");
        return;
    }
    stack_of(verifier)[state->depth++] = type;
    if (slot_is_wide(type)) stack_of(verifier)[state->depth++] = SLOT_SECOND_HALF;
}

/* A whole value, of one slot or two. */
static SlotType pop(Verifier *verifier) {
    TypeState *state = verifier->state;
    if (state->depth && stack_of(verifier)[state->depth - 1] == SLOT_SECOND_HALF) state->depth--;
    if (state->depth) return stack_of(verifier)[--state->depth];
    verifier_fail(verifier, "the operand stack is empty");
    return SLOT_UNUSABLE;
}

static SlotType pop_as(Verifier *verifier, SlotType needed) {
    SlotType found = pop(verifier);
    if (!type_is_assignable(verifier, found, needed)) mismatch(verifier, type_name(verifier, needed), found);
    return found;
}

static bool is_reference(SlotType type) {
    return type == SLOT_NULL || type == SLOT_UNCONSTRUCTED_THIS || type >= SLOT_UNCONSTRUCTED;
}

static SlotType type_of_letter(Verifier *verifier, const char *letter) {
    return type_of_descriptor(verifier, *letter == 'A' ? "Ljava/lang/Object;" : letter);
}

static void apply_listed_effect(Verifier *verifier) {
    const char *effect = opcode_effect(verifier->instruction.opcode);
    const char *arrow = strchr(effect, '>');
    for (const char *letter = arrow; letter > effect;) pop_as(verifier, type_of_letter(verifier, --letter));
    if (arrow[1]) verifier_push(verifier, type_of_letter(verifier, arrow + 1));
}

void verifier_store(Verifier *verifier, uint32_t slot, SlotType type) {
    SlotType *locals = verifier->state->slots;
    if (slot + 1 + slot_is_wide(type) > verifier->code->max_locals) {
        verifier_fail(verifier, "there is no room for local variable %u", slot);
        return;
    }
    if (slot > 0 && slot_is_wide(locals[slot - 1])) locals[slot - 1] = SLOT_UNUSABLE;
    locals[slot] = type;
    if (slot_is_wide(type)) locals[slot + 1] = SLOT_SECOND_HALF;
}

static SlotType read_local(Verifier *verifier, const char *letter) {
    SlotType found = verifier->state->slots[verifier->instruction.index];
    if (*letter == 'A' ? !is_reference(found) : found != type_of_letter(verifier, letter))
        mismatch(verifier, *letter == 'A' ? "a reference" : type_name(verifier, type_of_letter(verifier, letter)),
                 found);
    return found;
}

static void store_reference(Verifier *verifier) {
    SlotType type = pop(verifier);
    if (!is_reference(type) && slot_kind(type) != SLOT_RETURN_ADDRESS) mismatch(verifier, "a reference", type);
    if (slot_kind(type) == SLOT_UNCONSTRUCTED &&
        code_creates_placeholder(verifier->file, verifier->code, type & SLOT_NUMBER_MASK)) {
        const LocalVariable *declared = code_declared_free(verifier->file, verifier->code, type & SLOT_NUMBER_MASK);
        if (declared)
            type = type_of_descriptor(verifier, declared->descriptor);
        else
            verifier_fail(verifier, "the type of this free variable is not in the LocalVariableTable");
    }
    verifier_store(verifier, verifier->instruction.index, type);
}

/* Pops an array whose elements' descriptor begins with one of `letters`, and returns the type of an element. */
static SlotType pop_array(Verifier *verifier, const char *letters) {
    SlotType array = pop(verifier);
    const char *name = type_name(verifier, array);
    if (*name == '[' && strchr(letters, name[1])) return type_of_descriptor(verifier, name + 1);
    if (array != SLOT_NULL) mismatch(verifier, "an array of its own kind", array);
    return *letters == 'L' ? SLOT_NULL : type_of_descriptor(verifier, letters);
}

/* In the order of the opcodes that load and store elements. */
static const char *const ELEMENT_LETTERS[] = {"I", "J", "F", "D", "L[", "BZ", "C", "S"};

static void shuffle(Verifier *verifier) {
    StackShuffle shape = opcode_shuffle(verifier->instruction.opcode);
    TypeState *state = verifier->state;
    size_t count = strlen(shape.result);
    if (state->depth < shape.taken || state->depth - shape.taken + count > verifier->code->max_stack) {
        verifier_fail(verifier, "the operand stack %s", state->depth < shape.taken ? "is empty" : "overflows");
        return;
    }
    SlotType *base = stack_of(verifier) + state->depth - shape.taken;
    SlotType taken[4];
    memcpy(taken, base, shape.taken * sizeof *base);
    if (taken[0] == SLOT_SECOND_HALF || taken[shape.taken - shape.top] == SLOT_SECOND_HALF)
        verifier_fail(verifier, "it splits a long or a double");
    for (size_t i = 0; i < count; i++) base[i] = taken[shape.result[i] - '0'];
    state->depth += count - shape.taken;
}

static void access_field(Verifier *verifier) {
    uint8_t opcode = verifier->instruction.opcode;
    const Constant *field = operand(verifier);
    SlotType type = type_of_descriptor(verifier, field->member.descriptor);
    bool is_write = opcode == JVM_PUTSTATIC || opcode == JVM_PUTFIELD;
    if (is_write) pop_as(verifier, type);
    if (opcode >= JVM_GETFIELD) {
        SlotType object = pop(verifier);
        /* A constructor may set its own fields before it calls the superclass's. */
        if (is_write && object == SLOT_UNCONSTRUCTED_THIS) object = type_named(verifier, verifier->file->name);
        if (!type_is_assignable(verifier, object, type_named(verifier, field->member.owner)))
            mismatch(verifier, field->member.owner, object);
    }
    if (!is_write) verifier_push(verifier, type);
}

static void pop_arguments(Verifier *verifier, const char *descriptor) {
    const char *parameters[UINT8_MAX];
    unsigned count = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) parameters[count++] = type;
    while (count--) pop_as(verifier, type_of_descriptor(verifier, parameters[count]));
}

static void replace_everywhere(Verifier *verifier, SlotType old, SlotType new) {
    uint32_t count = verifier->code->max_locals + verifier->state->depth;
    verifier_spend(verifier, count / 8);
    for (uint32_t i = 0; i < count; i++)
        if (verifier->state->slots[i] == old) verifier->state->slots[i] = new;
}

static void construct(Verifier *verifier, const char *owner) {
    const ClassFile *file = verifier->file;
    SlotType object = pop(verifier);
    const char *class = file->name;
    if (slot_kind(object) == SLOT_UNCONSTRUCTED) {
        Decoded creation;
        instruction_decode(verifier->code, object & SLOT_NUMBER_MASK, &creation);
        class = file->constants[creation.index].text;
    } else if (object != SLOT_UNCONSTRUCTED_THIS) {
        mismatch(verifier, "an unconstructed object", object);
    } else if (file->super_name && !strcmp(owner, file->super_name)) {
        owner = class;
    }
    if (strcmp(owner, class) != 0) verifier_fail(verifier, "a constructor of %s cannot make a %s", owner, class);
    replace_everywhere(verifier, object, type_named(verifier, class));
}

static void pop_receiver(Verifier *verifier, const Constant *method) {
    SlotType owner = type_named(verifier, method->member.owner);
    if (verifier->instruction.opcode != JVM_INVOKESPECIAL) {
        pop_as(verifier, owner);
        return;
    }
    SlotType own = type_named(verifier, verifier->file->name);
    pop_as(verifier, own);
    if (!type_is_assignable(verifier, own, owner)) verifier_fail(verifier, "%s is no supertype", method->member.owner);
}

static void call(Verifier *verifier) {
    uint8_t opcode = verifier->instruction.opcode;
    const Constant *method = operand(verifier);
    pop_arguments(verifier, method->member.descriptor);
    if (*method->member.name == '<')
        construct(verifier, method->member.owner);
    else if (opcode != JVM_INVOKESTATIC && opcode != JVM_INVOKEDYNAMIC)
        pop_receiver(verifier, method);
    const char *result = descriptor_result(method->member.descriptor);
    if (*result != 'V') verifier_push(verifier, type_of_descriptor(verifier, result));
}

static void leave(Verifier *verifier) {
    const char *result = descriptor_result(verifier->method->descriptor);
    int letter = descriptor_is_reference(*result) ? 'A' : strchr("ZBCS", *result) ? 'I' : *result;
    if ("IJFDAV"[verifier->instruction.opcode - JVM_IRETURN] != letter)
        verifier_fail(verifier, "the method returns another type");
    else if (letter != 'V')
        pop_as(verifier, type_of_descriptor(verifier, result));
    if (verifier->code->max_locals && verifier->state->slots[0] == SLOT_UNCONSTRUCTED_THIS)
        verifier_fail(verifier, "no other constructor has been called");
}

static void create_array(Verifier *verifier) {
    const Decoded *instruction = &verifier->instruction;
    for (int i = instruction->opcode == JVM_MULTIANEWARRAY ? instruction->immediate : 1; i > 0; i--)
        pop_as(verifier, SLOT_INT);
    SlotType type = instruction->opcode == JVM_NEWARRAY
                        ? type_named(verifier, (char[]){'[', newarray_letter(instruction->index), '\0'})
                        : type_named(verifier, operand(verifier)->text);
    verifier_push(verifier, instruction->opcode == JVM_ANEWARRAY ? type_array_of(verifier, type) : type);
}

void verify_effect(Verifier *verifier) {
    const Decoded *instruction = &verifier->instruction;
    const char *effect = opcode_effect(instruction->opcode);
    switch (instruction->opcode) {
    case JVM_ACONST_NULL: verifier_push(verifier, SLOT_NULL); break;
    case JVM_LDC:
    case JVM_LDC2_W:
        verifier_push(verifier, type_of_descriptor(verifier, constant_descriptor(operand(verifier))));
        break;
    case JVM_ILOAD ... JVM_ALOAD: verifier_push(verifier, read_local(verifier, effect + 1)); break;
    case JVM_ISTORE ... JVM_DSTORE:
        verifier_store(verifier, instruction->index, pop_as(verifier, type_of_letter(verifier, effect)));
        break;
    case JVM_ASTORE: store_reference(verifier); break;
    case JVM_IINC: read_local(verifier, "I"); break;
    case JVM_IALOAD ... JVM_SALOAD:
        pop_as(verifier, SLOT_INT);
        verifier_push(verifier, pop_array(verifier, ELEMENT_LETTERS[instruction->opcode - JVM_IALOAD]));
        break;
    case JVM_IASTORE ... JVM_SASTORE:
        pop_as(verifier, type_of_letter(verifier, effect + 2));
        pop_as(verifier, SLOT_INT);
        pop_array(verifier, ELEMENT_LETTERS[instruction->opcode - JVM_IASTORE]);
        break;
    case JVM_POP ... JVM_SWAP: shuffle(verifier); break;
    case JVM_JSR: verifier_push(verifier, SLOT_RETURN_ADDRESS + instruction->pc + instruction->length); break;
    case JVM_RET: break;
    case JVM_IRETURN ... JVM_RETURN: leave(verifier); break;
    case JVM_GETSTATIC ... JVM_PUTFIELD: access_field(verifier); break;
    case JVM_INVOKEVIRTUAL ... JVM_INVOKEDYNAMIC: call(verifier); break;
    case JVM_NEW: verifier_push(verifier, SLOT_UNCONSTRUCTED + instruction->pc); break;
    case JVM_NEWARRAY:
    case JVM_ANEWARRAY:
    case JVM_MULTIANEWARRAY: create_array(verifier); break;
    case JVM_ARRAYLENGTH:
        pop_array(verifier, "IJFDBZCSL[");
        verifier_push(verifier, SLOT_INT);
        break;
    case JVM_ATHROW: pop_as(verifier, type_named(verifier, "java/lang/Throwable")); break;
    case JVM_CHECKCAST:
        pop_as(verifier, type_of_letter(verifier, "A"));
        verifier_push(verifier, type_named(verifier, operand(verifier)->text));
        break;
    default: apply_listed_effect(verifier);
    }
}
