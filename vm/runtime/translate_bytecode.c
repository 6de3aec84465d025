/* Translating the instructions that do not jump. */
#include "vm/classfile/descriptor.h"
#include "vm/runtime/translator.h"

/* The JVM orders most families int, long, float, double, reference. */
static uint32_t family_width(unsigned member) {
    return member == 1 || member == 3 ? 2 : 1;
}

static const Constant *called_static(const Translator *translator, const Decoded *bytecode, const char *owner) {
    if (bytecode->opcode != JVM_INVOKESTATIC) return NULL;
    const Constant *constant = &translator->constants[bytecode->index];
    return strcmp(constant->member.owner, owner) == 0 ? constant : NULL;
}

bool calls_fail(const Translator *translator, const Decoded *bytecode) {
    const Constant *called = called_static(translator, bytecode, "de/wwu/muli/Muli");
    return called && strcmp(called->member.name, "fail") == 0 && strncmp(called->member.descriptor, "()L", 3) == 0;
}

/* The bytecode after this one, if nothing else leads to it. */
static bool sole_successor(const Translator *translator, const Decoded *bytecode, Decoded *next) {
    uint32_t pc = bytecode->pc + bytecode->length;
    return pc < translator->code->length && !translator->positions[pc].is_target &&
           instruction_decode(translator->code, pc, next);
}

static Instruction *emit_free(Translator *translator, const char *name, char letter) {
    Instruction *instruction = emit_operation(&translator->emitter, OP_FREE, 0, letter_type(letter));
    instruction->data = variable_name(translator->vm, name);
    return instruction;
}

/* `ldc "x"; invokestatic Free.newInt` is one declaration. */
static bool translate_declaration(Translator *translator, const Decoded *bytecode, uint32_t *next_pc) {
    const Constant *name = &translator->constants[bytecode->index];
    Decoded next;
    if (name->tag != CONSTANT_STRING || !sole_successor(translator, bytecode, &next)) return false;
    const Constant *called = called_static(translator, &next, "de/wwu/muli/freevar/Free");
    if (!called || strncmp(called->member.descriptor, "(Ljava/lang/String;)", 20) != 0) return false;
    char letter = *descriptor_result(called->member.descriptor);
    if (descriptor_is_reference(letter) || letter == 'V') return false;
    emit_producing(&translator->emitter, OP_FREE, 0, letter_type(letter), descriptor_slots(letter))->data =
        variable_name(translator->vm, name->text);
    *next_pc = next.pc + next.length;
    return true;
}

static void declare_legacy_local(Translator *translator, const LocalVariable *local, uint32_t slot) {
    const Method *method = translator->method;
    if (!local) {
        vm_fatal(translator->vm, "%s.%s does not say what type the free variable in slot %u has; compile it with -g",
                 class_java_name(method->owner), method->name, slot);
        return;
    }
    release_locals(&translator->emitter, slot, descriptor_slots(local->descriptor[0]));
    bool is_part = descriptor_is_reference(local->descriptor[0]);
    Instruction *instruction = is_part ? emit_operation(&translator->emitter, OP_FREE_PART, 0, 0)
                                       : emit_free(translator, local->name, local->descriptor[0]);
    if (is_part) instruction->data = (void *)local;
    instruction->c = (uint16_t)slot;
}

/* The original implementation's `new FreeVariablePlaceholder; astore slot`. */
static bool is_placeholder(const Translator *translator, const Decoded *bytecode, Decoded *store) {
    return code_creates_placeholder(translator->method->owner->file, translator->code, bytecode->pc) &&
           sole_successor(translator, bytecode, store) && store->opcode == JVM_ASTORE;
}

static bool has_placeholder(const Translator *translator, uint32_t slot) {
    Decoded bytecode, store;
    for (uint32_t pc = 0; pc < translator->code->length && instruction_decode(translator->code, pc, &bytecode);
         pc += bytecode.length) {
        if (is_placeholder(translator, &bytecode, &store) && store.index == slot) return true;
    }
    return false;
}

void translate_free_on_entry(Translator *translator) {
    const MethodInfo *info = translator->method->info;
    for (uint32_t i = 0; info && i < info->free_variable_count; i++) {
        const FreeVariable *variable = &info->free_variables[i];
        if (!has_placeholder(translator, variable->slot))
            declare_legacy_local(translator, method_free_local(info, i), variable->slot);
    }
}

