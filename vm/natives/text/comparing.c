/* Comparing and searching strings. The JDK takes a Latin-1 string to differ from any that is in UTF-16, which a
 * symbolic one need not. And it makes a choice for each character, where these make one for each place. */
#include "vm/natives/text/text_natives.h"

NATIVE(equals) {
    Object *one = arguments[0].object, *other = arguments[1].object;
    if (!other || other->class != one->class) return int_value(false);
    const Array *left = text_bytes(one), *right = text_bytes(other);
    if (UNLIKELY(left->symbols || right->symbols)) return answer_value(decide_equal(vm, one, other));
    return int_value(left->length == right->length && one->fields[TEXT_CODER].bits == other->fields[TEXT_CODER].bits &&
                     memcmp(left->data, right->data, (size_t)left->length) == 0);
}

NATIVE(equals_snapshot) {
    return answer_value(decide_equal(vm, arguments[0].object, native_scratch(vm)->object));
}

NATIVE(equals_builder) {
    Object *builder = arguments[1].object;
    if (!text_has_symbols(arguments[0].object) && !text_has_symbols(builder)) return native_fall_back(vm, arguments);
    if (!builder_has_length(vm, builder)) return NOTHING;
    native_scratch(vm)->object = text_snapshot(vm, builder);
    return native_continue(vm, equals_snapshot);
}

/* Takes the place of a Latin-1 array, for the JDK's code to compare with a symbolic string. NULL after signalling. */
static Array *widened(Vm *vm, const Array *bytes) {
    Array *wide = array_new(vm, bytes->class, 2 * bytes->length);
    for (int32_t i = 0; wide && i < bytes->length; i++)
        character_put(vm, wide, i, character_at((Characters){.bytes = bytes}, i));
    return wide;
}

/* Whether the native has to deal with the two strings itself. Otherwise it has signalled. */
static bool are_symbolic(Vm *vm, Slot *arguments, Object *other) {
    Object *self = arguments[0].object;
    if (other && (!text_look_into(vm, self) || !text_look_into(vm, other))) return false;
    if (other && (text_has_symbols(self) || text_has_symbols(other))) return true;
    native_fall_back(vm, arguments);
    return false;
}

NATIVE(has_prefix_at_offset) {
    Characters own = characters_of(vm, arguments[0].object), prefix = characters_of(vm, arguments[1].object);
    return answer_value(decide_holds(vm, characters_equal(own, arguments[2].as_int, prefix, 0, prefix.length)));
}

/* No if a free `part` is too long to be a part of a string that is not free. */
static Answer can_be_part(Vm *vm, Object *whole, Object *part) {
    if (!part || !text_has_free_part(part) || text_has_free_part(whole)) return ANSWER_YES;
    return text_look_into(vm, whole) ? free_fits_within(vm, part, string_length(vm, whole)) : ANSWER_PENDING;
}

/* The test of a region of a free string against one that is not, or NULL: after signalling, or if they are no such. */
static Term *match_free_region(Vm *vm, Object *string, Slot start, Object *other, Slot other_start, Slot count) {
    Object *part = free_part_of(vm, string);
    if (!part || !other || text_has_free_part(other) || is_symbolic(other_start) || is_symbolic(count) ||
        !text_look_into(vm, other))
        return NULL;
    Characters characters = characters_of(vm, other);
    if (count.as_int < 0) return NULL;
    if (other_start.as_int < 0 || other_start.as_int > characters.length - count.as_int) return term_boolean(false);
    return free_region_equal(vm, part, value_term((Value){.first = start}, TYPE_INT), characters, other_start.as_int,
                             count.as_int);
}

static Term *match_prefix(Vm *vm, Object *string, Object *prefix, Slot start) {
    if (!text_is_deferred(string) || !prefix || text_has_free_part(prefix) || !text_look_into(vm, prefix)) return NULL;
    Term *test = match_free_region(vm, string, start, prefix, int_slot(0), int_slot(string_length(vm, prefix)));
    return test || start.bits ? test : case_match(vm, string, prefix, true);
}

NATIVE(starts_with) {
    Term *test = match_prefix(vm, arguments[0].object, arguments[1].object, arguments[2]);
    if (test || vm->signal) return test ? answer_value(decide_holds(vm, test)) : NOTHING;
    if (can_be_part(vm, arguments[0].object, arguments[1].object) != ANSWER_YES) return int_value(false);
    if (!are_symbolic(vm, arguments, arguments[1].object)) return NOTHING;
    int32_t last = string_length(vm, arguments[0].object) - string_length(vm, arguments[1].object);
    Answer fits = enumerate_between(vm, &arguments[2], TYPE_INT, 0, last);
    if (fits == ANSWER_NO) decision_finish(vm);
    return fits == ANSWER_YES ? native_continue(vm, has_prefix_at_offset) : int_value(false);
}

