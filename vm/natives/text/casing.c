/* Converting the case of symbolic strings. A character costs a choice only for how many characters it becomes. */
#include "vm/natives/text/tables.h"
#include "vm/natives/text/text_natives.h"

enum { DOTTED_CAPITAL_I = 0x130, COMBINING_DOT = 0x307, CAPITAL_SIGMA = 0x3A3, LONGEST_EXPANSION = 3 };
enum { FIRST_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, LAST_SURROGATE = 0xDFFF, LOW_BITS = 10 };

/* The scratch slots of a conversion: the next character, which question about it is open, the result so far, and
 * whether that may be the string itself. */
enum { INDEX, QUESTION, RESULT, MAY_BE_SAME };

/* What a character may turn out to be. From the last on, an expansion to one, two or three characters. */
enum { IS_SIMPLE, IS_PAIR, IS_EXPANDED };

/* Paths share the beginning of their results. */
typedef struct Converted {
    const struct Converted *earlier;
    Slot character;
} Converted;

static bool is_to_upper(const Vm *vm) {
    return native_method(vm)->name[2] == 'U';
}

static const Piecewise *mapping(Vm *vm, bool is_for_chars) {
    return table_of_character(vm, is_to_upper(vm) ? "toUpperCaseEx" : "toLowerCase", "(I)I", is_for_chars, 0);
}

static void emit(Vm *vm, Term *character) {
    Converted *converted = gc_allocate(sizeof *converted);
    *converted = (Converted){native_scratch(vm)[RESULT].pointer, character_of_term(character)};
    native_scratch(vm)[RESULT].pointer = converted;
}

static Term *is_character(Term *character, int32_t value) {
    return character_between(character, value, value);
}

/* These four answer yes once they have emitted what the character becomes. */
static Answer try_simple(Vm *vm, Characters characters, int32_t index) {
    const Piecewise *table = mapping(vm, true);
    if (!table) return ANSWER_PENDING;
    Term *character = character_term(characters, index), *mapped = table_apply(table, character);
    Term *is_special = is_to_upper(vm) ? is_character(mapped, -1) : is_character(character, DOTTED_CAPITAL_I);
    Answer answer = decide_holds(vm, term_and(term_not(is_special), term_not(is_surrogate_pair(characters, index))));
    if (answer == ANSWER_YES) emit(vm, mapped);
    return answer;
}

static Term *operate(TermOperator operation, Term *left, int32_t right) {
    if (!left->horizon)
        return term_constant(TYPE_INT, term_apply(operation, TYPE_INT, TYPE_INT, left->constant, right));
    return term_binary(operation, TYPE_INT, left, term_constant(TYPE_INT, right));
}

NATIVE(emit_pair);

static Answer try_pair(Vm *vm, Characters characters, int32_t index) {
    Answer answer = decide_holds(vm, is_surrogate_pair(characters, index));
    if (answer == ANSWER_YES) native_continue(vm, emit_pair);
    return answer == ANSWER_NO ? ANSWER_NO : ANSWER_PENDING;
}

static Answer try_dotted_i(Vm *vm) {
    emit(vm, term_constant(TYPE_INT, 'i'));
    emit(vm, term_constant(TYPE_INT, COMBINING_DOT));
    return ANSWER_YES;
}

static Answer try_expansion(Vm *vm, Term *character, int32_t length) {
    const Piecewise *tables[LONGEST_EXPANSION + 1];
    for (int element = 0; element <= LONGEST_EXPANSION; element++) {
        tables[element] = table_of_character(vm, "toUpperCaseCharArray", "(I)[C", true, (uint8_t)element);
        if (!tables[element]) return ANSWER_PENDING;
    }
    Answer answer = length == LONGEST_EXPANSION
                        ? ANSWER_YES
                        : decide_holds(vm, is_character(table_apply(tables[0], character), length));
    for (int32_t i = 1; answer == ANSWER_YES && i <= length; i++) emit(vm, table_apply(tables[i], character));
    return answer;
}