void find_part_slots(Translator *translator) {
    const Method *method = translator->method;
    if (method->owner->origin != ORIGIN_PROGRAM) return;
    bool *slots = translator->part_slots = memory_allocate(translator->code->max_locals + 1U);
    if (method->takes_parts) memset(slots, true, method->argument_slots);
    for (uint32_t i = 0; method->info && i < method->info->free_variable_count; i++)
        slots[method->info->free_variables[i].slot] = true;
    Decoded bytecode, store;
    for (uint32_t pc = 0; pc < translator->code->length && instruction_decode(translator->code, pc, &bytecode);
         pc += bytecode.length) {
        bool declares = is_placeholder(translator, &bytecode, &store) ||
                        (bytecode.opcode == JVM_INVOKESTATIC &&
                         code_stores_free_reference(method->owner->file, translator->code, pc, &store));
        if (declares && store.opcode == JVM_ASTORE) slots[store.index] = true;
    }
}

/* A constructor that only stores its argument leaves it unmade. */
static void translate_load_part(Translator *translator, const Decoded *bytecode) {
    Decoded next;
    bool is_stored = translator->method->takes_parts && sole_successor(translator, bytecode, &next) &&
                     next.opcode == JVM_PUTFIELD &&
                     strcmp(translator->constants[next.index].member.owner, translator->method->owner->name) == 0 &&
                     strcmp(translator->method->name, "<init>") == 0;
    if (!is_stored) emit_operation(&translator->emitter, OP_LOAD_PART, 0, 0)->c = (uint16_t)bytecode->index;
}

static void translate_call(Translator *translator, const Decoded *bytecode, uint32_t arguments, uint32_t width) {
    Emitter *emitter = &translator->emitter;
    uint32_t first = pop_in_place(emitter, arguments);
    Operation operation = calls_fail(translator, bytecode) ? OP_FAIL : OP_RESOLVE;
    emit_producing(emitter, operation, first, width, width)->index = bytecode->index;
    if (translator->has_hooks && bytecode->opcode >= JVM_INVOKEVIRTUAL)
        emit_operation(emitter, OP_HOOK, HOOK_AFTER_CALL, 0);
}

static void translate_invoke(Translator *translator, const Decoded *bytecode) {
    const char *descriptor = translator->constants[bytecode->index].member.descriptor;
    bool has_receiver = bytecode->opcode != JVM_INVOKESTATIC && bytecode->opcode != JVM_INVOKEDYNAMIC;
    const Constant *called = &translator->constants[bytecode->index];
    if (bytecode->opcode == JVM_INVOKESPECIAL && strcmp(called->member.owner, "java/lang/Object") == 0 &&
        strcmp(called->member.name, "<init>") == 0 && strcmp(descriptor, "()V") == 0) {
        translator->emitter.depth--;
        translator->emitter.produced = 0;
        return;
    }
    translate_call(translator, bytecode, descriptor_parameter_slots(descriptor) + has_receiver,
                   descriptor_slots(*descriptor_result(descriptor)));
}

static void translate_constant(Translator *translator, const Decoded *bytecode) {
    const Constant *constant = &translator->constants[bytecode->index];
    switch (constant->tag) {
    case CONSTANT_INTEGER:
    case CONSTANT_FLOAT: push_constant(&translator->emitter, int_value((int32_t)constant->bits), 1); break;
    case CONSTANT_LONG:
    case CONSTANT_DOUBLE: push_constant(&translator->emitter, long_value(constant->bits), 2); break;
    case CONSTANT_DYNAMIC:
        translate_call(translator, bytecode, 0, descriptor_slots(constant->member.descriptor[0]));
        break;
    default: translate_call(translator, bytecode, 0, 1); break;
    }
}

static void translate_literal(Emitter *emitter, const Decoded *bytecode) {
    uint8_t opcode = bytecode->opcode;
    if (opcode == JVM_ACONST_NULL)
        push_constant(emitter, NOTHING, 1);
    else if (opcode <= JVM_ICONST_5)
        push_constant(emitter, int_value(opcode - JVM_ICONST_0), 1);
    else if (opcode <= JVM_LCONST_1)
        push_constant(emitter, long_value(opcode - JVM_LCONST_0), 2);
    else if (opcode <= JVM_FCONST_2)
        push_constant(emitter, float_value((float)(opcode - JVM_FCONST_0)), 1);
    else if (opcode <= JVM_DCONST_1)
        push_constant(emitter, double_value(opcode - JVM_DCONST_0), 2);
    else
        push_constant(emitter, int_value(bytecode->immediate), 1);
}

