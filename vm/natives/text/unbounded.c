/* What can be said of a free string without enumerating its length, so that a search that only does this ends. */
#include "vm/natives/text/text_natives.h"

/* Each read searches those before it. */
enum { LONGEST_CUT = 1000 };

static Term *constant(int32_t value) {
    return term_constant(TYPE_INT, value);
}

static Term *plus(Term *term, int32_t distance) {
    if (!term->horizon) return constant((int32_t)(term->constant + distance));
    if (!distance) return term;
    bool has_distance = (term->operation == TERM_ADD || term->operation == TERM_SUBTRACT) && !term->right->horizon;
    if (has_distance) {
        Bits earlier = term->operation == TERM_ADD ? term->right->constant : -term->right->constant;
        return plus(term->left, (int32_t)(earlier + distance));
    }
    return term_binary(distance < 0 ? TERM_SUBTRACT : TERM_ADD, TYPE_INT, term, constant((int32_t)llabs(distance)));
}

Object *free_part_of(const Vm *vm, Object *string) {
    Object *part = string && text_is_deferred(string) ? text_sole_part(vm, string) : NULL;
    return text_is_free(part) ? part : NULL;
}

/* Lengths whose sum overflows belong to strings that no JVM can join. */
Term *length_of(Vm *vm, Object *string) {
    if (!text_has_free_part(string)) return text_look_into(vm, string) ? constant(string_length(vm, string)) : NULL;
    Parts parts = text_parts(string);
    VECTOR_EACH (part, &parts) {
        if (!text_is_free(*part) && !text_look_into(vm, *part)) return NULL;
    }
    Term *sum = NULL;
    int32_t known = 0;
    VECTOR_EACH (part, &parts) {
        if (!text_is_free(*part)) known += string_length(vm, *part);
    }
    for (size_t i = 0; i <= parts.count; i++) {
        if (i < parts.count ? !text_is_free(parts.items[i]) : !known) continue;
        Term *summand = i < parts.count ? text_recipe(parts.items[i])->term : constant(known);
        if (sum) summand = term_binary(TERM_ADD, TYPE_INT, sum, summand);
        if (sum) vm->condition = condition_extend(vm->condition, RELATION_NO_OVERFLOW, summand, NULL);
        sum = summand;
    }
    return sum ? sum : constant(0);
}

NATIVE(length) {
    Object *string = arguments[0].object;
    if (LIKELY(!text_has_symbols(string)))
        return int_value(text_bytes(string)->length >> string->fields[TEXT_CODER].as_int);
    Term *term = length_of(vm, string);
    return term ? value_of_term(term) : NOTHING;
}

NATIVE(builder_length) {
    Object *builder = arguments[0].object;
    if (LIKELY(!text_is_deferred(builder))) return (Value){.first = *builder_count(vm, builder)};
    Term *term = text_has_free_part(builder) ? length_of(vm, builder) : NULL;
    return term ? value_of_term(term) : vm->signal ? NOTHING : native_fall_back(vm, arguments);
}

/* The text of a primitive is never empty. */
NATIVE(is_empty) {
    Object *string = arguments[0].object;
    if (LIKELY(!text_is_deferred(string))) return int_value(!text_bytes(string)->length);
    if (decision_is_waiting(vm)) return answer_value(decision_answer(vm));
    Parts parts = text_parts(string);
    VECTOR_EACH (part, &parts) {
        const Recipe *recipe = text_recipe(*part);
        bool is_formatted =
            recipe && (recipe->kind == RECIPE_FORMAT || (recipe->kind == RECIPE_CALL && recipe->receiver));
        if (recipe ? recipe->kind != RECIPE_FREE && !is_formatted : string_length(vm, *part) > 0)
            return int_value(false);
    }
    Term *term = length_of(vm, string);
    return term ? answer_value(decide_holds(vm, relation_of(RELATION_EQUAL, term, constant(0)))) : NOTHING;
}

static Term *is_range_of(const Object *string, Term *start, int32_t count) {
    Term *length = text_recipe(string)->term;
    Term *ends_in_time = start->horizon ? relation_of(RELATION_LESS_EQUAL, start, plus(length, -count))
                         : start->constant + count > INT32_MAX
                             ? term_boolean(false)
                             : relation_of(RELATION_GREATER_EQUAL, length, plus(start, count));
    return term_and(relation_of(RELATION_GREATER_EQUAL, start, constant(0)), ends_in_time);
}

Term *free_region_equal(Vm *vm, Object *string, Term *start, Characters other, int32_t other_start, int32_t count) {
    Term *all = is_range_of(string, start, count);
    for (int32_t i = 0; i < count && !term_is_false(all); i++) {
        Term *own = free_character(vm, string, plus(start, i));
        all = term_and(all, relation_of(RELATION_EQUAL, own, character_term(other, other_start + i)));
    }
    return all;
}

