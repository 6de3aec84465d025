/* StringBuilder and StringBuffer. Appending something symbolic defers the builder, and it stays so until anything else
 * is done to it. */
#include "vm/natives/text/text_natives.h"

bool builder_has_length(Vm *vm, Object *builder) {
    Value count = object_get(builder, "count");
    if (text_is_deferred(builder) || !is_symbolic(count.first)) return true;
    if (!make_value_concrete(vm, &count, TYPE_INT)) return false;
    object_set(vm, builder, "count", count);
    return true;
}

static Value append_deferring(Vm *vm, const Slot *arguments, Object *string) {
    if (!builder_has_length(vm, arguments[0].object)) return NOTHING;
    text_append(vm, arguments[0].object, string ? string : string_literal(vm, "null"));
    return (Value){.first = arguments[0]};
}

Slot *builder_count(Vm *vm, Object *builder) {
    const Field **count = &library_state(vm)->builder_count;
    if (UNLIKELY(!*count)) *count = class_field(builder->class, "count", NULL);
    return &builder->fields[(*count)->slot];
}

static bool is_plain_latin1(Vm *vm, Object *builder) {
    return !text_has_symbols(builder) && !builder->fields[TEXT_CODER].as_int &&
           !is_symbolic(*builder_count(vm, builder));
}

/* The most common case, which costs less here than handing it back to the JDK's code would. */
static bool append_latin1(Vm *vm, Object *builder, const uint8_t *text, int32_t length) {
    Array *bytes = text_bytes(builder);
    if (!is_plain_latin1(vm, builder) || builder->header < vm->epoch || bytes->header < vm->epoch) return false;
    Slot *count = builder_count(vm, builder);
    if (length > bytes->length - count->as_int) return false;
    memcpy(bytes->data + count->as_int, text, (size_t)length);
    count->as_int += length;
    return true;
}

NATIVE(append_string) {
    Object *builder = arguments[0].object, *string = arguments[1].object;
    if (text_is_deferred(builder) || (string && text_is_deferred(string)))
        return append_deferring(vm, arguments, string);
    if (string && !text_has_symbols(string) && !string->fields[TEXT_CODER].as_int &&
        append_latin1(vm, builder, text_bytes(string)->data, text_bytes(string)->length))
        return object_value(builder);
    return native_fall_back(vm, arguments);
}

NATIVE(append_builder) {
    Object *other = arguments[1].object;
    if (!text_is_deferred(arguments[0].object) && !(other && text_is_deferred(other)))
        return native_fall_back(vm, arguments);
    if (other && !builder_has_length(vm, other)) return NOTHING;
    return append_deferring(vm, arguments, other ? text_snapshot(vm, other) : NULL);
}

NATIVE(append_primitive) {
    char letter = native_method(vm)->descriptor[1];
    if (!is_symbolic(arguments[1]) && !text_is_deferred(arguments[0].object)) return native_fall_back(vm, arguments);
    return append_deferring(vm, arguments, string_of_value(vm, value_at(arguments + 1, letter), letter_type(letter)));
}

NATIVE(append_char) {
    bool is_latin1 = !is_symbolic(arguments[1]) && arguments[1].as_int <= LATIN1_MAX;
    if (is_latin1 && append_latin1(vm, arguments[0].object, &(uint8_t){(uint8_t)arguments[1].as_int}, 1))
        return (Value){.first = arguments[0]};
    return append_primitive(vm, arguments);
}

static bool is_range(int64_t from, int64_t to, int32_t length) {
    return 0 <= from && from <= to && to <= length;
}

