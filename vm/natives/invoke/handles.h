/* VarHandles and method handles. Both are instances of generated subclasses of the JDK's classes, whose own machinery
 * (LambdaForm, MemberName) never runs. As elsewhere in this VM, access is not checked. */
#pragma once

#include "vm/natives/invoke/adapt.h"

#define METHOD_HANDLE_TYPE "Ljava/lang/invoke/MethodHandle;"
#define METHOD_TYPE_TYPE "Ljava/lang/invoke/MethodType;"
#define VAR_HANDLE_TYPE "Ljava/lang/invoke/VarHandle;"

typedef enum VariableKind {
    VARIABLE_FIELD,
    VARIABLE_STATIC,
    VARIABLE_ELEMENT,
    VARIABLE_ARRAY_VIEW,  /* a number that lies in a byte[] */
    VARIABLE_BUFFER_VIEW, /* or in a ByteBuffer */
} VariableKind;

/* What a VarHandle refers to. */
typedef struct Variable {
    VariableKind kind;
    Class *holder; /* the first coordinate, or the class of a static field */
    Class *type;
    const Field *field;
    bool is_big_endian;
} Variable;

/* A static method for one variable at one call site. */
typedef struct Access {
    struct Access *next;
    const Method *site;
    Method *method;
} Access;

typedef struct KnownVariable {
    Variable variable;
    Access *accesses;
} KnownVariable;

typedef struct KnownMember {
    Constant handle;
    Class *class;
} KnownMember;

/* Vm.invoke_data. Code is generated once for each variable and member, however many handles are made. */
typedef struct Handles {
    Class *var_handle, *method_handle, *spliced_handle, *record_reader;
    const Field *variable_index;
    VECTOR(KnownVariable) variables;
    VECTOR(KnownMember) members;
} Handles;

static inline Handles *handles_of(Vm *vm) {
    if (!vm->invoke_data) vm->invoke_data = gc_allocate(sizeof(Handles));
    return vm->invoke_data;
}

/* var_handle.c. Each gives NOTHING or NULL after throwing. */
Value var_handle_new(Vm *vm, Variable variable);
Value var_handle_supports_mode(Vm *vm, Slot *arguments);
Method *var_handle_link(Vm *vm, const char *mode, const char *descriptor);

/* access_modes.c */
bool access_mode_is_supported(const Variable *variable, const char *mode);
/* `descriptor` is that of the call site, with the handle as its first parameter. NULL after throwing. */
Method *access_mode_build(Vm *vm, const Variable *variable, const char *mode, const char *descriptor);

/* method_handle.c. The strings of `handle` must live as long as the VM, or on the collected heap. */
Value method_handle_new(Vm *vm, const Constant *handle);
Method *method_handle_link(Vm *vm, const char *name, const char *descriptor);
/* A handle of type `descriptor` that calls `target` after putting `values`, which may be NULL, in the place of
 * `dropped` arguments at `position`. */
Value method_handle_splice(Vm *vm, Object *target, const char *descriptor, int32_t position, int32_t dropped,
                           Array *values);
const char *method_handle_descriptor(Vm *vm, const Object *handle);
const char *method_type_descriptor(const Object *method_type);
/* From a Class[] and a Class, which is NULL for void. */
const char *descriptor_of_mirrors(const Array *parameters, const Object *result);
void emit_method_type(Builder *builder, const char *descriptor);
void emit_method_handle(Builder *builder, const Constant *handle);

/* combinators.c: natives of MethodHandle and MethodHandles. */
Value handle_as_type(Vm *vm, Slot *arguments);
Value handle_bind_to(Vm *vm, Slot *arguments);
Value handle_insert_arguments(Vm *vm, Slot *arguments);
Value handle_drop_arguments(Vm *vm, Slot *arguments);