Value free_char_at(Vm *vm, Slot *arguments) {
    Object *string = free_part_of(vm, arguments[0].object);
    Term *index = value_term((Value){.first = arguments[1]}, TYPE_INT);
    Answer is_inside = decide_if_open(vm, is_range_of(string, index, 1));
    if (is_inside != ANSWER_YES) return is_inside == ANSWER_NO ? throw_outside_string(vm, arguments) : NOTHING;
    text_note_symbolic(vm);
    return value_of_term(free_character(vm, string, index));
}

NATIVE(cut_out) {
    Object *string = free_part_of(vm, arguments[0].object);
    int32_t from = arguments[1].as_int, to = arguments[2].as_int;
    Answer is_whole =
        from ? ANSWER_NO : decide_if_open(vm, relation_of(RELATION_EQUAL, text_recipe(string)->term, constant(to)));
    if (is_whole != ANSWER_NO) return (Value){.first = arguments[0]};
    CharacterList list = {0};
    for (int32_t i = from; i < to; i++) GC_PUSH(&list, character_of_term(free_character(vm, string, constant(i))));
    text_note_symbolic(vm);
    return object_value(list.count ? string_of_characters(vm, &list) : string_literal(vm, ""));
}

/* Between concrete bounds. The JDK's code throws without looking into the string. */
NATIVE(substring) {
    const Object *string = free_part_of(vm, arguments[0].object);
    int32_t from = arguments[1].as_int, to = arguments[2].as_int;
    if (!string || is_symbolic(arguments[1]) || is_symbolic(arguments[2]) || from < 0 || to < from ||
        to - from > LONGEST_CUT)
        return native_fall_back(vm, arguments);
    Answer is_inside = decide_if_open(vm, is_range_of(string, constant(from), to - from));
    if (is_inside == ANSWER_PENDING) return NOTHING;
    return is_inside == ANSWER_YES ? native_continue(vm, cut_out) : native_fall_back(vm, arguments);
}

Answer free_fits_within(Vm *vm, Object *string, int32_t most) {
    if (!string || !text_has_free_part(string)) return ANSWER_YES;
    if (decision_is_waiting(vm)) return decision_answer(vm);
    Term *term = length_of(vm, string);
    return term ? decide_if_open(vm, relation_of(RELATION_LESS_EQUAL, term, constant(most))) : ANSWER_PENDING;
}

/* The difference of the first characters that differ, or else of the lengths. */
static Term *free_order(Vm *vm, Object *string, Characters other) {
    Term *length = text_recipe(string)->term, *of_lengths = plus(length, -other.length), *order = of_lengths;
    for (int32_t i = 0; i < other.length; i++) free_character(vm, string, constant(i));
    for (int32_t i = other.length; i-- > 0;) {
        Term *own = free_character(vm, string, constant(i)), *character = character_term(other, i);
        order = term_conditional(TYPE_INT, relation_of(RELATION_EQUAL, own, character), order,
                                 term_binary(TERM_SUBTRACT, TYPE_INT, own, character));
        order = term_conditional(TYPE_INT, relation_of(RELATION_LESS_EQUAL, length, constant(i)), of_lengths, order);
    }
    return order;
}

static int32_t concrete_order(const Vm *vm, const Object *one, const Object *other) {
    int32_t length = string_length(vm, one), other_length = string_length(vm, other);
    for (int32_t i = 0; i < length && i < other_length; i++) {
        int32_t difference = string_char_at(vm, one, i) - string_char_at(vm, other, i);
        if (difference) return difference;
    }
    return length - other_length;
}

NATIVE(compare_to) {
    Object *one = arguments[0].object, *other = arguments[1].object;
    if (!other) return native_fall_back(vm, arguments);
    if (!text_has_symbols(one) && !text_has_symbols(other)) return int_value(concrete_order(vm, one, other));
    Object *first = free_part_of(vm, one), *second = free_part_of(vm, other);
    if (first && first == second) return int_value(0);
    if (!first == !second) return native_fall_back(vm, arguments);
    if (!text_look_into(vm, first ? other : one)) return NOTHING;
    if (!text_is_free(first ? first : second)) return native_fall_back(vm, arguments);
    Term *order = free_order(vm, first ? first : second, characters_of(vm, first ? other : one));
    return term_value(first ? order : term_unary(TERM_NEGATE, TYPE_INT, order));
}

const NativeClass unbounded_natives[] = {
    NATIVES("java/lang/String", ALWAYS("length", NULL, length), ALWAYS("isEmpty", NULL, is_empty),
            ALWAYS("compareTo", "(" JAVA_STRING ")I", compare_to), ALWAYS("substring", "(II)" JAVA_STRING, substring)),
    NATIVES("java/lang/AbstractStringBuilder", ALWAYS("length", NULL, builder_length)),
    {0}};
