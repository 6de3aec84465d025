/* Converting the case of symbolic strings. The result is deferred, and looking into it costs a choice for each
 * character only about how many characters that becomes. */
#include "vm/natives/text/casing.h"
#include "vm/runtime/text/guess.h"

enum { DOTTED_CAPITAL_I = 0x130, COMBINING_DOT = 0x307, LOW_BITS = 10, HAS_EXPANSION = -1 };
enum { CAPITAL_SIGMA = 0x3A3, FINAL_SIGMA = 0x3C2 };

/* The scratch slots of a conversion: the next character, which question about it is open, the result so far, and
 * whether that has guesses about sigmas. */
enum { INDEX, QUESTION, RESULT, GUESSES };

/* What a character may turn out to be. From the last on, an expansion to one, two or three characters. */
enum { IS_SIMPLE, IS_PAIR, IS_EXPANDED };

#define CONVERTING "(Ljava/util/Locale;)" JAVA_STRING

/* Paths share the beginning of their results. */
typedef struct Converted {
    const struct Converted *earlier;
    Slot character;
} Converted;

static bool is_to_upper(const Method *method) {
    return strcmp(method->name, "toUpperCase") == 0;
}

static const Piecewise *mapping_of(Vm *vm, const Method *method, bool is_for_chars) {
    return table_of_character(vm, is_to_upper(method) ? "toUpperCaseEx" : "toLowerCase", "(I)I",
                              (TableRequest){.is_for_chars = is_for_chars});
}

const Expansion *casing_expansion(const Casing *casing, int32_t character) {
    VECTOR_EACH (expansion, &casing->expansions) {
        if (expansion->source == character) return expansion;
    }
    return NULL;
}

static bool find_expansions(Vm *vm, Casing *casing) {
    const Piecewise *tables[1 + LONGEST_EXPANSION];
    for (int element = 0; element <= LONGEST_EXPANSION; element++) {
        TableRequest request = {
            .is_for_chars = true, .element = (uint8_t)element, .only_where_negative = casing->mapping};
        if (!(tables[element] = table_of_character(vm, "toUpperCaseCharArray", "(I)[C", request))) return false;
    }
    for (int32_t each = 0; each < CHAR_COUNT; each++) {
        if (piecewise_apply(casing->mapping, each) != HAS_EXPANSION) continue;
        Expansion expansion = {each, (int32_t)piecewise_apply(tables[0], each)};
        for (int32_t i = 0; i < expansion.length; i++)
            expansion.characters[i] = (int32_t)piecewise_apply(tables[1 + i], each);
        GC_PUSH(&casing->expansions, expansion);
    }
    return true;
}

static void derive_tables(Casing *casing, bool is_upper) {
    int32_t *values = memory_allocate(CHAR_COUNT * sizeof *values);
    VECTOR_EACH (expansion, &casing->expansions) values[expansion->source] = expansion->length;
    casing->length =
        table_of_values(values, CHAR_COUNT, TYPE_INT, is_upper ? "upperExpansionLength" : "lowerExpansionLength");
    for (int i = 0; i < LONGEST_EXPANSION; i++) {
        VECTOR_EACH (expansion, &casing->expansions) values[expansion->source] = expansion->characters[i];
        casing->characters[i] = table_of_values(values, CHAR_COUNT, TYPE_INT, gc_format("caseExpansion%d", i));
    }
    for (int32_t each = 0; each < CHAR_COUNT; each++)
        values[each] =
            piecewise_apply(casing->mapping, each) == each && (each < HIGH_SURROGATE || each > LAST_SURROGATE);
    casing->keeps = table_of_values(values, CHAR_COUNT, TYPE_BOOLEAN, is_upper ? "isOwnUpperCase" : "isOwnLowerCase");
    free(values);
}

NATIVE(convert);

const Casing *casing_of(Vm *vm, const Method *method) {
    bool is_upper = is_to_upper(method);
    const void **known = &library_state(vm)->casings[is_upper];
    if (*known) return *known;
    Casing *casing = gc_allocate(sizeof *casing);
    if (!(casing->mapping = mapping_of(vm, method, true)) || (is_upper && !find_expansions(vm, casing))) return NULL;
    if (!is_upper) GC_PUSH(&casing->expansions, (Expansion){DOTTED_CAPITAL_I, 2, {'i', COMBINING_DOT}});
    derive_tables(casing, is_upper);
    casing->convert = native_define(vm, method->name, "(" JAVA_STRING "Ljava/util/Locale;)" JAVA_STRING, convert);
    return *known = casing;
}

