/* Method handles. Every handle has its type as a descriptor, and a method `Object call(Object[])`; a call site boxes
 * its arguments for that and converts the result. A direct handle has a class for its member. */
#include "vm/natives/invoke/handles.h"

#define OBJECTS_TYPE "[" OBJECT_TYPE

static const char CALL_DESCRIPTOR[] = "(" OBJECTS_TYPE ")" OBJECT_TYPE;
static const char WRONG_TYPE[] = "java/lang/invoke/WrongMethodTypeException";

const char *method_handle_descriptor(Vm *vm, const Object *handle) {
    return native_utf8(vm, object_get(handle, "descriptor").first.object);
}

const char *descriptor_of_mirrors(const Array *parameters, const Object *result) {
    const char *descriptor = "(";
    for (int32_t i = 0; i < parameters->length; i++)
        descriptor =
            gc_format("%s%s", descriptor, type_from_class(mirror_class(array_get(parameters, i).first.object)));
    return gc_format("%s)%s", descriptor, result ? type_from_class(mirror_class(result)) : "V");
}

const char *method_type_descriptor(const Object *method_type) {
    return descriptor_of_mirrors(object_get(method_type, "ptypes").first.array,
                                 object_get(method_type, "rtype").first.object);
}

static Value method_type_of_descriptor(Vm *vm, Slot *arguments) {
    Class *method_type = class_load(vm, "java/lang/invoke/MethodType");
    if (!method_type || !class_initialise(vm, method_type)) return NOTHING;
    const char *descriptor = native_utf8(vm, arguments[0].object);
    Array *parameters =
        array_new(vm, class_array_of(vm, vm->known.class), (int32_t)descriptor_parameter_count(descriptor));
    if (!parameters) return NOTHING;
    const char *type = descriptor + 1;
    for (int32_t i = 0; i < parameters->length; i++, type = descriptor_skip(type)) {
        Class *class = class_of_descriptor(vm, type);
        if (!class) return NOTHING;
        array_set(vm, parameters, i, object_value(class_mirror(vm, class)));
    }
    Class *result = class_of_descriptor(vm, type + 1);
    if (!result) return NOTHING;
    Method *factory = class_method(method_type, "methodType", "(" CLASS_TYPE "[" CLASS_TYPE ")" METHOD_TYPE_TYPE);
    return native_call(vm, factory, (Slot[]){object_slot(class_mirror(vm, result)), object_slot(parameters)}, NULL);
}

static void emit_method_type_of_descriptor(Builder *builder) {
    emit_native(builder, "methodType", "(" STRING_TYPE ")" METHOD_TYPE_TYPE, method_type_of_descriptor);
}

void emit_method_type(Builder *builder, const char *descriptor) {
    emit_string(builder, descriptor);
    emit_method_type_of_descriptor(builder);
}

/* Takes the handle and the arguments, and returns the arguments if there are as many as the handle wants. */
static Value check_arity(Vm *vm, Slot *arguments) {
    if (!arguments[0].object) return throw_null_pointer(vm);
    Array *values = arguments[1].array;
    unsigned wanted = descriptor_parameter_count(method_handle_descriptor(vm, arguments[0].object));
    int32_t given = values ? values->length : 0;
    if ((int32_t)wanted == given) return object_value(values);
    return throw_new(vm, WRONG_TYPE, "the method handle takes %u arguments, not %d", wanted, given);
}

static Value check_exact_type(Vm *vm, Slot *arguments) {
    if (!arguments[0].object) return throw_null_pointer(vm);
    const char *own = method_handle_descriptor(vm, arguments[0].object);
    const char *called = native_utf8(vm, arguments[1].object);
    return strcmp(own, called) ? throw_new(vm, WRONG_TYPE, "the handle's type is %s, not %s", own, called) : NOTHING;
}

/* With the handle twice on the stack, and then the arguments. */
static void emit_checked_call(Builder *builder, const char *base_class) {
    emit_native(builder, "checkArity", "(" METHOD_HANDLE_TYPE OBJECTS_TYPE ")" OBJECTS_TYPE, check_arity);
    emit_member(builder, JVM_INVOKEVIRTUAL, base_class, "call", CALL_DESCRIPTOR);
}