static Value finish_conversion(Vm *vm, Object *string) {
    Characters characters = characters_of(vm, string);
    CharacterList list = {0};
    for (const Converted *each = native_scratch(vm)[RESULT].pointer; each; each = each->earlier)
        GC_PUSH(&list, each->character);
    for (size_t i = 0; i < list.count / 2; i++) {
        Slot other = list.items[i];
        list.items[i] = list.items[list.count - 1 - i];
        list.items[list.count - 1 - i] = other;
    }
    Object *result = string_of_characters(vm, &list);
    if (!native_scratch(vm)[MAY_BE_SAME].as_int) return object_value(result);
    Term *is_same = characters_equal(characters, 0, characters_of(vm, result), 0, characters.length);
    for (int32_t i = 0; i < characters.length; i++)
        is_same = term_and(is_same,
                           term_not(character_between(character_term(characters, i), FIRST_SURROGATE, LAST_SURROGATE)));
    return object_value(decide_holds(vm, is_same) == ANSWER_YES ? string : result);
}

NATIVE(convert_each) {
    Slot *scratch = native_scratch(vm);
    Characters characters = characters_of(vm, arguments[0].object);
    for (int32_t index; (index = scratch[INDEX].as_int) < characters.length;) {
        int32_t question = scratch[QUESTION].as_int;
        Answer answer = question == IS_SIMPLE ? try_simple(vm, characters, index)
                        : question == IS_PAIR ? try_pair(vm, characters, index)
                        : is_to_upper(vm)
                            ? try_expansion(vm, character_term(characters, index), question - IS_EXPANDED + 1)
                            : try_dotted_i(vm);
        if (answer == ANSWER_PENDING) return NOTHING;
        if (answer == ANSWER_NO) scratch[MAY_BE_SAME] = int_slot(false);
        scratch[QUESTION] = int_slot(answer == ANSWER_NO ? question + 1 : IS_SIMPLE);
        scratch[INDEX].as_int += answer == ANSWER_YES;
    }
    return finish_conversion(vm, arguments[0].object);
}

NATIVE(emit_pair) {
    Slot *scratch = native_scratch(vm);
    const Piecewise *table = mapping(vm, false);
    if (!table) return NOTHING;
    Term *mapped =
        table_apply(table, code_point_of_pair(characters_of(vm, arguments[0].object), scratch[INDEX].as_int));
    emit(vm,
         operate(TERM_ADD, operate(TERM_SHIFT_RIGHT, mapped, LOW_BITS), FIRST_SURROGATE - (CHAR_COUNT >> LOW_BITS)));
    emit(vm, operate(TERM_ADD, operate(TERM_AND, mapped, (1 << LOW_BITS) - 1), LOW_SURROGATE));
    scratch[INDEX].as_int += 2;
    scratch[QUESTION] = int_slot(IS_SIMPLE);
    return native_continue(vm, convert_each);
}

static bool has_own_rules(Vm *vm, const Object *locale) {
    const char *language =
        native_utf8(vm, object_get(object_get(locale, "baseLocale").first.object, "language").first.object);
    return strcmp(language, "tr") == 0 || strcmp(language, "az") == 0 || strcmp(language, "lt") == 0;
}

/* Which small sigma a capital one becomes depends on where words end, and no term says that. */
NATIVE(convert_case) {
    Object *string = arguments[0].object, *locale = arguments[1].object;
    if (!text_look_into(vm, string)) return NOTHING;
    if (!text_has_symbols(string) || !locale) return native_fall_back(vm, arguments);
    if (has_own_rules(vm, locale)) return make_text_concrete(vm, string) ? native_fall_back(vm, arguments) : NOTHING;
    Answer is_plain = ANSWER_YES;
    if (!is_to_upper(vm))
        is_plain = decide_holds(vm, term_not(characters_have(characters_of(vm, string), CAPITAL_SIGMA, CAPITAL_SIGMA)));
    if (is_plain == ANSWER_PENDING) return NOTHING;
    if (is_plain == ANSWER_NO)
        return object_value(string_of_recipe(vm, (Recipe){.kind = RECIPE_SIGMA, .text = string, .locale = locale}));
    memcpy(native_scratch(vm), (Slot[]){int_slot(0), int_slot(IS_SIMPLE), {0}, int_slot(true)}, 4 * sizeof(Slot));
    return native_continue(vm, convert_each);
}

const NativeClass casing_natives[] = {NATIVES("java/lang/String",
                                              ALWAYS("toLowerCase", "(Ljava/util/Locale;)" JAVA_STRING, convert_case),
                                              ALWAYS("toUpperCase", "(Ljava/util/Locale;)" JAVA_STRING, convert_case)),
                                      {0}};
