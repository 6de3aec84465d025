/* Objects and arrays of any class: Object and reflect.Array. */
#include "vm/natives/natives.h"
#include "vm/runtime/decide.h"
#include "vm/runtime/identity.h"

NATIVE(get_class) {
    return object_value(class_mirror(vm, arguments[0].object->class));
}

/* The box that a JVM would have in the place of one with a symbolic value. NULL after signalling. */
static Object *shared_box(Vm *vm, Object *box) {
    PrimitiveType type;
    Value value;
    if (!box_open(vm, box, &type, &value) || !box_cache_name(type)) return box;
    if (!library_class(vm, box_cache_name(type))) return NULL;
    Slot *slots = memcpy(native_scratch(vm), &value, sizeof value);
    Answer is_small = enumerate_between(vm, slots, type, INT8_MIN, INT8_MAX);
    if (is_small == ANSWER_PENDING) return NULL;
    decision_finish(vm);
    return is_small == ANSWER_YES ? box_canonical(vm, type, value_at(slots, type_letter(type))) : box;
}

NATIVE(identity_hash) {
    Object *object = arguments[0].object;
    if (object && box_may_be_cached(object)) object = shared_box(vm, object);
    return int_value(object ? object_hash(vm, object) : 0);
}

NATIVE(clone_object) {
    Class *class = arguments[0].object->class;
    if (!class_is_subtype(class, vm->known.cloneable))
        return throw_new(vm, "java/lang/CloneNotSupportedException", "%s", class_java_name(class));
    return object_value(object_clone(vm, arguments[0].object));
}

static Class *array_class(Vm *vm, const Object *mirror) {
    if (!mirror)
        throw_null_pointer(vm);
    else if (mirror_class(mirror)->letter == 'V')
        throw_with_message(vm, "java/lang/IllegalArgumentException", NULL);
    return vm->signal ? NULL : class_array_of(vm, mirror_class(mirror));
}

NATIVE(new_array) {
    Class *class = array_class(vm, arguments[0].object);
    return class && enumerate_slot(vm, &arguments[1], TYPE_INT)
               ? object_value(array_new(vm, class, arguments[1].as_int))
               : NOTHING;
}

NATIVE(new_multi_array) {
    enum { MOST_DIMENSIONS = 255 };
    Array *lengths = arguments[1].array;
    Class *class = array_class(vm, arguments[0].object);
    if (!class || !check_range(vm, lengths, 0, 0) || !make_elements_concrete(vm, lengths, 0, lengths->length))
        return NOTHING;
    if (!lengths->length || lengths->length > MOST_DIMENSIONS)
        return throw_new(vm, "java/lang/IllegalArgumentException", "Wrong number of dimensions");
    Slot sizes[MOST_DIMENSIONS];
    for (int32_t i = 0; i < lengths->length; i++) {
        sizes[i] = array_get(lengths, i).first;
        if (i) class = class_array_of(vm, class);
    }
    return object_value(array_new_dimensions(vm, class, sizes, (unsigned)lengths->length));
}

static Array *array_argument(Vm *vm, Slot *arguments, bool with_index) {
    Array *array = arguments[0].array;
    if (!array) {
        throw_null_pointer(vm);
    } else if (!array->class->component) {
        throw_new(vm, "java/lang/IllegalArgumentException", "Argument is not an array");
    } else if (with_index && enumerate_between(vm, &arguments[1], TYPE_INT, 0, array->length - 1) == ANSWER_NO) {
        decision_finish(vm);
        throw_with_message(vm, "java/lang/ArrayIndexOutOfBoundsException", NULL);
    }
    return vm->signal ? NULL : array;
}

NATIVE(get_length) {
    const Array *array = array_argument(vm, arguments, false);
    return array ? int_value(array->length) : NOTHING;
}

/* Array.get, getInt and the rest. */
NATIVE(get_element) {
    const Array *array = array_argument(vm, arguments, true);
    if (!array) return NOTHING;
    Value value = array_get(array, arguments[1].as_int);
    char letter = *descriptor_result(native_method(vm)->descriptor);
    if (letter == 'L') return value_boxed(vm, value, array->class->component->letter);
    return value_convert(vm, &value, array->class->component->letter, class_primitive(vm, letter)) ? value : NOTHING;
}

NATIVE(set_element) {
    Array *array = array_argument(vm, arguments, true);
    char letter = descriptor_skip(descriptor_skip(native_method(vm)->descriptor + 1))[0];
    Value value = value_at(arguments + 2, letter);
    if (array && value_convert(vm, &value, letter, array->class->component))
        array_set(vm, array, arguments[1].as_int, value);
    return NOTHING;
}

#define ELEMENT_ACCESS(type)                                                                                           \
    {"get" type, NULL, get_element, NATIVE_SYMBOLIC}, {                                                                \
        "set" type, NULL, set_element, NATIVE_SYMBOLIC                                                                 \
    }

const NativeClass object_natives[] = {
    NATIVES("java/lang/Object", {"getClass", NULL, get_class}, {"hashCode", NULL, identity_hash},
            {"clone", NULL, clone_object}, {"notify", NULL, native_nothing}, {"notifyAll", NULL, native_nothing}),
    NATIVES("java/lang/System", {"identityHashCode", NULL, identity_hash}),
    NATIVES("java/lang/reflect/Array", {"newArray", NULL, new_array, NATIVE_SYMBOLIC},
            {"multiNewArray", NULL, new_multi_array}, {"getLength", NULL, get_length}, ELEMENT_ACCESS(""),
            ELEMENT_ACCESS("Boolean"), ELEMENT_ACCESS("Byte"), ELEMENT_ACCESS("Char"), ELEMENT_ACCESS("Short"),
            ELEMENT_ACCESS("Int"), ELEMENT_ACCESS("Long"), ELEMENT_ACCESS("Float"), ELEMENT_ACCESS("Double")),
    {0}};
