/* Objects and arrays of any class: Object, System.arraycopy, reflect.Array, and the loops of Arrays. */
#include "vm/natives/natives.h"

NATIVE(get_class) {
    return object_value(class_mirror(vm, arguments[0].object->class));
}

NATIVE(identity_hash) {
    return int_value(arguments[0].object ? object_hash(vm, arguments[0].object) : 0);
}

NATIVE(clone_object) {
    Class *class = arguments[0].object->class;
    if (!class_is_subtype(class, vm->known.cloneable))
        return throw_new(vm, "java/lang/CloneNotSupportedException", "%s", class_java_name(class));
    return object_value(object_clone(vm, arguments[0].object));
}

static const char *array_kind(const Array *array) {
    return descriptor_is_reference(array->class->component->letter) ? "object array" : array->class->component->name;
}

static Value refuse_range(Vm *vm, const Array *from, int32_t from_index, const Array *to, int32_t to_index,
                          int32_t count) {
    static const char class[] = "java/lang/ArrayIndexOutOfBoundsException";
    bool is_source = from_index < 0 || (to_index >= 0 && count > from->length - from_index);
    const Array *array = is_source ? from : to;
    int32_t index = is_source ? from_index : to_index;
    if (index >= 0 && count < 0) return throw_new(vm, class, "arraycopy: length %d is negative", count);
    return throw_new(vm, class, "arraycopy: %s%s index %lld out of bounds for %s[%d]", index < 0 ? "" : "last ",
                     is_source ? "source" : "destination", index < 0 ? index : (long long)index + count,
                     array_kind(array), array->length);
}

static Value copy_checking_each(Vm *vm, const Array *from, int32_t from_index, Array *to, int32_t to_index,
                                int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        Object *element = ARRAY_DATA(Object *const, from)[from_index + i];
        if (element && !class_is_subtype(element->class, to->class->component))
            return throw_new(vm, "java/lang/ArrayStoreException",
                             "arraycopy: element type mismatch: can not cast one of the elements of %s[] to the type "
                             "of the destination array, %s",
                             class_java_name(from->class->component), class_java_name(to->class->component));
        array_set(vm, to, to_index + i, object_value(element));
    }
    return NOTHING;
}

NATIVE(arraycopy) {
    const Array *from = arguments[0].array;
    Array *to = arguments[2].array;
    int32_t from_index = arguments[1].as_int, to_index = arguments[3].as_int, count = arguments[4].as_int;
    if (!from || !to) return throw_null_pointer(vm);
    if (!from->class->component || !to->class->component)
        return throw_new(vm, "java/lang/ArrayStoreException", "arraycopy: %s type %s is not an array",
                         from->class->component ? "destination" : "source",
                         class_java_name(from->class->component ? to->class : from->class));
    if (from->class != to->class && !(descriptor_is_reference(from->class->component->letter) &&
                                      descriptor_is_reference(to->class->component->letter)))
        return throw_new(vm, "java/lang/ArrayStoreException", "arraycopy: type mismatch: can not copy %s[] into %s[]",
                         array_kind(from), array_kind(to));
    if ((from_index | to_index | count) < 0 || count > from->length - from_index || count > to->length - to_index)
        return refuse_range(vm, from, from_index, to, to_index, count);
    if (!class_is_subtype(from->class, to->class)) return copy_checking_each(vm, from, from_index, to, to_index, count);
    array_copy(vm, from, from_index, to, to_index, count);
    return NOTHING;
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
    if (!class || !check_range(vm, lengths, 0, 0) || !pin_elements(vm, lengths, 0, lengths->length)) return NOTHING;
    if (!lengths->length || lengths->length > MOST_DIMENSIONS)
        return throw_new(vm, "java/lang/IllegalArgumentException", "Wrong number of dimensions");
    Slot sizes[MOST_DIMENSIONS];
    for (int32_t i = 0; i < lengths->length; i++) {
        sizes[i] = array_get(lengths, i).first;
        if (i) class = class_array_of(vm, class);
    }
    return object_value(array_new_dimensions(vm, class, sizes, (unsigned)lengths->length));
}

static Array *array_argument(Vm *vm, const Slot *arguments, bool with_index) {
    Array *array = arguments[0].array;
    if (!array)
        throw_null_pointer(vm);
    else if (!array->class->component)
        throw_new(vm, "java/lang/IllegalArgumentException", "Argument is not an array");
    else if (with_index && (uint32_t)arguments[1].as_int >= (uint32_t)array->length)
        throw_with_message(vm, "java/lang/ArrayIndexOutOfBoundsException", NULL);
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

/* The JDK compares and hashes arrays a word at a time. Saying that no element was checked makes its own loop do all. */
NATIVE(vectorized_mismatch) {
    const Array *one = arguments[0].array, *other = arguments[3].array;
    int32_t length = arguments[6].as_int, scale = arguments[7].as_int;
    if ((one && one->symbols) || (other && other->symbols)) return int_value(~length);
    const uint8_t *left = unsafe_address(arguments), *right = unsafe_address(arguments + 3);
    for (size_t i = 0; i < (size_t)length << scale; i++) {
        if (left[i] != right[i]) return int_value((int32_t)(i >> scale));
    }
    return int_value(~0);
}

NATIVE(fill) {
    Array *array = arguments[0].array;
    if (!array || descriptor_is_reference(array->class->component->letter) || native_method(vm)->argument_slots > 3 ||
        is_symbolic(arguments[1]))
        return native_fall_back(vm, arguments);
    if (!array->length) return NOTHING;
    array_prepare_write(vm, array, 0, array->length);
    array_set(vm, array, 0, value_at(arguments + 1, array->class->component->letter));
    for (size_t done = array->class->element_size, size = done * (size_t)array->length; done < size; done *= 2)
        memcpy(array->data + done, array->data, done < size - done ? done : size - done);
    return NOTHING;
}

#define ELEMENT_ACCESS(type)                                                                                           \
    {"get" type, NULL, get_element}, {                                                                                 \
        "set" type, NULL, set_element                                                                                  \
    }

const NativeClass object_natives[] = {
    NATIVES("java/lang/Object", {"getClass", NULL, get_class}, {"hashCode", NULL, identity_hash},
            {"clone", NULL, clone_object}, {"notify", NULL, native_nothing}, {"notifyAll", NULL, native_nothing}),
    NATIVES("java/lang/System", {"arraycopy", NULL, arraycopy}, {"identityHashCode", NULL, identity_hash}),
    NATIVES("java/lang/reflect/Array", {"newArray", NULL, new_array, NATIVE_SYMBOLIC},
            {"multiNewArray", NULL, new_multi_array}, {"getLength", NULL, get_length}, ELEMENT_ACCESS(""),
            ELEMENT_ACCESS("Boolean"), ELEMENT_ACCESS("Byte"), ELEMENT_ACCESS("Char"), ELEMENT_ACCESS("Short"),
            ELEMENT_ACCESS("Int"), ELEMENT_ACCESS("Long"), ELEMENT_ACCESS("Float"), ELEMENT_ACCESS("Double")),
    NATIVES("jdk/internal/util/ArraysSupport", {"vectorizedMismatch", NULL, vectorized_mismatch}),
    NATIVES("java/util/Arrays", {"fill", NULL, fill, NATIVE_SYMBOLIC}),
    {0}};
