/* Character: classifying and converting a symbolic character without a path for each value. */
#include "vm/natives/text/tables.h"
#include "vm/natives/text/text_natives.h"

NATIVE(classify) {
    return native_by_table(vm, arguments, 0, NULL);
}

NATIVE(digit) {
    if (is_symbolic(arguments[1])) return native_fall_back(vm, arguments);
    return native_by_table(vm, arguments, 0, gc_format(", %d", arguments[1].as_int));
}

/* The JDK compares with each bound in turn, which would double the paths of a string at each of its characters. */
static Value lies_between(Vm *vm, Slot *arguments, int32_t least, int32_t most) {
    if (!vm->has_symbolic_text) return native_fall_back(vm, arguments);
    return answer_value(decide_holds(vm, character_between(slot_term(arguments[0]), least, most)));
}

NATIVE(is_surrogate) {
    return lies_between(vm, arguments, HIGH_SURROGATE, LAST_SURROGATE);
}

NATIVE(is_high) {
    return lies_between(vm, arguments, HIGH_SURROGATE, LOW_SURROGATE - 1);
}

NATIVE(is_low) {
    return lies_between(vm, arguments, LOW_SURROGATE, LAST_SURROGATE);
}

NATIVE(char_count) {
    bool is_char = vm->has_symbolic_text && slot_term(arguments[0])->type == TYPE_CHAR;
    return is_char ? int_value(1) : native_fall_back(vm, arguments);
}

/* Of Character and of String: one choice for whether a pair begins here. */
NATIVE(code_point_at) {
    Object *string = arguments[0].object;
    if (!string || string->class != vm->known.string || is_symbolic(arguments[1]))
        return native_fall_back(vm, arguments);
    /* Character's own code gets by with charAt() and length(). */
    if (free_part_of(vm, string) && native_method(vm)->owner != vm->known.string)
        return native_fall_back(vm, arguments);
    if (!text_look_into(vm, string)) return NOTHING;
    Characters characters = characters_of(vm, string);
    int32_t index = arguments[1].as_int;
    if (index < 0 || index >= characters.length) return native_fall_back(vm, arguments);
    Slot first = character_at(characters, index);
    bool may_be_pair = is_symbolic(first) || (first.as_int >= HIGH_SURROGATE && first.as_int < LOW_SURROGATE);
    if (!may_be_pair || decide_holds(vm, is_surrogate_pair(characters, index)) != ANSWER_YES)
        return (Value){.first = first};
    return value_of_term(code_point_of_pair(characters, index));
}

#define TEST(name) IF_SYMBOLIC(name, "(I)Z", classify)
#define NUMBER(name) IF_SYMBOLIC(name, "(I)I", classify)

const NativeClass character_natives[] = {
    NATIVES("java/lang/Character", TEST("isLetter"), TEST("isDigit"), TEST("isLetterOrDigit"), TEST("isAlphabetic"),
            TEST("isUpperCase"), TEST("isLowerCase"), TEST("isTitleCase"), TEST("isWhitespace"), TEST("isSpaceChar"),
            TEST("isDefined"), TEST("isIdeographic"), TEST("isJavaIdentifierStart"), TEST("isJavaIdentifierPart"),
            TEST("isUnicodeIdentifierStart"), TEST("isUnicodeIdentifierPart"), TEST("isIdentifierIgnorable"),
            TEST("isMirrored"), TEST("isEmoji"), TEST("isEmojiPresentation"), TEST("isEmojiModifier"),
            TEST("isEmojiModifierBase"), TEST("isEmojiComponent"), TEST("isExtendedPictographic"), NUMBER("getType"),
            NUMBER("getNumericValue"), NUMBER("toUpperCase"), NUMBER("toLowerCase"), NUMBER("toTitleCase"),
            NUMBER("toUpperCaseEx"), IF_SYMBOLIC("getDirectionality", "(I)B", classify),
            IF_SYMBOLIC("digit", "(II)I", digit), IF_SYMBOLIC("isSurrogate", NULL, is_surrogate),
            IF_SYMBOLIC("isHighSurrogate", NULL, is_high), IF_SYMBOLIC("isLowSurrogate", NULL, is_low),
            IF_SYMBOLIC("charCount", NULL, char_count),
            ALWAYS("codePointAt", "(Ljava/lang/CharSequence;I)I", code_point_at)),
    NATIVES("java/lang/String", ALWAYS("codePointAt", NULL, code_point_at)),
    {0}};
