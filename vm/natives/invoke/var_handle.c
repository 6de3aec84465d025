/* VarHandle objects and their call sites. A site is a native that finds, or first generates, the code for the handle
 * that it is passed. */
#include "vm/natives/invoke/handles.h"

#define ACCESS_TYPE "Ljava/lang/invoke/VarHandle$AccessType;"

static KnownVariable *variable_of(Vm *vm, const Object *handle) {
    Handles *handles = vm->invoke_data;
    return &handles->variables.items[field_get(handle, handles->variable_index).first.as_int];
}

Value var_handle_supports_mode(Vm *vm, Slot *arguments) {
    if (!arguments[1].object) return throw_null_pointer(vm);
    const char *mode = native_utf8(vm, object_get(arguments[1].object, "methodName").first.object);
    return int_value(access_mode_is_supported(&variable_of(vm, arguments[0].object)->variable, mode));
}

/* Asks the AccessType for the method type, from which the JDK derives varType(), coordinateTypes() and toString(). */
static Value describe_mode(Vm *vm, Slot *arguments) {
    const Variable *variable = &variable_of(vm, arguments[0].object)->variable;
    Array *indexes = array_new(vm, class_array_of(vm, vm->known.class), variable->kind >= VARIABLE_ELEMENT);
    if (!indexes) return NOTHING;
    if (indexes->length) array_set(vm, indexes, 0, object_value(class_mirror(vm, class_primitive(vm, 'I'))));
    Slot call[] = {arguments[1],
                   object_slot(variable->kind == VARIABLE_STATIC ? NULL : class_mirror(vm, variable->holder)),
                   object_slot(class_mirror(vm, variable->type)), object_slot(indexes)};
    return native_call(vm, class_method(arguments[1].object->class, "accessModeType", NULL), call, NULL);
}

static bool define_class(Vm *vm, Handles *handles) {
    Builder builder = builder_begin(vm, "java/lang/invoke/VarHandle$Direct", "java/lang/invoke/VarHandle");
    builder_field(&builder, ACC_PRIVATE, "variable", "I");
    static const char *const behaviours[] = {"withInvokeExactBehavior", "withInvokeBehavior"};
    for (size_t i = 0; i < COUNT_OF(behaviours); i++) {
        builder_method(&builder, ACC_PUBLIC, behaviours[i], "()" VAR_HANDLE_TYPE);
        emit(&builder, JVM_ALOAD_0);
        emit(&builder, JVM_ARETURN);
    }
    builder_method(&builder, ACC_PUBLIC, "accessModeTypeUncached", "(" ACCESS_TYPE ")" METHOD_TYPE_TYPE);
    emit(&builder, JVM_ALOAD_0);
    emit(&builder, JVM_ALOAD_1);
    emit_native(&builder, "describeMode", "(" VAR_HANDLE_TYPE ACCESS_TYPE ")" METHOD_TYPE_TYPE, describe_mode);
    emit(&builder, JVM_ARETURN);
    handles->var_handle = builder_define(&builder, "java/lang/InternalError");
    if (handles->var_handle) handles->variable_index = class_field(handles->var_handle, "variable", NULL);
    return handles->var_handle;
}

static bool is_same_variable(const Variable *one, const Variable *other) {
    return one->kind == other->kind && one->holder == other->holder && one->type == other->type &&
           one->field == other->field && one->is_big_endian == other->is_big_endian;
}

Value var_handle_new(Vm *vm, Variable variable) {
    Handles *handles = handles_of(vm);
    if (!handles->var_handle && !define_class(vm, handles)) return NOTHING;
    size_t index = 0;
    while (index < handles->variables.count && !is_same_variable(&handles->variables.items[index].variable, &variable))
        index++;
    if (index == handles->variables.count) GC_PUSH(&handles->variables, (KnownVariable){variable});
    Object *handle = object_new(vm, handles->var_handle);
    field_set(vm, handle, handles->variable_index, int_value((int32_t)index));
    return object_value(handle);
}

static Value access_variable(Vm *vm, Slot *arguments) {
    if (!arguments[0].object) return throw_null_pointer(vm);
    const Method *site = native_method(vm);
    KnownVariable *known = variable_of(vm, arguments[0].object);
    Access *access = known->accesses;
    while (access && access->site != site) access = access->next;
    if (!access) {
        Method *method = access_mode_build(vm, &known->variable, site->name, site->descriptor);
        if (!method) return NOTHING;
        access = gc_allocate(sizeof *access);
        *access = (Access){known->accesses, site, method};
        known->accesses = access;
    }
    return native_call(vm, access->method, arguments, NULL);
}

Method *var_handle_link(Vm *vm, const char *mode, const char *descriptor) {
    return native_define(vm, mode, gc_format("(" VAR_HANDLE_TYPE "%s", descriptor + 1), access_variable);
}
