/* Helpers for writing natives. */
#include "vm/natives/natives.h"

Value native_nothing(Vm *vm, Slot *arguments) {
    (void)vm, (void)arguments;
    return NOTHING;
}

Value native_true(Vm *vm, Slot *arguments) {
    (void)vm, (void)arguments;
    return int_value(true);
}

Value native_identity(Vm *vm, Slot *arguments) {
    (void)vm;
    return (Value){arguments[0], arguments[1]};
}

Class *library_class(Vm *vm, const char *name) {
    Class *class = class_load(vm, name);
    return class && class_initialise(vm, class) ? class : NULL;
}

static Method *known_method(Vm *vm, const Class *class, const char *name, const char *descriptor) {
    Method *method = class_method(class, name, descriptor);
    if (!method) vm_fatal(vm, "Muli does not support this JDK: it has no method %s.%s", class_java_name(class), name);
    return method;
}

Value call_static(Vm *vm, const char *class_name, const char *name, const char *descriptor, const Slot *arguments,
                  Native then) {
    const Class *class = library_class(vm, class_name);
    Method *method = class ? known_method(vm, class, name, descriptor) : NULL;
    return method ? native_call(vm, method, arguments, then) : NOTHING;
}

Value call_virtual(Vm *vm, const char *name, const char *descriptor, const Slot *arguments, Native then) {
    Method *method = known_method(vm, arguments[0].object->class, name, descriptor);
    return method ? native_call(vm, method, arguments, then) : NOTHING;
}

NATIVE(give_instance) {
    return (Value){.first = native_scratch(vm)[NATIVE_SCRATCH_SLOTS - 1]};
}

Value construct_instance(Vm *vm, Method *constructor, Slot *arguments, Native caught) {
    arguments[0] = native_scratch(vm)[NATIVE_SCRATCH_SLOTS - 1] = object_slot(object_new(vm, constructor->owner));
    declare_free_fields(vm, constructor->owner, arguments[0].object);
    return vm->signal ? NOTHING : native_try(vm, constructor, arguments, give_instance, caught);
}

Value construct(Vm *vm, const char *class_name, const char *descriptor, Slot *arguments) {
    const Class *class = library_class(vm, class_name);
    Method *constructor = class ? known_method(vm, class, "<init>", descriptor) : NULL;
    return constructor ? construct_instance(vm, constructor, arguments, NULL) : NOTHING;
}

Object *lasting_object(Vm *vm, Class *class) {
    Object *object = object_new(vm, class);
    object->header = 0;
    return object;
}

void object_set_if_present(Vm *vm, Object *object, const char *name, Value value) {
    const Field *field = class_field(object->class, name, NULL);
    if (field) field_set(vm, object, field, value);
}

Value static_get(const Class *class, const char *name) {
    return field_get(NULL, class_field(class, name, NULL));
}

Array *reference_array(Vm *vm, const char *component, size_t count, void *const *elements) {
    Class *class = class_load(vm, component);
    Array *array = class ? array_new(vm, class_array_of(vm, class), (int32_t)count) : NULL;
    if (array && count) memcpy(array->data, (const void *)elements, count * sizeof(Object *));
    return array;
}

Array *byte_array(Vm *vm, const void *bytes, size_t length) {
    Array *array = array_new(vm, vm->known.primitive_arrays[TYPE_BYTE], (int32_t)length);
    if (array && length) memcpy(array->data, bytes, length);
    return array;
}

Value signature_of(Vm *vm, const Class *class, Attributes attributes) {
    return object_value(string_new(vm, attribute_signature(class->file, attributes)));
}

Value throw_unsupported(Vm *vm, const char *what) {
    return throw_lacking(vm, "java/lang/UnsupportedOperationException", "%s is not supported by Muli", what);
}

bool may_touch_world(Vm *vm) {
    if (vm->options.is_confined && !vm->permanent_depth) {
        throw_lacking(vm, "java/lang/SecurityException", "code under test may not use files or read input");
        return false;
    }
    if (vm->in_sandbox)
        throw_new(vm, "java/lang/IllegalStateException",
                  "input, files and exit cannot be undone, and are not available here");
    return !vm->in_sandbox;
}

bool check_range(Vm *vm, const Array *array, int32_t index, int32_t count) {
    if (!array)
        throw_null_pointer(vm);
    else if (index < 0 || count < 0 || count > array->length - index)
        throw_new(vm, "java/lang/IndexOutOfBoundsException", "Range [%d, %d + %d) out of bounds for length %d", index,
                  index, count, array->length);
    return !vm->signal;
}