static void emit(Vm *vm, Term *character) {
    Converted *converted = gc_allocate(sizeof *converted);
    *converted = (Converted){native_scratch(vm)[RESULT].pointer, character_of_term(character)};
    native_scratch(vm)[RESULT].pointer = converted;
}

static Term *expands_to(const Casing *casing, Term *character, int32_t length) {
    return character_between(table_apply(casing->length, character), length, length);
}

static Term *mapped_character(Vm *vm, const Casing *casing, Term *character, int32_t index) {
    Term *mapped = table_apply(casing->mapping, character);
    Term *is_sigma = character_between(character, CAPITAL_SIGMA, CAPITAL_SIGMA);
    if (!native_scratch(vm)[GUESSES].as_int || !index || term_is_false(is_sigma)) return mapped;
    Term *is_final = term_and(is_sigma, variable_declare(vm, TYPE_BOOLEAN, "sigmaEndsWord"));
    return term_conditional(TYPE_INT, is_final, term_constant(TYPE_INT, FINAL_SIGMA), mapped);
}

/* These three answer yes once they have emitted what the character becomes. */
static Answer try_simple(Vm *vm, const Casing *casing, Characters characters, int32_t index) {
    Term *character = character_term(characters, index);
    Answer answer =
        decide_holds(vm, term_and(expands_to(casing, character, 0), term_not(is_surrogate_pair(characters, index))));
    if (answer == ANSWER_YES) emit(vm, mapped_character(vm, casing, character, index));
    return answer;
}

NATIVE(emit_pair);

static Answer try_pair(Vm *vm, Characters characters, int32_t index) {
    Answer answer = decide_if_open(vm, is_surrogate_pair(characters, index));
    if (answer == ANSWER_YES) native_continue(vm, emit_pair);
    return answer == ANSWER_NO ? ANSWER_NO : ANSWER_PENDING;
}

static Answer try_expansion(Vm *vm, const Casing *casing, Term *character, int32_t length) {
    Answer answer =
        length == LONGEST_EXPANSION ? ANSWER_YES : decide_if_open(vm, expands_to(casing, character, length));
    for (int32_t i = 0; answer == ANSWER_YES && i < length; i++)
        emit(vm, table_apply(casing->characters[i], character));
    return answer;
}

static Object *converted_string(Vm *vm, const Converted *last) {
    CharacterList list = {0};
    for (const Converted *each = last; each; each = each->earlier) GC_PUSH(&list, each->character);
    for (size_t i = list.count; last; last = last->earlier) list.items[--i] = last->character;
    return string_of_characters(vm, &list);
}

/* The arguments are a string and a locale. */
static Object *deferred_case(Vm *vm, const Casing *casing, const Slot *arguments) {
    return string_of_recipe(vm, (Recipe){.kind = RECIPE_CASE,
                                         .text = arguments[0].object,
                                         .locale = arguments[1].object,
                                         .method = casing->convert});
}

NATIVE(convert_each) {
    Slot *scratch = native_scratch(vm);
    const Casing *casing = casing_of(vm, native_method(vm));
    Characters characters = characters_of(vm, arguments[0].object);
    for (int32_t index; (index = scratch[INDEX].as_int) < characters.length;) {
        int32_t question = scratch[QUESTION].as_int;
        Answer answer = question == IS_SIMPLE ? try_simple(vm, casing, characters, index)
                        : question == IS_PAIR
                            ? try_pair(vm, characters, index)
                            : try_expansion(vm, casing, character_term(characters, index), question - IS_EXPANDED + 1);
        if (answer == ANSWER_PENDING) return NOTHING;
        scratch[QUESTION] = int_slot(answer == ANSWER_NO ? question + 1 : IS_SIMPLE);
        scratch[INDEX].as_int += answer == ANSWER_YES;
    }
    Object *result = converted_string(vm, scratch[RESULT].pointer);
    if (scratch[GUESSES].as_int) guess_note(vm, result, deferred_case(vm, casing, arguments));
    return object_value(result);
}

