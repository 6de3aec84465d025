/* Comparing symbolic strings without regard to case. Two chars are then the same if the lower case of their upper case
 * is. */
#include "vm/natives/text/tables.h"
#include "vm/natives/text/text_natives.h"

typedef struct Folding {
    const Piecewise *table;
    int32_t *values;
} Folding;

/* NULL after signalling. */
static const Folding *folding_of(Vm *vm) {
    if (library_state(vm)->folding) return library_state(vm)->folding;
    const Piecewise *upper = table_of_character(vm, "toUpperCase", "(I)I", (TableRequest){.is_for_chars = true});
    const Piecewise *lower =
        upper ? table_of_character(vm, "toLowerCase", "(I)I", (TableRequest){.is_for_chars = true}) : NULL;
    if (!lower) return NULL;
    Folding *folding = gc_allocate(sizeof *folding);
    folding->values = gc_allocate(CHAR_COUNT * sizeof *folding->values);
    for (int32_t i = 0; i < CHAR_COUNT; i++)
        folding->values[i] = (int32_t)piecewise_apply(lower, piecewise_apply(upper, i));
    folding->table = table_of_values(folding->values, CHAR_COUNT, TYPE_INT, "foldCase");
    return library_state(vm)->folding = folding;
}

/* Against a constant, that is a list of the few chars that fold as it does. */
static Term *fold_alike(const Folding *folding, Term *one, Term *other) {
    if (one == other) return term_boolean(true);
    if (!one->horizon == !other->horizon)
        return relation_of(RELATION_EQUAL, table_apply(folding->table, one), table_apply(folding->table, other));
    Term *symbolic = one->horizon ? one : other, *any = term_boolean(false);
    int32_t wanted = folding->values[(one->horizon ? other : one)->constant];
    for (int32_t i = 0; i < CHAR_COUNT; i++) {
        if (folding->values[i] == wanted) any = term_or(any, character_between(symbolic, i, i));
    }
    return any;
}

/* The JDK compares whole code points if both strings need UTF-16, and that case is left to it. Otherwise `then` goes
 * on. */
static Value unless_code_points(Vm *vm, Slot *arguments, Object *first, Object *second, Native then) {
    if (!first || !second) return native_fall_back(vm, arguments);
    if (!text_look_into(vm, first) || !text_look_into(vm, second)) return NOTHING;
    if (!text_has_symbols(first) && !text_has_symbols(second)) return native_fall_back(vm, arguments);
    if (!folding_of(vm)) return NOTHING;
    Characters one = characters_of(vm, first), other = characters_of(vm, second);
    Term *are_wide =
        term_and(characters_have(one, LATIN1_MAX + 1, UINT16_MAX), characters_have(other, LATIN1_MAX + 1, UINT16_MAX));
    Term *has_surrogate = term_or(characters_have(one, HIGH_SURROGATE, LAST_SURROGATE),
                                  characters_have(other, HIGH_SURROGATE, LAST_SURROGATE));
    Answer is_by_chars = decide_holds(vm, term_not(term_and(are_wide, has_surrogate)));
    if (is_by_chars == ANSWER_PENDING) return NOTHING;
    return is_by_chars == ANSWER_YES ? native_continue(vm, then) : native_fall_back(vm, arguments);
}

/* The arguments of regionMatches. */
enum { SELF, IGNORES_CASE, START, OTHER, OTHER_START, COUNT };

NATIVE(match_chars) {
    if (decision_is_waiting(vm)) return answer_value(decision_answer(vm));
    Characters one = characters_of(vm, arguments[SELF].object), other = characters_of(vm, arguments[OTHER].object);
    int32_t start = arguments[START].as_int, other_start = arguments[OTHER_START].as_int,
            count = arguments[COUNT].as_int;
    if (start < 0 || other_start < 0 || start > (int64_t)one.length - count ||
        other_start > (int64_t)other.length - count)
        return int_value(false);
    Term *all = term_boolean(true);
    for (int32_t i = 0; i < count; i++)
        all = term_and(
            all, fold_alike(folding_of(vm), character_term(one, start + i), character_term(other, other_start + i)));
    return answer_value(decide_holds(vm, all));
}

NATIVE(region_matches) {
    bool is_symbolic_text = text_has_symbols(arguments[SELF].object) || is_symbolic_string(vm, arguments[OTHER].object);
    if (is_symbolic_text && !decision_is_waiting(vm) && !arguments_take_only_values(vm, arguments)) return NOTHING;
    if (is_symbolic(arguments[IGNORES_CASE]) || !arguments[IGNORES_CASE].as_int || is_symbolic(arguments[START]) ||
        is_symbolic(arguments[OTHER_START]) || is_symbolic(arguments[COUNT]))
        return native_fall_back(vm, arguments);
    return unless_code_points(vm, arguments, arguments[SELF].object, arguments[OTHER].object, match_chars);
}

NATIVE(compare_chars) {
    const Folding *folding = folding_of(vm);
    Characters one = characters_of(vm, arguments[1].object), other = characters_of(vm, arguments[2].object);
    Slot *index = native_scratch(vm);
    if (!decision_is_waiting(vm)) *index = int_slot(0);
    for (; index->as_int < one.length && index->as_int < other.length; index->as_int++) {
        Term *left = character_term(one, index->as_int), *right = character_term(other, index->as_int);
        Answer is_same = decide_holds(vm, fold_alike(folding, left, right));
        if (is_same == ANSWER_PENDING) return NOTHING;
        if (is_same == ANSWER_YES) continue;
        left = table_apply(folding->table, left);
        right = table_apply(folding->table, right);
        if (!left->horizon && !right->horizon) return int_value((int32_t)(left->constant - right->constant));
        return term_value(term_binary(TERM_SUBTRACT, TYPE_INT, left, right));
    }
    return int_value(one.length - other.length);
}

NATIVE(compare) {
    return unless_code_points(vm, arguments, arguments[1].object, arguments[2].object, compare_chars);
}

const NativeClass folding_natives[] = {
    NATIVES("java/lang/String", ALWAYS("regionMatches", "(ZI" JAVA_STRING "II)Z", region_matches)),
    NATIVES("java/lang/String$CaseInsensitiveComparator", ALWAYS("compare", "(" JAVA_STRING JAVA_STRING ")I", compare)),
    {0}};
