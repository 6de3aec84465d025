#include "vm/natives/invoke/builder.h"

#include "base/arena.h"
#include "vm/classfile/bytes.h"

enum { GENERATED_VERSION = 61 };

const char *type_descriptor(const char *type) {
    return gc_string(type, (size_t)(descriptor_skip(type) - type));
}

const char *type_class_name(const char *type) {
    return *type == 'L' ? gc_string(type + 1, strcspn(type + 1, ";")) : type_descriptor(type);
}

const char *type_from_name(const char *name) {
    return *name == '[' ? name : gc_format("L%s;", name);
}

const char *type_from_class(const Class *class) {
    return descriptor_is_reference(class->letter) ? type_from_name(class->name) : gc_string(&class->letter, 1);
}

static const char *keep(Builder *builder, const char *text) {
    return text ? arena_copy(builder->file->arena, text, strlen(text)) : NULL;
}

Builder builder_begin(Vm *vm, const char *stem, const char *super_name) {
    Builder builder = {vm, classfile_new()};
    builder.file->major_version = GENERATED_VERSION;
    builder.file->access = ACC_SYNTHETIC;
    builder.file->name = keep(&builder, gc_format("%s$%zu", stem, vm->classes.count));
    builder.file->super_name = keep(&builder, super_name);
    VECTOR_PUSH(&builder.constants, (Constant){0});
    return builder;
}

void builder_reject(Builder *builder, const char *problem) {
    if (!builder->problem) builder->problem = problem;
}

void builder_lacks(Builder *builder, const char *problem) {
    builder->is_lacking |= !builder->problem;
    builder_reject(builder, problem);
}

void builder_interface(Builder *builder, const char *name) {
    VECTOR_EACH (known, &builder->interfaces) {
        if (!strcmp(*known, name)) return;
    }
    VECTOR_PUSH(&builder->interfaces, keep(builder, name));
}

void builder_field(Builder *builder, uint16_t access, const char *name, const char *type) {
    VECTOR_PUSH(&builder->fields, (FieldInfo){keep(builder, name), keep(builder, type_descriptor(type)), access});
}

static void end_method(Builder *builder) {
    if (!builder->code) return;
    if (builder->bytes.length > UINT16_MAX) builder_lacks(builder, "it needs more code than a method can have");
    builder->code->bytes = arena_copy(builder->file->arena, builder->bytes.data, builder->bytes.length);
    builder->code->length = (uint32_t)builder->bytes.length;
    buffer_truncate(&builder->bytes, 0);
}

void builder_method(Builder *builder, uint16_t access, const char *name, const char *descriptor) {
    end_method(builder);
    builder->depth = 0;
    builder->code = access & ACC_ABSTRACT ? NULL : ARENA_ARRAY(builder->file->arena, Code, 1);
    if (builder->code) builder->code->max_locals = descriptor_parameter_slots(descriptor) + !(access & ACC_STATIC);
    VECTOR_PUSH(&builder->methods, (MethodInfo){keep(builder, name), keep(builder, descriptor), access, builder->code});
}

#define MOVE_TABLE(file, table, count_field, vector)                                                                   \
    ((file)->table = arena_copy((file)->arena, (vector)->items, (vector)->count * sizeof *(vector)->items),            \
     (file)->count_field = (uint32_t)(vector)->count, VECTOR_FREE(vector))

Class *builder_define(Builder *builder, const char *error_class) {
    end_method(builder);
    buffer_free(&builder->bytes);
    ClassFile *file = builder->file;
    if (builder->constants.count > UINT16_MAX) builder_lacks(builder, "it needs more constants than a class can have");
    MOVE_TABLE(file, constants, constant_count, &builder->constants);
    MOVE_TABLE(file, interfaces, interface_count, &builder->interfaces);
    MOVE_TABLE(file, fields, field_count, &builder->fields);
    MOVE_TABLE(file, methods, method_count, &builder->methods);
    if (builder->problem) {
        classfile_free(file);
        (builder->is_lacking ? throw_lacking : throw_new)(builder->vm, error_class, "%s", builder->problem);
        return NULL;
    }
    Class *class = class_define(builder->vm, file, ORIGIN_GENERATED);
    if (!class) return NULL;
    VECTOR_EACH (binding, &builder->bindings) class->resolved[binding->constant] = binding->method;
    return class;
}

Method *builder_define_method(Builder *builder, const char *error_class) {
    Class *class = builder_define(builder, error_class);
    return class ? &class->methods[0] : NULL;
}

static void put_byte(Builder *builder, uint32_t byte) {
    buffer_add_char(&builder->bytes, (char)byte);
}

static void put_u16(Builder *builder, uint32_t value) {
    put_byte(builder, value >> 8);
    put_byte(builder, value);
}

static void grow_stack(Builder *builder, int slots) {
    builder->depth += slots;
    if (builder->depth > builder->code->max_stack) builder->code->max_stack = (uint16_t)builder->depth;
}

void emit(Builder *builder, uint8_t opcode) {
    put_byte(builder, opcode);
    int growth = 0;
    int sign = -1;
    for (const char *letter = opcode_effect(opcode); *letter; letter++) {
        if (*letter == '>')
            sign = 1;
        else
            growth += sign * (int)descriptor_slots(*letter);
    }
    if (opcode >= JVM_POP && opcode <= JVM_SWAP)
        growth = (int)strlen(opcode_shuffle(opcode).result) - (int)opcode_shuffle(opcode).taken;
    grow_stack(builder, growth);
}