static Operation with_constant(Operation operation, int64_t constant) {
    static const uint8_t variants[OP_NONE] = {
        [OP_IADD] = OP_IADD_K, [OP_ISUB] = OP_ISUB_K, [OP_IMUL] = OP_IMUL_K,   [OP_IDIV] = OP_IDIV_K,
        [OP_IREM] = OP_IREM_K, [OP_ISHL] = OP_ISHL_K, [OP_ISHR] = OP_ISHR_K,   [OP_IUSHR] = OP_IUSHR_K,
        [OP_IAND] = OP_IAND_K, [OP_IOR] = OP_IOR_K,   [OP_IXOR] = OP_IXOR_K,   [OP_LADD] = OP_LADD_K,
        [OP_LSUB] = OP_LSUB_K, [OP_LMUL] = OP_LMUL_K, [OP_LDIV] = OP_LDIV_K,   [OP_LREM] = OP_LREM_K,
        [OP_LSHL] = OP_LSHL_K, [OP_LSHR] = OP_LSHR_K, [OP_LUSHR] = OP_LUSHR_K, [OP_LAND] = OP_LAND_K,
        [OP_LOR] = OP_LOR_K,   [OP_LXOR] = OP_LXOR_K, [OP_LCMP] = OP_LCMP_K};
    bool divides = operation >= OP_IDIV && operation <= OP_DREM;
    return !variants[operation] || (divides && (constant == 0 || constant == -1)) ? OP_NONE : variants[operation];
}

static void translate_arithmetic(Emitter *emitter, uint8_t opcode) {
    const char *effect = opcode_effect(opcode);
    Operation operation = OP_IADD + (opcode - JVM_IADD);
    uint32_t left_width = descriptor_slots(effect[0]), width = descriptor_slots(strchr(effect, '>')[1]);
    if (effect[1] == '>') {
        emit_producing(emitter, operation, pop_slot(emitter, left_width), 0, width);
        return;
    }
    uint32_t right_width = descriptor_slots(effect[1]);
    Value value;
    bool is_constant = top_is_constant(emitter, right_width, &value);
    int64_t constant = right_width == 2 ? value.second.as_long : value.first.as_int;
    if (is_constant && with_constant(operation, constant) != OP_NONE) {
        emitter->depth -= right_width;
        emit_producing(emitter, with_constant(operation, constant), pop_slot(emitter, left_width), 0, width)->constant =
            left_width == 2 ? (Slot){.as_long = constant} : value.first;
        return;
    }
    uint32_t right = pop_slot(emitter, right_width);
    emit_producing(emitter, operation, pop_slot(emitter, left_width), right, width);
}

static void translate_increment(Emitter *emitter, const Decoded *bytecode) {
    release_locals(emitter, bytecode->index, 1);
    Instruction *instruction = emit_operation(emitter, OP_IADD_K, bytecode->index, 0);
    instruction->c = instruction->a;
    instruction->constant = int_slot(bytecode->immediate);
}

static void translate_array_access(Emitter *emitter, uint8_t opcode) {
    static const Operation loads[] = {OP_LOAD_32,        OP_LOAD_64, OP_LOAD_32,   OP_LOAD_64,
                                      OP_LOAD_REFERENCE, OP_LOAD_8,  OP_LOAD_CHAR, OP_LOAD_SHORT};
    static const Operation stores[] = {OP_STORE_32,        OP_STORE_64, OP_STORE_32, OP_STORE_64,
                                       OP_STORE_REFERENCE, OP_STORE_8,  OP_STORE_16, OP_STORE_16};
    bool is_load = opcode <= JVM_SALOAD;
    unsigned member = opcode - (is_load ? JVM_IALOAD : JVM_IASTORE);
    uint32_t value = is_load ? 0 : pop_slot(emitter, family_width(member));
    uint32_t index = pop_slot(emitter, 1), array = pop_slot(emitter, 1);
    if (is_load)
        emit_producing(emitter, loads[member], array, index, family_width(member));
    else
        emit_operation(emitter, stores[member], array, index)->c = (uint16_t)value;
}

static void translate_field(Translator *translator, const Decoded *bytecode) {
    Emitter *emitter = &translator->emitter;
    uint32_t width = descriptor_slots(translator->constants[bytecode->index].member.descriptor[0]);
    bool puts = bytecode->opcode == JVM_PUTSTATIC || bytecode->opcode == JVM_PUTFIELD;
    uint32_t value = puts ? pop_slot(emitter, width) : 0;
    uint32_t object = bytecode->opcode >= JVM_GETFIELD ? pop_slot(emitter, 1) : 0;
    (puts ? emit_operation(emitter, OP_RESOLVE, object, value) : emit_producing(emitter, OP_RESOLVE, object, 0, width))
        ->index = bytecode->index;
}