static Term *operate(TermOperator operation, Term *left, int32_t right) {
    if (!left->horizon)
        return term_constant(TYPE_INT, term_apply(operation, TYPE_INT, TYPE_INT, left->constant, right));
    return term_binary(operation, TYPE_INT, left, term_constant(TYPE_INT, right));
}

NATIVE(emit_pair) {
    Slot *scratch = native_scratch(vm);
    const Piecewise *table = mapping_of(vm, native_method(vm), false);
    if (!table) return NOTHING;
    Term *mapped =
        table_apply(table, code_point_of_pair(characters_of(vm, arguments[0].object), scratch[INDEX].as_int));
    emit(vm, operate(TERM_ADD, operate(TERM_SHIFT_RIGHT, mapped, LOW_BITS), HIGH_SURROGATE - (CHAR_COUNT >> LOW_BITS)));
    emit(vm, operate(TERM_ADD, operate(TERM_AND, mapped, (1 << LOW_BITS) - 1), LOW_SURROGATE));
    scratch[INDEX].as_int += 2;
    scratch[QUESTION] = int_slot(IS_SIMPLE);
    return native_continue(vm, convert_each);
}

NATIVE(convert_concrete) {
    if (!make_text_concrete(vm, arguments[0].object)) return NOTHING;
    return call_virtual(vm, native_method(vm)->name, CONVERTING, arguments, NULL);
}

/* Which small sigma a capital one becomes, unless it stands first, depends on where words end. No term says that, so
 * few strings are tried one by one, and for more it is guessed. */
NATIVE(convert_with_sigma) {
    TextTerms terms = {0};
    bool are_few = true;
    text_terms(vm, arguments[0].object, &terms);
    if (terms.count && !have_few_values(vm, terms.items, terms.count, &are_few)) return NOTHING;
    native_scratch(vm)[GUESSES] = int_slot(true);
    return native_continue(vm, are_few ? convert_concrete : convert_each);
}

NATIVE(convert) {
    Characters characters = characters_of(vm, arguments[0].object);
    Term *has_sigma = term_boolean(!text_has_symbols(arguments[0].object));
    for (int32_t i = 1; !is_to_upper(native_method(vm)) && i < characters.length; i++)
        has_sigma = term_or(has_sigma, character_between(character_term(characters, i), CAPITAL_SIGMA, CAPITAL_SIGMA));
    Answer is_plain = decide_holds(vm, term_not(has_sigma));
    if (is_plain == ANSWER_PENDING) return NOTHING;
    memcpy(native_scratch(vm), (Slot[]){int_slot(0), int_slot(IS_SIMPLE), {0}, int_slot(false)}, 4 * sizeof(Slot));
    return native_continue(vm, is_plain == ANSWER_YES ? convert_each : convert_with_sigma);
}

static bool has_own_rules(Vm *vm, const Object *locale) {
    const char *language =
        native_utf8(vm, object_get(object_get(locale, "baseLocale").first.object, "language").first.object);
    return strcmp(language, "tr") == 0 || strcmp(language, "az") == 0 || strcmp(language, "lt") == 0;
}

/* Whether it gives the same string is the one choice. */
NATIVE(convert_case) {
    Object *string = arguments[0].object, *locale = arguments[1].object;
    if (!text_look_into(vm, string)) return NOTHING;
    if (!text_has_symbols(string) || !locale) return native_fall_back(vm, arguments);
    if (has_own_rules(vm, locale)) return make_text_concrete(vm, string) ? native_fall_back(vm, arguments) : NOTHING;
    const Casing *casing = casing_of(vm, native_method(vm));
    if (!casing) return NOTHING;
    Characters characters = characters_of(vm, string);
    Term *is_kept = term_boolean(true);
    for (int32_t i = 0; i < characters.length; i++)
        is_kept = term_and(is_kept, table_apply(casing->keeps, character_term(characters, i)));
    if (decide_holds(vm, is_kept) != ANSWER_NO) return object_value(string);
    return object_value(deferred_case(vm, casing, arguments));
}

const NativeClass casing_natives[] = {NATIVES("java/lang/String", ALWAYS("toLowerCase", CONVERTING, convert_case),
                                              ALWAYS("toUpperCase", CONVERTING, convert_case)),
                                      {0}};
