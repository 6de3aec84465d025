/* Whether two strings are equal, as one boolean. Deferred text is matched against a concrete string as it is, so
 * `("#" + n).equals("#-4711")` is `n == -4711`, and needs no digits. */
#include "vm/natives/text/text_natives.h"

/* A number may have a few lengths, and a free string any. */
enum { MOST_MATCHED_PARTS = 64, MOST_MATCHED_COST = 4, COST_OF_FREE = 2 };

typedef struct Match {
    Vm *vm;
    Parts parts;
    Characters wanted; /* concrete */
} Match;

static Term *match_from(const Match *match, size_t part, int32_t position);

static Term *match_text(const Match *match, size_t part, int32_t position, const Object *string) {
    Characters own = characters_of(match->vm, string);
    if (own.length > match->wanted.length - position) return term_boolean(false);
    Term *is_here = characters_equal(own, 0, match->wanted, position, own.length);
    return term_is_false(is_here) ? is_here : term_and(is_here, match_from(match, part + 1, position + own.length));
}

static Term *match_constant(const Match *match, size_t part, int32_t position, Bits value) {
    Recipe recipe = *text_recipe(match->parts.items[part]);
    Term *term = recipe.term;
    recipe.term = term_constant(recipe.type, value);
    Term *is_value = recipe.kind == RECIPE_INTEGER ? relation_of(RELATION_EQUAL, term, recipe.term)
                     : value                       ? term_truth(term)
                                                   : term_not(term);
    return term_and(is_value, match_text(match, part, position, string_of_recipe(match->vm, recipe)));
}

/* Each run of digits gives a candidate, whose own text then has to be there. */
static Term *match_integer(const Match *match, size_t part, int32_t position, PrimitiveType type) {
    Term *any = term_boolean(false);
    bool is_negative = position < match->wanted.length && character_at(match->wanted, position).as_int == '-';
    __int128 magnitude = 0, limit = (__int128)(type == TYPE_LONG ? INT64_MAX : INT32_MAX) + is_negative;
    for (int32_t i = position + is_negative; i < match->wanted.length; i++) {
        int32_t digit = character_at(match->wanted, i).as_int - '0';
        magnitude = 10 * magnitude + digit;
        if (digit < 0 || digit > 9 || magnitude > limit) break;
        any = term_or(any, match_constant(match, part, position, (Bits)(is_negative ? -magnitude : magnitude)));
        if (!magnitude) break;
    }
    return any;
}

static Term *match_free(const Match *match, size_t part, int32_t position) {
    Object *string = match->parts.items[part];
    Term *any = term_boolean(false);
    for (int32_t length = 0; length <= match->wanted.length - position; length++) {
        Term *rest = match_from(match, part + 1, position + length);
        if (term_is_false(rest)) continue;
        Term *all = relation_of(RELATION_EQUAL, text_recipe(string)->term, term_constant(TYPE_INT, length));
        for (int32_t i = 0; i < length; i++) {
            Term *own = free_character(match->vm, string, term_constant(TYPE_INT, i));
            all = term_and(all, relation_of(RELATION_EQUAL, own, character_term(match->wanted, position + i)));
        }
        any = term_or(any, term_and(all, rest));
    }
    return any;
}

static Term *match_from(const Match *match, size_t part, int32_t position) {
    if (part == match->parts.count) return term_boolean(position == match->wanted.length);
    const Recipe *recipe = text_recipe(match->parts.items[part]);
    if (!recipe) return match_text(match, part, position, match->parts.items[part]);
    if (recipe->kind == RECIPE_FREE) return match_free(match, part, position);
    if (recipe->kind == RECIPE_INTEGER) return match_integer(match, part, position, recipe->type);
    return term_or(match_constant(match, part, position, true), match_constant(match, part, position, false));
}

static bool can_match(Object *text, const Object *wanted) {
    Parts parts = text_has_symbols(wanted) ? (Parts){0} : text_parts(text);
    size_t cost = 0;
    VECTOR_EACH (part, &parts) {
        const Recipe *recipe = text_recipe(*part);
        if (!recipe || recipe->kind == RECIPE_CHARACTERS) continue;
        bool is_number = recipe->kind == RECIPE_BOOLEAN || (recipe->kind == RECIPE_INTEGER && recipe->radix == 10);
        if (!is_number && recipe->kind != RECIPE_FREE) return false;
        cost += is_number ? 1 : COST_OF_FREE;
    }
    return parts.count && parts.count <= MOST_MATCHED_PARTS && cost <= MOST_MATCHED_COST;
}

/* NULL if the text must be looked into. */
static Term *match_deferred(Vm *vm, Object *deferred, const Object *concrete) {
    if (!can_match(deferred, concrete)) return case_match(vm, deferred, concrete, false);
    return match_from(&(Match){vm, text_parts(deferred), characters_of(vm, concrete)}, 0, 0);
}

static Term *match_integers(const Recipe *one, const Recipe *other) {
    if (!one || !other || one->type != other->type || one->radix != other->radix) return NULL;
    return relation_of(RELATION_EQUAL, one->term, other->term);
}

/* NULL after signalling. */
static Term *equality(Vm *vm, Object *one, Object *other) {
    if (!text_take_only_values(vm, one) || !text_take_only_values(vm, other)) return NULL;
    Term *matched = !text_has_symbols(other) ? match_deferred(vm, one, other)
                    : !text_has_symbols(one) ? match_deferred(vm, other, one)
                                             : match_integers(text_sole_integer(vm, one), text_sole_integer(vm, other));
    if (matched || !text_look_into(vm, one) || !text_look_into(vm, other)) return matched;
    int32_t length = string_length(vm, one);
    if (length != string_length(vm, other)) return term_boolean(false);
    return characters_equal(characters_of(vm, one), 0, characters_of(vm, other), 0, length);
}

/* Before the length of a free string is enumerated, all that differ share one path. */
static Answer decide_same_length(Vm *vm, Object *one, Object *other) {
    if (!(text_has_free_part(one) || text_has_free_part(other)) || can_match(one, other) || can_match(other, one))
        return ANSWER_YES;
    Term *left = NULL, *right = NULL;
    if (!decision_is_waiting(vm) && !((left = length_of(vm, one)) && (right = length_of(vm, other))))
        return ANSWER_PENDING;
    Answer answer = left ? decide_if_open(vm, relation_of(RELATION_EQUAL, left, right)) : decision_answer(vm);
    return answer != ANSWER_YES || (text_look_into(vm, one) && text_look_into(vm, other)) ? answer : ANSWER_PENDING;
}

Answer decide_equal(Vm *vm, Object *one, Object *other) {
    if (one == other || (free_part_of(vm, one) && free_part_of(vm, one) == free_part_of(vm, other))) return ANSWER_YES;
    Answer has_same_length = decide_same_length(vm, one, other);
    if (has_same_length != ANSWER_YES) return has_same_length;
    Term *test = decision_is_waiting(vm) ? NULL : equality(vm, one, other);
    Answer answer = vm->signal ? ANSWER_PENDING : test ? decide_holds(vm, test) : decision_answer(vm);
    /* From here on it is no more symbolic than what it equals. */
    if (answer == ANSWER_YES && text_has_symbols(one) != text_has_symbols(other))
        text_assign(vm, text_has_symbols(one) ? one : other, text_has_symbols(one) ? other : one, 0);
    return answer;
}