static void translate_new_array(Translator *translator, const Decoded *bytecode) {
    enum { FIRST_ARRAY_TYPE = 4 };
    Emitter *emitter = &translator->emitter;
    uint32_t dimensions = bytecode->opcode == JVM_MULTIANEWARRAY ? (uint32_t)bytecode->immediate : 1;
    uint32_t sizes = pop_in_place(emitter, dimensions);
    if (bytecode->opcode == JVM_NEWARRAY)
        emit_producing(emitter, OP_NEW_ARRAY, sizes, 1, 1)->class =
            translator->vm->known.primitive_arrays[letter_type("ZCFDBSIJ"[bytecode->index - FIRST_ARRAY_TYPE])];
    else
        emit_producing(emitter, OP_RESOLVE, sizes, dimensions, 1)->index = bytecode->index;
}

static void translate_stack_operation(Emitter *emitter, uint8_t opcode) {
    if (opcode <= JVM_POP2) {
        emitter->depth -= 1U + opcode - JVM_POP;
        emitter->produced = 0;
    } else if (opcode == JVM_SWAP) {
        operands_swap(emitter);
    } else {
        operands_duplicate(emitter, 1U + (opcode - JVM_DUP) / 3, (opcode - JVM_DUP) % 3);
    }
}

static void translate_other(Translator *translator, const Decoded *bytecode) {
    Emitter *emitter = &translator->emitter;
    switch (bytecode->opcode) {
    case JVM_LDC:
    case JVM_LDC2_W: translate_constant(translator, bytecode); break;
    case JVM_IINC: translate_increment(emitter, bytecode); break;
    case JVM_NEW: emit_producing(emitter, OP_RESOLVE, 0, 0, 1)->index = bytecode->index; break;
    case JVM_NEWARRAY:
    case JVM_ANEWARRAY:
    case JVM_MULTIANEWARRAY: translate_new_array(translator, bytecode); break;
    case JVM_ARRAYLENGTH: emit_producing(emitter, OP_ARRAY_LENGTH, pop_slot(emitter, 1), 0, 1); break;
    case JVM_CHECKCAST:
    case JVM_INSTANCEOF:
        emit_producing(emitter, OP_RESOLVE, pop_slot(emitter, 1), 0, 1)->index = bytecode->index;
        break;
    /* There is one thread, so a monitor is always free. */
    case JVM_MONITORENTER:
    case JVM_MONITOREXIT: emit_operation(emitter, OP_NULL_CHECK, pop_slot(emitter, 1), 0); break;
    default: break;
    }
}

static bool within(uint8_t opcode, JvmOpcode first, JvmOpcode last) {
    return opcode >= first && opcode <= last;
}

uint32_t translate_straight(Translator *translator, const Decoded *bytecode) {
    Emitter *emitter = &translator->emitter;
    uint8_t opcode = bytecode->opcode;
    uint32_t next_pc = bytecode->pc + bytecode->length;
    Decoded store;
    if (opcode == JVM_LDC && translate_declaration(translator, bytecode, &next_pc)) return next_pc;
    if (is_placeholder(translator, bytecode, &store)) {
        next_pc += store.length;
        declare_legacy_local(translator,
                             code_declared_free(translator->method->owner->file, translator->code, bytecode->pc),
                             store.index);
    } else if (within(opcode, JVM_ACONST_NULL, JVM_SIPUSH)) {
        translate_literal(emitter, bytecode);
    } else if (within(opcode, JVM_ILOAD, JVM_ALOAD)) {
        if (opcode == JVM_ALOAD && translator->part_slots && translator->part_slots[bytecode->index])
            translate_load_part(translator, bytecode);
        push_local(emitter, bytecode->index, family_width(opcode - JVM_ILOAD));
    } else if (within(opcode, JVM_ISTORE, JVM_ASTORE)) {
        pop_into_local(emitter, bytecode->index, family_width(opcode - JVM_ISTORE));
    } else if (within(opcode, JVM_IALOAD, JVM_SALOAD) || within(opcode, JVM_IASTORE, JVM_SASTORE)) {
        translate_array_access(emitter, opcode);
    } else if (within(opcode, JVM_POP, JVM_SWAP)) {
        translate_stack_operation(emitter, opcode);
    } else if (within(opcode, JVM_IADD, JVM_DCMPG) && opcode != JVM_IINC) {
        translate_arithmetic(emitter, opcode);
    } else if (within(opcode, JVM_GETSTATIC, JVM_PUTFIELD)) {
        translate_field(translator, bytecode);
    } else if (within(opcode, JVM_INVOKEVIRTUAL, JVM_INVOKEDYNAMIC)) {
        translate_invoke(translator, bytecode);
    } else {
        translate_other(translator, bytecode);
    }
    return next_pc;
}
