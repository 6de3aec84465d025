/* Strings, and every way from a primitive to text. Such a way pins its value, so that no string is symbolic. */
#include "vm/natives/natives.h"

static bool pin_array(Vm *vm, Array *array) {
    return !array || !array->class->component || pin_elements(vm, array, 0, array->length);
}

/* For methods that take characters or bytes in an array, besides primitives. */
NATIVE(pinning_arrays) {
    const Method *method = native_method(vm);
    const Slot *slot = arguments + !(method->access & ACC_STATIC);
    for (const char *type = method->descriptor + 1; *type != ')'; type = descriptor_skip(type)) {
        if (*type == '[' && !pin_array(vm, slot->array)) return NOTHING;
        slot += descriptor_slots(*type);
    }
    return native_fall_back(vm, arguments);
}

/* String(byte[], byte), through which most new strings come. One that is newer than the last choice needs no trail. */
NATIVE(adopt_bytes) {
    Object *string = arguments[0].object;
    if (arguments[1].array->symbols || string->header < vm->epoch) return pinning_arrays(vm, arguments);
    string->fields[vm->known.string_value] = arguments[1];
    string->fields[vm->known.string_coder] = arguments[2];
    return NOTHING;
}

/* A builder can be given symbolic characters one by one, by a CharSequence. */
NATIVE(pinning_builder) {
    if (!arguments[1].object) return native_fall_back(vm, arguments);
    const Field **bytes = &library_state(vm)->builder_bytes;
    if (!*bytes) *bytes = class_field(arguments[1].object->class, "value", NULL);
    return pin_array(vm, field_get(arguments[1].object, *bytes).first.array) ? native_fall_back(vm, arguments)
                                                                             : NOTHING;
}

/* For insert() and setCharAt(), whose position is an index like any other, and stays symbolic. */
NATIVE(pinning_after_position) {
    char letter = native_method(vm)->descriptor[2];
    Value value = value_at(arguments + 2, letter);
    if (letter == '[' ? !pin_array(vm, value.first.array) : !pin_value(vm, &value, letter_type(letter))) return NOTHING;
    memcpy(arguments + 2, &value, descriptor_slots(letter) * sizeof(Slot));
    return native_fall_back(vm, arguments);
}

/* The formatter tests what it is given in many ways before it prints it. */
NATIVE(pinning_boxes) {
    const Method *method = native_method(vm);
    Array *values = arguments[method->argument_slots - 1].array;
    for (int32_t i = 0; values && i < values->length; i++) {
        PrimitiveType type;
        Value value;
        Object *box = array_get(values, i).first.object;
        if (!box_open(vm, box, &type, &value) || !is_symbolic(value.first)) continue;
        if (!pin_value(vm, &value, type)) return NOTHING;
        object_set(vm, box, "value", value);
    }
    return native_fall_back(vm, arguments);
}

NATIVE(boolean_to_string) {
    Value value = object_get(arguments[0].object, "value");
    return pin_value(vm, &value, TYPE_BOOLEAN) ? object_value(string_literal(vm, value.first.as_int ? "true" : "false"))
                                               : NOTHING;
}

NATIVE(intern) {
    return object_value(string_intern(vm, arguments[0].object));
}

NATIVE(latin1_equals) {
    const Array *one = arguments[0].array, *other = arguments[1].array;
    return int_value(one->length == other->length && memcmp(one->data, other->data, (size_t)one->length) == 0);
}

NATIVE(latin1_hash) {
    const Array *bytes = arguments[0].array;
    uint32_t hash = 0;
    for (int32_t i = 0; i < bytes->length; i++) hash = 31 * hash + bytes->data[i];
    return int_value((int32_t)hash);
}

NATIVE(char_at) {
    const Object *string = arguments[0].object;
    if (is_symbolic(arguments[1]) || (uint32_t)arguments[1].as_int >= (uint32_t)string_length(vm, string))
        return native_fall_back(vm, arguments);
    return int_value(string_char_at(vm, string, arguments[1].as_int));
}

#define PINNING(name)                                                                                                  \
    { name, NULL, native_fall_back }
#define PINNING_ARRAYS(name)                                                                                           \
    { name, NULL, pinning_arrays }
#define AT_POSITION(name)                                                                                              \
    { name, NULL, pinning_after_position, NATIVE_SYMBOLIC }
#define APPENDING(parameters, function)                                                                                \
    { "append", "(" parameters ")Ljava/lang/AbstractStringBuilder;", function }
#define CONSTRUCTING(parameters)                                                                                       \
    { "<init>", "(" parameters ")V", pinning_arrays }

const NativeClass string_natives[] = {
    NATIVES("java/lang/String", {"intern", NULL, intern}, {"charAt", NULL, char_at, NATIVE_SYMBOLIC},
            {"valueOf", "(Z)Ljava/lang/String;", native_fall_back},
            {"valueOf", "(C)Ljava/lang/String;", native_fall_back},
            {"replace", "(CC)Ljava/lang/String;", native_fall_back}, PINNING("valueOfCodePoint"),
            CONSTRUCTING("[CIILjava/lang/Void;"), CONSTRUCTING("[III"), {"<init>", "([BB)V", adopt_bytes},
            {"<init>", "(Ljava/lang/AbstractStringBuilder;Ljava/lang/Void;)V", pinning_builder}, CONSTRUCTING("[BIII"),
            CONSTRUCTING("[BIILjava/nio/charset/Charset;"), CONSTRUCTING("Ljava/nio/charset/Charset;[BII")),
    NATIVES("java/lang/StringLatin1", {"equals", NULL, latin1_equals}, {"hashCode", NULL, latin1_hash}),
    NATIVES("java/lang/StringUTF16", {"isBigEndian", NULL, native_nothing}),
    NATIVES("java/lang/AbstractStringBuilder", APPENDING("Z", native_fall_back), APPENDING("C", native_fall_back),
            APPENDING("I", native_fall_back), APPENDING("J", native_fall_back), APPENDING("F", native_fall_back),
            APPENDING("D", native_fall_back), APPENDING("[C", pinning_arrays), APPENDING("[CII", pinning_arrays),
            PINNING("appendCodePoint"), AT_POSITION("setCharAt"), AT_POSITION("insert"), PINNING("repeat")),
    NATIVES("java/lang/Boolean", {"toString", "(Z)Ljava/lang/String;", native_fall_back},
            {"toString", "()Ljava/lang/String;", boolean_to_string}),
    NATIVES("java/lang/Integer", PINNING("toString"), PINNING("toUnsignedString0"), PINNING("toUnsignedString")),
    NATIVES("java/lang/Long", PINNING("toString"), PINNING("toUnsignedString0"), PINNING("toUnsignedString")),
    NATIVES("java/lang/Float", PINNING("toString"), PINNING("toHexString")),
    NATIVES("java/lang/Double", PINNING("toString"), PINNING("toHexString")),
    NATIVES("java/text/DecimalFormat", PINNING("format")),
    NATIVES("java/util/Formatter", {"format", NULL, pinning_boxes}),
    NATIVES("sun/nio/cs/StreamEncoder", PINNING_ARRAYS("write")),
    {0}};
