/* Making strings, and reading and writing their characters. */
#include "vm/natives/text/text_natives.h"

static Value initialise_string(Vm *vm, const Slot *arguments, Object *contents) {
    text_assign(vm, arguments[0].object, contents, 0);
    return NOTHING;
}

static Object *string_of_wide_bytes(Vm *vm, const Array *bytes, int32_t from, int32_t count) {
    CharacterList list = {0};
    characters_copy(&list, (Characters){.bytes = bytes, .is_wide = true}, from, from + count);
    return string_of_characters(vm, &list);
}

/* What is cut from a symbolic string may be concrete, and then must be in Latin-1 if it can. */
static bool must_be_narrowed(const Array *bytes, int32_t length) {
    for (int32_t i = 1; i < 2 * length; i += 2) {
        if (bytes->data[i] || (bytes->symbols && (bytes->symbols[i] || bytes->symbols[i - 1]))) return false;
    }
    return true;
}

/* String(byte[], byte), through which most new strings come. One that is newer than the last choice needs no trail. */
NATIVE(adopt_bytes) {
    Object *string = arguments[0].object;
    const Array *bytes = arguments[1].array;
    if (arguments[2].as_int && must_be_narrowed(bytes, bytes->length / 2))
        return initialise_string(vm, arguments, string_of_wide_bytes(vm, bytes, 0, bytes->length / 2));
    if (string->header < vm->epoch) return native_fall_back(vm, arguments);
    string->fields[TEXT_VALUE] = arguments[1];
    string->fields[TEXT_CODER] = arguments[2];
    return NOTHING;
}

NATIVE(from_string) {
    Object *string = arguments[1].object;
    return is_symbolic_string(vm, string) ? initialise_string(vm, arguments, string) : native_fall_back(vm, arguments);
}

NATIVE(from_builder) {
    Object *builder = arguments[1].object;
    if (!builder || !(text_has_symbols(builder) || builder->fields[TEXT_CODER].as_int))
        return native_fall_back(vm, arguments);
    if (!builder_has_length(vm, builder)) return NOTHING;
    if (!text_has_symbols(builder) && !must_be_narrowed(text_bytes(builder), characters_of(vm, builder).length))
        return native_fall_back(vm, arguments);
    return initialise_string(vm, arguments, text_snapshot(vm, builder));
}

/* The range has been checked. */
NATIVE(from_chars) {
    const Array *chars = arguments[1].array;
    int32_t start = arguments[2].as_int, count = arguments[3].as_int;
    if (array_is_concrete(chars, start, count)) return native_fall_back(vm, arguments);
    CharacterList list = {0};
    for (int32_t i = 0; i < count; i++) GC_PUSH(&list, array_get(chars, start + i).first);
    return initialise_string(vm, arguments, string_deferring(vm, &list));
}

NATIVE(new_wide_string) {
    if (!arguments[0].array->symbols) return native_fall_back(vm, arguments);
    if (!enumerate_slot(vm, &arguments[1], TYPE_INT) || !enumerate_slot(vm, &arguments[2], TYPE_INT)) return NOTHING;
    if (!arguments[2].as_int) return native_fall_back(vm, arguments);
    return object_value(string_of_wide_bytes(vm, arguments[0].array, arguments[1].as_int, arguments[2].as_int));
}

/* The callers of getChar and putChar have checked the index, so its enumeration ends. */
static bool has_wide_index(Vm *vm, Slot *arguments) {
    const Array *bytes = arguments[0].array;
    if (bytes->symbols && !enumerate_slot(vm, &arguments[1], TYPE_INT)) return false;
    if (!is_symbolic(arguments[1]) && (uint32_t)arguments[1].as_int < (uint32_t)bytes->length / 2) return true;
    native_fall_back(vm, arguments);
    return false;
}

NATIVE(get_char) {
    if (!has_wide_index(vm, arguments)) return NOTHING;
    return (Value){.first =
                       character_at((Characters){.bytes = arguments[0].array, .is_wide = true}, arguments[1].as_int)};
}

NATIVE(put_char) {
    if (has_wide_index(vm, arguments)) character_put(vm, arguments[0].array, arguments[1].as_int, arguments[2]);
    return NOTHING;
}

static Value symbolic_char_at(Vm *vm, Slot *arguments) {
    if (free_part_of(vm, arguments[0].object)) return free_char_at(vm, arguments);
    if (!text_look_into(vm, arguments[0].object)) return NOTHING;
    if (!text_has_symbols(arguments[0].object)) return native_fall_back(vm, arguments);
    Characters characters = characters_of(vm, arguments[0].object);
    Answer is_inside = enumerate_between(vm, &arguments[1], TYPE_INT, 0, characters.length - 1);
    if (is_inside == ANSWER_PENDING) return NOTHING;
    decision_finish(vm);
    return is_inside == ANSWER_YES ? (Value){.first = character_at(characters, arguments[1].as_int)}
                                   : throw_outside_string(vm, arguments);
}

NATIVE(char_at) {
    const Object *string = arguments[0].object;
    if (UNLIKELY(text_has_symbols(string))) return symbolic_char_at(vm, arguments);
    if (is_symbolic(arguments[1]) || (uint32_t)arguments[1].as_int >= (uint32_t)string_length(vm, string))
        return native_fall_back(vm, arguments);
    return int_value(string_char_at(vm, string, arguments[1].as_int));
}

/* Where the question is only how to store a char, UTF-16 is always right. */
NATIVE(can_encode) {
    const Class *caller = caller_class(vm, 1);
    return caller == vm->known.string || class_is_builder(caller) ? int_value(false) : native_fall_back(vm, arguments);
}