/* The superclass of all handles. NULL after throwing. */
static Class *base_class(Vm *vm) {
    Handles *handles = handles_of(vm);
    if (handles->method_handle) return handles->method_handle;
    Builder builder = builder_begin(vm, "java/lang/invoke/MethodHandle$Base", "java/lang/invoke/MethodHandle");
    builder_field(&builder, 0, "descriptor", STRING_TYPE);
    builder_method(&builder, ACC_PUBLIC | ACC_ABSTRACT, "call", CALL_DESCRIPTOR);

    builder_method(&builder, ACC_PUBLIC, "type", "()" METHOD_TYPE_TYPE);
    emit(&builder, JVM_ALOAD_0);
    emit_member(&builder, JVM_GETFIELD, NULL, "descriptor", STRING_TYPE);
    emit_method_type_of_descriptor(&builder);
    emit(&builder, JVM_ARETURN);

    builder_method(&builder, ACC_PUBLIC, "toString", "()" STRING_TYPE);
    emit_string(&builder, "MethodHandle");
    emit(&builder, JVM_ALOAD_0);
    emit_member(&builder, JVM_INVOKEVIRTUAL, NULL, "type", "()" METHOD_TYPE_TYPE);
    emit_member(&builder, JVM_INVOKEVIRTUAL, "java/lang/Object", "toString", "()" STRING_TYPE);
    emit_member(&builder, JVM_INVOKEVIRTUAL, "java/lang/String", "concat", "(" STRING_TYPE ")" STRING_TYPE);
    emit(&builder, JVM_ARETURN);

    builder_method(&builder, ACC_PUBLIC, "invokeWithArguments", CALL_DESCRIPTOR);
    emit(&builder, JVM_ALOAD_0);
    emit(&builder, JVM_ALOAD_0);
    emit(&builder, JVM_ALOAD_1);
    emit_checked_call(&builder, NULL);
    emit(&builder, JVM_ARETURN);
    return handles->method_handle = builder_define(&builder, "java/lang/InternalError");
}

Method *method_handle_link(Vm *vm, const char *name, const char *descriptor) {
    Class *base = base_class(vm);
    if (!base) return NULL;
    Builder builder = builder_begin(vm, "java/lang/invoke/MethodHandle$Site", "java/lang/Object");
    builder_method(&builder, ACC_STATIC, name, gc_format("(" METHOD_HANDLE_TYPE "%s", descriptor + 1));
    if (!strcmp(name, "invokeExact")) {
        emit(&builder, JVM_ALOAD_0);
        emit_string(&builder, descriptor);
        emit_native(&builder, "checkExactType", "(" METHOD_HANDLE_TYPE STRING_TYPE ")V", check_exact_type);
    }
    emit(&builder, JVM_ALOAD_0);
    emit(&builder, JVM_ALOAD_0);
    emit_int(&builder, (int32_t)descriptor_parameter_count(descriptor));
    emit_class(&builder, JVM_ANEWARRAY, "java/lang/Object");
    uint32_t slot = 1;
    int32_t index = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        emit(&builder, JVM_DUP);
        emit_int(&builder, index++);
        emit_load(&builder, type, slot);
        emit_conversion(&builder, type, OBJECT_TYPE);
        emit(&builder, JVM_AASTORE);
        slot += descriptor_slots(*type);
    }
    emit_checked_call(&builder, base->name);
    emit_conversion(&builder, OBJECT_TYPE, descriptor_result(descriptor));
    emit_return(&builder, descriptor_result(descriptor));
    return builder_define_method(&builder, WRONG_TYPE);
}

static Class *define_direct_class(Vm *vm, const Constant *handle) {
    Class *base = base_class(vm);
    if (!base) return NULL;
    Builder builder = builder_begin(vm, "java/lang/invoke/MethodHandle$Direct", base->name);
    builder_method(&builder, ACC_PUBLIC, "call", CALL_DESCRIPTOR);
    emit_handle_start(&builder, handle);
    const char *descriptor = handle_descriptor(handle);
    int32_t index = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        emit(&builder, JVM_ALOAD_1);
        emit_int(&builder, index++);
        emit(&builder, JVM_AALOAD);
        emit_conversion(&builder, OBJECT_TYPE, type);
    }
    emit_handle_end(&builder, handle);
    emit_conversion(&builder, descriptor_result(descriptor), OBJECT_TYPE);
    emit(&builder, JVM_ARETURN);
    return builder_define(&builder, WRONG_TYPE);
}

