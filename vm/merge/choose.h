/* The terms that joins are made of, in the shapes that a solver handles best. */
#pragma once

#include "vm/runtime/value.h"
#include "vm/solver/logic.h"

/* Two booleans that tell two ways apart: each is true on its own way and false on the other. */
typedef struct Selector {
    Term *first, *second;
} Selector;

/* One of two primitives. Where one is the other plus something, it is `count + (test ? 1 : 0)`. */
Value choose_value(PrimitiveType type, Selector selector, Value first, Value second);

/* The item at the index, which is within bounds where the result matters. The items are overwritten. A choice among
 * look-ups at one index becomes a single look-up. */
Value choose_item(PrimitiveType type, Term *index, Term **items, size_t count);

/* What `lcmp` gives, and Long.compare(). */
Term *choose_order(Term *left, Term *right);

/* As term_relation(), but `compare(a, b) < 0` is `a < b`. */
Term *choose_relation(Relation relation, Term *left, Term *right);

static inline bool term_is_constant(const Term *term) {
    return term->operation == TERM_CONSTANT;
}

static inline bool terms_are_same(const Term *one, const Term *other) {
    return one == other || (term_is_constant(one) && term_is_constant(other) && one->constant == other->constant);
}

/* A slot never holds a constant as a term. */
static inline Value value_of_term(Term *term, PrimitiveType type) {
    return term_is_constant(term) ? bits_value(term->constant, type) : term_value(term);
}
