/* Building a class in memory, one method after another. The result is not verified.
 * Jumps go forward only, and the operand stack is empty wherever one lands.
 * A `type` points at the start of a type in some descriptor, and need not end there. */
#pragma once

#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/runtime/native.h"

#define OBJECT_TYPE "Ljava/lang/Object;"
#define STRING_TYPE "Ljava/lang/String;"
#define CLASS_TYPE "Ljava/lang/Class;"

typedef struct Binding {
    uint32_t constant;
    Method *method;
} Binding;

typedef struct Builder {
    Vm *vm;
    ClassFile *file;
    VECTOR(Constant) constants;
    VECTOR(const char *) interfaces;
    VECTOR(FieldInfo) fields;
    VECTOR(MethodInfo) methods;
    VECTOR(Binding) bindings; /* on the collected heap */
    const char *problem;      /* the first reason why the class cannot be defined */
    bool is_lacking;
    /* Of the open method. */
    Code *code;
    Buffer bytes;
    int depth;
} Builder;

/* {0} is a label that nothing jumps to yet. */
typedef struct Label {
    uint32_t last_jump; /* one more than its pc; each jump holds the one before until the label is placed */
} Label;

/* The class is named `stem`, "$" and a number. */
Builder builder_begin(Vm *vm, const char *stem, const char *super_name);
void builder_interface(Builder *builder, const char *name);
void builder_field(Builder *builder, uint16_t access, const char *name, const char *type);
void builder_method(Builder *builder, uint16_t access, const char *name, const char *descriptor);
void builder_reject(Builder *builder, const char *problem);

/* The same for a problem that a JVM would not have. */
void builder_lacks(Builder *builder, const char *problem);

/* Ends the builder. If it was rejected, this throws `error_class`. NULL after throwing. */
Class *builder_define(Builder *builder, const char *error_class);

/* The same, but returns the first method. */
Method *builder_define_method(Builder *builder, const char *error_class);

/* An instruction without operands. */
void emit(Builder *builder, uint8_t opcode);
void emit_int(Builder *builder, int32_t value);
void emit_string(Builder *builder, const char *text);
/* Loads a copy of a constant that does not depend on a table of bootstrap methods. */
void emit_constant(Builder *builder, const Constant *constant);
void emit_load(Builder *builder, const char *type, uint32_t slot);
/* Loads the receiver and each parameter of an instance method with that descriptor. */
void emit_own_arguments(Builder *builder, const char *descriptor);
/* Stores into a new local, and returns its slot. */
uint32_t emit_store(Builder *builder, const char *type);
/* The member of the family that begins with `int_opcode` (JVM_IADD, JVM_IOR, JVM_IALOAD) for that type. */
void emit_typed(Builder *builder, uint8_t int_opcode, const char *type);
void emit_return(Builder *builder, const char *type);
/* `new`, `checkcast`, `instanceof` or `anewarray`. */
void emit_class(Builder *builder, uint8_t opcode, const char *name);
/* A field access or a call. A NULL `owner` is the class being built. */
void emit_member(Builder *builder, uint8_t opcode, const char *owner, const char *name, const char *descriptor);
/* Calls a function as a static native method that may be passed symbolic values. */
void emit_native(Builder *builder, const char *name, const char *descriptor, Native function);
void emit_jump(Builder *builder, uint8_t opcode, Label *label);
void emit_label(Builder *builder, Label *label);

/* The type alone, and its name as a CONSTANT_Class has it. Both are on the collected heap. */
const char *type_descriptor(const char *type);
const char *type_class_name(const char *type);
/* And back, from the name of a class or an array. */
const char *type_from_name(const char *name);
const char *type_from_class(const Class *class);
