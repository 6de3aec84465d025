/* Terms about characters. Each is a constant where its characters are. */
#include "vm/natives/text/text_natives.h"

Term *character_between(Term *character, int32_t least, int32_t most) {
    if (least == most) return relation_of(RELATION_EQUAL, character, term_constant(TYPE_INT, least));
    return term_and(relation_of(RELATION_GREATER_EQUAL, character, term_constant(TYPE_INT, least)),
                    relation_of(RELATION_LESS_EQUAL, character, term_constant(TYPE_INT, most)));
}

Term *characters_have(Characters characters, int32_t least, int32_t most) {
    Term *any = term_boolean(false);
    for (int32_t i = 0; i < characters.length; i++)
        any = term_or(any, character_between(character_term(characters, i), least, most));
    return any;
}

Term *characters_equal(Characters one, int32_t one_start, Characters other, int32_t other_start, int32_t count) {
    Term *all = term_boolean(true);
    for (int32_t i = 0; i < count && !term_is_false(all); i++) {
        Term *left = character_term(one, one_start + i), *right = character_term(other, other_start + i);
        all = term_and(all, relation_of(RELATION_EQUAL, left, right));
    }
    return all;
}

Term *is_surrogate_pair(Characters characters, int32_t index) {
    if (index + 1 >= characters.length) return term_boolean(false);
    return term_and(character_between(character_term(characters, index), HIGH_SURROGATE, LOW_SURROGATE - 1),
                    character_between(character_term(characters, index + 1), LOW_SURROGATE, LAST_SURROGATE));
}

Term *code_point_of_pair(Characters characters, int32_t index) {
    enum { LOW_COUNT = 0x400, OFFSET = UINT16_MAX + 1 - HIGH_SURROGATE * LOW_COUNT - LOW_SURROGATE };
    Term *high = character_term(characters, index), *low = character_term(characters, index + 1);
    if (!high->horizon && !low->horizon)
        return term_constant(TYPE_INT, high->constant * LOW_COUNT + low->constant + OFFSET);
    Term *upper = term_binary(TERM_MULTIPLY, TYPE_INT, high, term_constant(TYPE_INT, LOW_COUNT));
    return term_binary(TERM_ADD, TYPE_INT, term_binary(TERM_ADD, TYPE_INT, upper, low),
                       term_constant(TYPE_INT, OFFSET));
}
