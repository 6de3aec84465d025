/* Whether the upper or lower case of a symbolic string is some concrete text, without converting it: each character
 * must be one of the few that give what is wanted there. */
#include "vm/natives/text/casing.h"

typedef struct CaseMatch {
    Characters source, wanted;
    bool is_prefix;
    const Casing *casing;
    Term **known; /* for each pair of positions */
} CaseMatch;

static Term *or_is(Term *any, Term *character, int32_t value) {
    return term_or(any, character_between(character, value, value));
}

static Term *maps_to(const Casing *casing, Term *character, int32_t wanted) {
    const Piecewise *table = casing->mapping;
    Term *any =
        piecewise_apply(table, wanted) == wanted ? or_is(term_boolean(false), character, wanted) : term_boolean(false);
    for (const Piece *piece = table->pieces; piece < table->pieces + table->count; piece++) {
        for (int32_t each = piece->low; each <= piece->high; each++) {
            if (each != wanted && piece_apply(*piece, each) == wanted && !casing_expansion(casing, each))
                any = or_is(any, character, each);
        }
    }
    return any;
}

static bool stands_at(const CaseMatch *match, const Expansion *expansion, int32_t position) {
    for (int32_t i = 0; i < expansion->length; i++) {
        if (position + i == match->wanted.length) return match->is_prefix;
        if (character_at(match->wanted, position + i).as_int != expansion->characters[i]) return false;
    }
    return true;
}

static Term *match_from(const CaseMatch *match, int32_t index, int32_t position) {
    if (position >= match->wanted.length) return term_boolean(match->is_prefix || index == match->source.length);
    if (index == match->source.length) return term_boolean(false);
    Term **known = &match->known[index * match->wanted.length + position];
    if (*known) return *known;
    Term *character = character_term(match->source, index);
    Term *is_simple = maps_to(match->casing, character, character_at(match->wanted, position).as_int);
    *known = term_is_false(is_simple) ? is_simple : term_and(is_simple, match_from(match, index + 1, position + 1));
    VECTOR_EACH (expansion, &match->casing->expansions) {
        if (!stands_at(match, expansion, position)) continue;
        Term *rest = match_from(match, index + 1, position + expansion->length);
        *known = term_or(*known, term_and(or_is(term_boolean(false), character, expansion->source), rest));
    }
    return *known;
}

Term *case_match(Vm *vm, Object *converted, const Object *wanted, bool is_prefix) {
    enum { LONGEST = 200, FINAL_SIGMA = 0x3C2, SMALL_SIGMA = 0x3C3 };
    const Object *part =
        text_is_deferred(converted) && !text_has_symbols(wanted) ? text_sole_part(vm, converted) : NULL;
    const Recipe *recipe = part ? text_recipe(part) : NULL;
    if (!recipe || recipe->kind != RECIPE_CASE) return NULL;
    CaseMatch match = {characters_of(vm, recipe->text), characters_of(vm, wanted), is_prefix,
                       casing_of(vm, recipe->method)};
    if (!match.casing || match.source.length > LONGEST || match.wanted.length > LONGEST ||
        !term_is_false(characters_have(match.wanted, HIGH_SURROGATE, LAST_SURROGATE)) ||
        !term_is_false(characters_have(match.wanted, FINAL_SIGMA, SMALL_SIGMA)))
        return NULL;
    match.known = gc_allocate((size_t)match.source.length * (size_t)match.wanted.length * sizeof(Term *));
    return match_from(&match, 0, 0);
}