/* With or without an offset and a count. */
NATIVE(append_chars) {
    const Array *chars = arguments[1].array;
    if (!chars) return native_fall_back(vm, arguments);
    bool is_whole = native_method(vm)->argument_slots == 2;
    int64_t from = is_whole ? 0 : arguments[2].as_int, to = is_whole ? chars->length : from + arguments[3].as_int;
    if (!is_range(from, to, chars->length) ||
        (!text_is_deferred(arguments[0].object) && array_is_concrete(chars, (int32_t)from, (int32_t)(to - from))))
        return native_fall_back(vm, arguments);
    CharacterList list = {0};
    while (from < to) GC_PUSH(&list, array_get(chars, (int32_t)from++).first);
    return append_deferring(vm, arguments, string_deferring(vm, &list));
}

/* A formatter appends the text between its specifiers in this way. */
NATIVE(append_range) {
    const Object *string = arguments[1].object;
    if (!text_is_deferred(arguments[0].object) || !string || string->class != vm->known.string ||
        text_is_deferred(string) || is_symbolic(arguments[2]) || is_symbolic(arguments[3]) ||
        !is_range(arguments[2].as_int, arguments[3].as_int, string_length(vm, string)))
        return native_fall_back(vm, arguments);
    CharacterList list = {0};
    characters_copy(&list, characters_of(vm, string), arguments[2].as_int, arguments[3].as_int);
    return append_deferring(vm, arguments, string_of_characters(vm, &list));
}

NATIVE(from_text) {
    Object *text = arguments[1].object;
    if (!text_is_symbolic(vm, text) || !text_is_deferred(text)) return native_fall_back(vm, arguments);
    text_assign(vm, arguments[0].object, text_snapshot(vm, text), CAPACITY_FROM_TEXT);
    return NOTHING;
}

NATIVE(to_string) {
    Object *builder = arguments[0].object;
    if (text_has_symbols(builder))
        return builder_has_length(vm, builder) ? object_value(text_snapshot(vm, builder)) : NOTHING;
    int32_t length = is_plain_latin1(vm, builder) ? builder_count(vm, builder)->as_int : 0;
    if (!length) return native_fall_back(vm, arguments);
    Array *bytes = byte_array(vm, text_bytes(builder)->data, (size_t)length);
    Object *string = object_new(vm, vm->known.string);
    string->fields[TEXT_VALUE].array = bytes;
    return object_value(string);
}

/* For insert() and setCharAt(), whose position is an index like any other, and stays symbolic. */
NATIVE(put_at_position) {
    Slot position = arguments[1];
    arguments[1] = int_slot(0);
    bool is_taken = arguments_take_only_values(vm, arguments);
    arguments[1] = position;
    return is_taken ? native_fall_back(vm, arguments) : NOTHING;
}

#define BUILDER "Ljava/lang/AbstractStringBuilder;"
#define APPENDING(parameters, function) ALWAYS("append", "(" parameters ")" BUILDER, function)

const NativeClass builder_natives[] = {
    NATIVES("java/lang/AbstractStringBuilder", ALWAYS("<init>", "(" JAVA_STRING ")V", from_text),
            ALWAYS("<init>", "(Ljava/lang/CharSequence;)V", from_text), APPENDING(JAVA_STRING, append_string),
            APPENDING(BUILDER, append_builder), APPENDING("C", append_char), APPENDING("Z", append_primitive),
            APPENDING("I", append_primitive), APPENDING("J", append_primitive), APPENDING("F", append_primitive),
            APPENDING("D", append_primitive), APPENDING("[C", append_chars), {"append", "([CII)" BUILDER, append_chars},
            APPENDING("Ljava/lang/CharSequence;II", append_range),
            IF_SYMBOLIC("appendCodePoint", NULL, native_with_only_values),
            IF_SYMBOLIC("repeat", NULL, native_with_only_values), IF_SYMBOLIC("setCharAt", NULL, put_at_position),
            ALWAYS("insert", NULL, put_at_position)),
    NATIVES("java/lang/StringBuilder", ALWAYS("toString", NULL, to_string)),
    NATIVES("java/lang/StringBuffer", ALWAYS("toString", NULL, to_string)),
    {0}};