static void emit_with_constant(Builder *builder, uint8_t opcode, Constant constant) {
    if (constant.tag == CONSTANT_CLASS || constant.tag == CONSTANT_STRING || constant.tag == CONSTANT_METHOD_TYPE) {
        constant.text = keep(builder, constant.text);
    } else if (constant.tag > CONSTANT_STRING) {
        constant.member.owner = keep(builder, constant.member.owner);
        constant.member.name = keep(builder, constant.member.name);
        constant.member.descriptor = keep(builder, constant.member.descriptor);
    }
    emit(builder, opcode);
    put_u16(builder, (uint32_t)builder->constants.count);
    VECTOR_PUSH(&builder->constants, constant);
}

void emit_constant(Builder *builder, const Constant *constant) {
    bool is_wide = constant->tag == CONSTANT_LONG || constant->tag == CONSTANT_DOUBLE;
    emit_with_constant(builder, is_wide ? JVM_LDC2_W : JVM_LDC_W, *constant);
    grow_stack(builder, 1 + is_wide);
}

void emit_int(Builder *builder, int32_t value) {
    if (value != (int16_t)value) {
        emit_constant(builder, &(Constant){CONSTANT_INTEGER, .bits = value});
        return;
    }
    emit(builder, JVM_SIPUSH);
    put_u16(builder, (uint32_t)value);
}

void emit_string(Builder *builder, const char *text) {
    emit_constant(builder, &(Constant){CONSTANT_STRING, .text = text});
}

/* Opcodes come in the order int, long, float, double, reference, and for arrays go on with byte, char, short. */
static uint8_t typed_opcode(uint8_t int_opcode, const char *type) {
    bool is_element = int_opcode == JVM_IALOAD || int_opcode == JVM_IASTORE;
    const char *order = is_element ? "IJFDLBCS" : "IJFDL";
    const char *found = strchr(order, *type == '[' ? 'L' : *type == 'Z' ? 'B' : *type);
    return (uint8_t)(int_opcode + (found ? found - order : 0));
}

void emit_typed(Builder *builder, uint8_t int_opcode, const char *type) {
    emit(builder, typed_opcode(int_opcode, type));
}

static void emit_local(Builder *builder, uint8_t opcode, uint32_t slot) {
    if (slot > UINT8_MAX) put_byte(builder, JVM_WIDE);
    emit(builder, opcode);
    if (slot > UINT8_MAX) put_byte(builder, slot >> 8);
    put_byte(builder, slot);
}

void emit_load(Builder *builder, const char *type, uint32_t slot) {
    emit_local(builder, typed_opcode(JVM_ILOAD, type), slot);
}

void emit_own_arguments(Builder *builder, const char *descriptor) {
    emit(builder, JVM_ALOAD_0);
    uint32_t slot = 1;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        emit_load(builder, type, slot);
        slot += descriptor_slots(*type);
    }
}

uint32_t emit_store(Builder *builder, const char *type) {
    uint32_t slot = builder->code->max_locals;
    builder->code->max_locals += descriptor_slots(*type);
    emit_local(builder, typed_opcode(JVM_ISTORE, type), slot);
    return slot;
}

void emit_return(Builder *builder, const char *type) {
    emit(builder, *type == 'V' ? JVM_RETURN : typed_opcode(JVM_IRETURN, type));
}

void emit_class(Builder *builder, uint8_t opcode, const char *name) {
    emit_with_constant(builder, opcode, (Constant){CONSTANT_CLASS, .text = name});
}

void emit_member(Builder *builder, uint8_t opcode, const char *owner, const char *name, const char *descriptor) {
    bool is_field = opcode <= JVM_PUTFIELD;
    uint8_t tag = is_field                        ? CONSTANT_FIELD
                  : opcode == JVM_INVOKEINTERFACE ? CONSTANT_INTERFACE_METHOD
                                                  : CONSTANT_METHOD;
    emit_with_constant(builder, opcode,
                       (Constant){tag, .member = {owner ? owner : builder->file->name, name, descriptor}});

    bool is_write = opcode == JVM_PUTSTATIC || opcode == JVM_PUTFIELD;
    unsigned taken = is_field ? is_write * descriptor_slots(*descriptor) : descriptor_parameter_slots(descriptor);
    unsigned left = is_write ? 0 : descriptor_slots(is_field ? *descriptor : *descriptor_result(descriptor));
    if (opcode != JVM_GETSTATIC && opcode != JVM_PUTSTATIC && opcode != JVM_INVOKESTATIC) taken++;
    if (opcode == JVM_INVOKEINTERFACE) put_u16(builder, taken << 8);
    grow_stack(builder, (int)left - (int)taken);
}

void emit_native(Builder *builder, const char *name, const char *descriptor, Native function) {
    Method *method = native_define(builder->vm, name, gc_string(descriptor, strlen(descriptor)), function);
    GC_PUSH(&builder->bindings, (Binding){(uint32_t)builder->constants.count, method});
    emit_member(builder, JVM_INVOKESTATIC, NULL, name, descriptor);
}

void emit_jump(Builder *builder, uint8_t opcode, Label *label) {
    uint32_t pc = (uint32_t)builder->bytes.length;
    emit(builder, opcode);
    put_u16(builder, label->last_jump ? pc + 1 - label->last_jump : 0);
    label->last_jump = pc + 1;
}

void emit_label(Builder *builder, Label *label) {
    builder->depth = 0;
    while (label->last_jump) {
        uint8_t *operand = (uint8_t *)builder->bytes.data + label->last_jump;
        size_t offset = builder->bytes.length - (label->last_jump - 1);
        uint32_t back = big_u16(operand);
        label->last_jump = back ? label->last_jump - back : 0;
        if (offset > INT16_MAX) builder_lacks(builder, "it needs a longer jump than a method can have");
        operand[0] = (uint8_t)(offset >> 8);
        operand[1] = (uint8_t)offset;
    }
}
