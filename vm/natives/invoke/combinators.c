/* The method handles that only add, drop or convert arguments. */
#include "vm/natives/invoke/handles.h"

static const char ILLEGAL_ARGUMENT[] = "java/lang/IllegalArgumentException";

/* The place of the parameter with that index, which may be one past the last. NULL if there is none. */
static const char *parameter_at(const char *descriptor, int64_t index) {
    if (index < 0 || index > descriptor_parameter_count(descriptor)) return NULL;
    const char *type = descriptor + 1;
    while (index--) type = descriptor_skip(type);
    return type;
}

Value handle_as_type(Vm *vm, Slot *arguments) {
    if (!arguments[1].object) return throw_null_pointer(vm);
    const char *own = method_handle_descriptor(vm, arguments[0].object);
    const char *wanted = method_type_descriptor(arguments[1].object);
    if (descriptor_parameter_count(own) != descriptor_parameter_count(wanted))
        return throw_new(vm, "java/lang/invoke/WrongMethodTypeException", "cannot convert %s to %s", own, wanted);
    return method_handle_splice(vm, arguments[0].object, wanted, 0, 0, NULL);
}

/* Takes over `values`. */
static Value insert_values(Vm *vm, Object *target, int32_t position, Array *values) {
    const char *own = method_handle_descriptor(vm, target);
    const char *start = parameter_at(own, position);
    const char *end = parameter_at(own, (int64_t)position + values->length);
    if (!start || !end) return throw_new(vm, ILLEGAL_ARGUMENT, "too many values to insert");
    return method_handle_splice(vm, target, gc_format("%.*s%s", (int)(start - own), own, end), position, 0, values);
}

Value handle_bind_to(Vm *vm, Slot *arguments) {
    if (!descriptor_is_reference(method_handle_descriptor(vm, arguments[0].object)[1]))
        return throw_new(vm, ILLEGAL_ARGUMENT, "no leading reference parameter");
    Array *values = array_new(vm, class_array_of(vm, vm->known.object), 1);
    if (!values) return NOTHING;
    array_set(vm, values, 0, object_value(arguments[1].object));
    return insert_values(vm, arguments[0].object, 0, values);
}

Value handle_insert_arguments(Vm *vm, Slot *arguments) {
    if (!arguments[0].object || !arguments[2].object) return throw_null_pointer(vm);
    Object *values = object_clone(vm, arguments[2].object);
    return values ? insert_values(vm, arguments[0].object, arguments[1].as_int, (Array *)values) : NOTHING;
}

Value handle_drop_arguments(Vm *vm, Slot *arguments) {
    const Array *types = arguments[2].array;
    if (!arguments[0].object || !types) return throw_null_pointer(vm);
    const char *own = method_handle_descriptor(vm, arguments[0].object);
    const char *place = parameter_at(own, arguments[1].as_int);
    if (!place || types->length > UINT8_MAX) return throw_new(vm, ILLEGAL_ARGUMENT, "no such place for the arguments");
    const char *added = "";
    for (int32_t i = 0; i < types->length; i++) {
        const Object *mirror = array_get(types, i).first.object;
        if (!mirror) return throw_null_pointer(vm);
        added = gc_format("%s%s", added, type_from_class(mirror_class(mirror)));
    }
    return method_handle_splice(vm, arguments[0].object, gc_format("%.*s%s%s", (int)(place - own), own, added, place),
                                arguments[1].as_int, types->length, NULL);
}