static Class *direct_class(Vm *vm, const Constant *handle) {
    Handles *handles = handles_of(vm);
    VECTOR_EACH (known, &handles->members) {
        const Constant *other = &known->handle;
        if (other->handle_kind == handle->handle_kind && !strcmp(other->member.name, handle->member.name) &&
            !strcmp(other->member.owner, handle->member.owner) &&
            !strcmp(other->member.descriptor, handle->member.descriptor))
            return known->class;
    }
    Class *class = define_direct_class(vm, handle);
    if (class) GC_PUSH(&handles->members, (KnownMember){*handle, class});
    return class;
}

static Object *new_handle(Vm *vm, Class *class, const char *descriptor) {
    Object *handle = object_new(vm, class);
    object_set(vm, handle, "descriptor", object_value(string_new(vm, descriptor)));
    return handle;
}

Value method_handle_new(Vm *vm, const Constant *handle) {
    Class *class = direct_class(vm, handle);
    return class ? object_value(new_handle(vm, class, handle_descriptor(handle))) : NOTHING;
}

static Value method_handle_of_names(Vm *vm, Slot *arguments) {
    return method_handle_new(
        vm, &(Constant){CONSTANT_METHOD_HANDLE, (uint8_t)arguments[0].as_int,
                        .member = {native_utf8(vm, arguments[1].object), native_utf8(vm, arguments[2].object),
                                   native_utf8(vm, arguments[3].object)}});
}

void emit_method_handle(Builder *builder, const Constant *handle) {
    emit_int(builder, handle->handle_kind);
    emit_string(builder, handle->member.owner);
    emit_string(builder, handle->member.name);
    emit_string(builder, handle->member.descriptor);
    emit_native(builder, "methodHandle", "(I" STRING_TYPE STRING_TYPE STRING_TYPE ")" METHOD_HANDLE_TYPE,
                method_handle_of_names);
}

static Value call_spliced(Vm *vm, Slot *arguments) {
    const Object *handle = arguments[0].object;
    const Array *given = arguments[1].array;
    const Array *values = object_get(handle, "values").first.array;
    int32_t position = object_get(handle, "position").first.as_int;
    int32_t resume = position + object_get(handle, "dropped").first.as_int;
    int32_t rest = (given ? given->length : 0) - resume;
    int32_t inserted = values ? values->length : 0;
    Array *passed = array_new(vm, class_array_of(vm, vm->known.object), position + inserted + rest);
    if (!passed) return NOTHING;
    if (position) array_copy(vm, given, 0, passed, 0, position);
    if (inserted) array_copy(vm, values, 0, passed, position, inserted);
    if (rest) array_copy(vm, given, resume, passed, position + inserted, rest);
    Object *target = object_get(handle, "target").first.object;
    return native_call(vm, class_method(target->class, "call", CALL_DESCRIPTOR),
                       (Slot[]){object_slot(target), object_slot(passed)}, NULL);
}

static Class *spliced_class(Vm *vm) {
    Handles *handles = handles_of(vm);
    if (handles->spliced_handle) return handles->spliced_handle;
    Builder builder = builder_begin(vm, "java/lang/invoke/MethodHandle$Spliced", handles->method_handle->name);
    builder_field(&builder, 0, "target", METHOD_HANDLE_TYPE);
    builder_field(&builder, 0, "values", OBJECTS_TYPE);
    builder_field(&builder, 0, "position", "I");
    builder_field(&builder, 0, "dropped", "I");
    builder_method(&builder, ACC_PUBLIC, "call", CALL_DESCRIPTOR);
    emit(&builder, JVM_ALOAD_0);
    emit(&builder, JVM_ALOAD_1);
    emit_native(&builder, "callSpliced", "(" METHOD_HANDLE_TYPE OBJECTS_TYPE ")" OBJECT_TYPE, call_spliced);
    emit(&builder, JVM_ARETURN);
    return handles->spliced_handle = builder_define(&builder, "java/lang/InternalError");
}

Value method_handle_splice(Vm *vm, Object *target, const char *descriptor, int32_t position, int32_t dropped,
                           Array *values) {
    Class *class = spliced_class(vm);
    if (!class) return NOTHING;
    Object *handle = new_handle(vm, class, descriptor);
    object_set(vm, handle, "target", object_value(target));
    object_set(vm, handle, "values", object_value(values));
    object_set(vm, handle, "position", int_value(position));
    object_set(vm, handle, "dropped", int_value(dropped));
    return object_value(handle);
}
