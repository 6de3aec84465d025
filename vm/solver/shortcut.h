/* A loop that adds makes a term as deep as the loop is long, and every path out of it would have to read all of that.
 * So whenever linear operations have piled up to a fixed weight, the newest gets a shortcut: the same value as a short
 * sum of multiples. Text and overflow still follow the term as it was written. */
#pragma once

#include "vm/solver/number.h"

enum { SHORTCUT_WEIGHT = 32, SHORTCUT_LENGTH = 6 };

/* An integer + or -, a negation, or a product with a constant. */
static inline bool term_is_linear(const Term *term) {
    return term_can_overflow(term) && (term->operation != TERM_MULTIPLY || term->left->operation == TERM_CONSTANT ||
                                       term->right->operation == TERM_CONSTANT);
}

/* How many linear operations stand above the nearest shortcuts, or above the terms that were too long for one. */
static inline uint32_t term_weight(const Term *term) {
    return term_can_overflow(term) && !term->has_shortcut ? term->weight : 0;
}

/* A constant plus multiples of terms, with wrap-around. */
typedef struct Summary {
    Bits constant;
    uint32_t count;
    struct {
        Bits factor;
        Term *atom;
    } parts[SHORTCUT_LENGTH];
} Summary;

/* False if it would be too long. */
bool summarise(Term *term, Summary *summary);