NATIVE(concat) {
    Object *first = arguments[0].object, *second = arguments[1].object;
    if (second && text_has_free_part(second) && free_fits_within(vm, second, 0) != ANSWER_NO)
        return object_value(first);
    if (!second || !(text_is_deferred(second) || (text_is_deferred(first) && string_length(vm, second))))
        return native_fall_back(vm, arguments);
    Object *joined = text_snapshot(vm, first);
    text_append(vm, joined, second);
    return object_value(joined);
}

/* Takes a prefix, a suffix, a delimiter, the strings and their number. */
NATIVE(join) {
    Object *const *strings = ARRAY_DATA(Object *const, arguments[3].array);
    int32_t count = is_symbolic(arguments[4]) ? 0 : arguments[4].as_int;
    bool is_deferred = false;
    for (int32_t i = 0; i < count; i++) is_deferred |= text_is_deferred(strings[i]);
    if (!is_deferred) return native_fall_back(vm, arguments);
    Object *joined = text_snapshot(vm, arguments[0].object);
    for (int32_t i = 0; i < count; i++) {
        if (i) text_append(vm, joined, arguments[2].object);
        text_append(vm, joined, strings[i]);
    }
    text_append(vm, joined, arguments[1].object);
    return object_value(joined);
}

/* A joiner adds up the lengths of its strings, which only length() needs. */
NATIVE(joiner_add) {
    Object *joiner = arguments[0].object, *text = arguments[1].object;
    if (!text_is_symbolic(vm, text) || !text_is_deferred(text)) return native_fall_back(vm, arguments);
    Array *strings = object_get(joiner, "elts").first.array;
    int32_t count = object_get(joiner, "size").first.as_int;
    if (!strings || strings->length == count) {
        Array *grown = array_new(vm, class_array_of(vm, vm->known.string), 2 * count + 8);
        if (!grown) return NOTHING;
        if (strings) array_copy(vm, strings, 0, grown, 0, count);
        object_set(vm, joiner, "elts", object_value(strings = grown));
    }
    array_set(vm, strings, count, object_value(text_snapshot(vm, text)));
    object_set(vm, joiner, "size", int_value(count + 1));
    return object_value(joiner);
}

NATIVE(length_of_result) {
    return call_virtual(vm, "length", "()I", &vm->result.first, NULL);
}

NATIVE(joiner_length) {
    return call_virtual(vm, "toString", "()" JAVA_STRING, arguments, length_of_result);
}

/* Whether it gives the same string is a choice, but which characters change is none. */
NATIVE(replace_character) {
    Object *string = arguments[0].object;
    if (!decision_is_waiting(vm) && (!text_look_into(vm, string) || !arguments_take_only_values(vm, arguments)))
        return NOTHING;
    if (!text_has_symbols(string) && !is_symbolic(arguments[1]) && !is_symbolic(arguments[2]))
        return native_fall_back(vm, arguments);
    Characters characters = characters_of(vm, string);
    Term *old = value_term((Value){.first = arguments[1]}, TYPE_INT), *is_found = term_boolean(false);
    Term *new = value_term((Value){.first = arguments[2]}, TYPE_INT);
    CharacterList list = {0};
    for (int32_t i = 0; i < characters.length; i++) {
        Term *character = character_term(characters, i), *is_old = relation_of(RELATION_EQUAL, character, old);
        is_found = term_or(is_found, is_old);
        GC_PUSH(&list, character_of_term(term_conditional(TYPE_CHAR, is_old, new, character)));
    }
    Answer changes = decide_holds(vm, term_and(relation_of(RELATION_NOT_EQUAL, old, new), is_found));
    return object_value(changes == ANSWER_YES ? string_of_characters(vm, &list) : string);
}

NATIVE(intern) {
    return make_text_concrete(vm, arguments[0].object) ? object_value(string_intern(vm, arguments[0].object)) : NOTHING;
}

#define DECODING(parameters)                                                                                           \
    { "<init>", "(" parameters ")V", native_with_only_values }

const NativeClass making_natives[] = {
    NATIVES("java/lang/String", {"<init>", "([BB)V", adopt_bytes}, {"<init>", "([CIILjava/lang/Void;)V", from_chars},
            ALWAYS("<init>", "(" JAVA_STRING ")V", from_string),
            ALWAYS("<init>", "(Ljava/lang/AbstractStringBuilder;Ljava/lang/Void;)V", from_builder), DECODING("[III"),
            DECODING("[BIII"), DECODING("[BIILjava/nio/charset/Charset;"), DECODING("Ljava/nio/charset/Charset;[BII"),
            IF_SYMBOLIC("valueOfCodePoint", NULL, native_with_only_values), ALWAYS("charAt", NULL, char_at),
            ALWAYS("concat", NULL, concat), ALWAYS("replace", "(CC)" JAVA_STRING, replace_character),
            ALWAYS("join", "(" JAVA_STRING JAVA_STRING JAVA_STRING "[" JAVA_STRING "I)" JAVA_STRING, join),
            {"intern", NULL, intern}),
    NATIVES("java/lang/StringLatin1", IF_SYMBOLIC("canEncode", NULL, can_encode),
            IF_SYMBOLIC("coderFromChar", NULL, native_true)),
    NATIVES("java/lang/StringUTF16", {"isBigEndian", NULL, native_nothing}, ALWAYS("getChar", NULL, get_char),
            ALWAYS("putChar", NULL, put_char), ALWAYS("newString", NULL, new_wide_string)),
    NATIVES("java/util/StringJoiner", ALWAYS("add", NULL, joiner_add), ALWAYS("length", NULL, joiner_length)),
    NATIVES("sun/nio/cs/StreamEncoder", {"write", "([CII)V", native_with_only_values}),
    {0}};