NATIVE(region_matches) {
    Term *test =
        match_free_region(vm, arguments[0].object, arguments[1], arguments[2].object, arguments[3], arguments[4]);
    if (!test && !vm->signal)
        test =
            match_free_region(vm, arguments[2].object, arguments[3], arguments[0].object, arguments[1], arguments[4]);
    if (test || vm->signal) return test ? answer_value(decide_holds(vm, test)) : NOTHING;
    if (!are_symbolic(vm, arguments, arguments[2].object)) return NOTHING;
    if (is_symbolic(arguments[1]) || is_symbolic(arguments[3]) || is_symbolic(arguments[4]))
        return native_fall_back(vm, arguments);
    Characters own = characters_of(vm, arguments[0].object), other = characters_of(vm, arguments[2].object);
    int32_t start = arguments[1].as_int, other_start = arguments[3].as_int, count = arguments[4].as_int;
    if (start < 0 || other_start < 0 || start > (int64_t)own.length - count ||
        other_start > (int64_t)other.length - count)
        return int_value(false);
    return answer_value(decide_holds(vm, characters_equal(own, start, other, other_start, count)));
}

/* The first place from `start` on, in steps of 1 or -1, at which the wanted characters stand. */
static Value search(Vm *vm, Characters own, Characters wanted, int32_t start, int32_t step) {
    Slot *place = native_scratch(vm);
    if (!decision_is_waiting(vm)) *place = int_slot(start);
    for (; place->as_int >= 0 && place->as_int <= own.length - wanted.length; place->as_int += step) {
        if (decide_holds(vm, characters_equal(own, place->as_int, wanted, 0, wanted.length)) != ANSWER_NO)
            return (Value){.first = *place};
    }
    return int_value(-1);
}

NATIVE(index_of) {
    if (can_be_part(vm, arguments[0].object, arguments[1].object) != ANSWER_YES) return int_value(-1);
    if (!are_symbolic(vm, arguments, arguments[1].object)) return NOTHING;
    return search(vm, characters_of(vm, arguments[0].object), characters_of(vm, arguments[1].object), 0, 1);
}

/* The static indexOf and lastIndexOf, which serve builders too. */
NATIVE(search_bytes) {
    enum { BYTES, CODER, COUNT, WANTED, START };
    Object *string = arguments[WANTED].object;
    if (!is_symbolic(arguments[COUNT]) && free_fits_within(vm, string, arguments[COUNT].as_int) != ANSWER_YES)
        return int_value(-1);
    if (!text_look_into(vm, string)) return NOTHING;
    if (!string || !(arguments[BYTES].array->symbols || text_has_symbols(string)))
        return native_fall_back(vm, arguments);
    Characters own = {arguments[BYTES].array, arguments[COUNT].as_int, arguments[CODER].as_int};
    if (is_symbolic(arguments[COUNT]) || is_symbolic(arguments[START])) {
        if (!own.is_wide && !(arguments[BYTES].array = widened(vm, own.bytes))) return NOTHING;
        arguments[CODER] = int_slot(true);
        return native_fall_back(vm, arguments);
    }
    Characters wanted = characters_of(vm, string);
    int32_t start = arguments[START].as_int, last = own.length - wanted.length;
    if (native_method(vm)->name[0] == 'l') return search(vm, own, wanted, start < last ? start : last, -1);
    return search(vm, own, wanted, start < 0 ? 0 : start < own.length ? start : own.length, 1);
}

/* Takes the bytes, the length and whether they are Latin-1, of the string, then of the target, then of its replacement.
 */
NATIVE(replace_in_bytes) {
    enum { BYTES = 0, IS_LATIN1 = 2, TARGET = 3 };
    if (arguments[IS_LATIN1].as_int && arguments[TARGET].array->symbols) {
        if (!(arguments[BYTES].array = widened(vm, arguments[BYTES].array))) return NOTHING;
        arguments[IS_LATIN1] = int_slot(false);
    }
    return native_fall_back(vm, arguments);
}

const NativeClass comparing_natives[] = {
    NATIVES("java/lang/String", ALWAYS("equals", NULL, equals), ALWAYS("nonSyncContentEquals", NULL, equals_builder),
            ALWAYS("startsWith", "(" JAVA_STRING "I)Z", starts_with),
            ALWAYS("regionMatches", "(I" JAVA_STRING "II)Z", region_matches),
            ALWAYS("indexOf", "(" JAVA_STRING ")I", index_of),
            ALWAYS("indexOf", "([BBI" JAVA_STRING "I)I", search_bytes),
            ALWAYS("lastIndexOf", "([BBI" JAVA_STRING "I)I", search_bytes)),
    NATIVES("java/lang/StringUTF16", ALWAYS("replace", "([BIZ[BIZ[BIZ)" JAVA_STRING, replace_in_bytes)),
    {0}};
