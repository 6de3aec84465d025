/* What the files that give terms their meanings share. All of it is for terms that have been walked. */
#pragma once

#include "vm/solver/learn/encode/encoding.h"

static inline Meaning *meaning_of(const Encoding *encoding, const Term *term) {
    return &encoding->meanings.items[walk_position(&encoding->walk, term)];
}

static inline Linear refuse(Encoding *encoding) {
    encoding_engine(encoding)->is_exhausted = true;
    return linear_constant(0);
}

static inline bool is_constant(const Term *term) {
    return term->operation == TERM_CONSTANT;
}

/* gather.c */

/* Whether a term is a sum of multiples of its operands, and then of which. */
bool meaning_factors(const Term *term, uint64_t factors[2]);
Linear meaning_value(Encoding *encoding, const Term *term);

/* What an exact result becomes in a type. */
Linear meaning_wrapped(Encoding *encoding, PrimitiveType type, Linear linear);

/* truth.c */

Literal meaning_truth(Encoding *encoding, const Term *term);

/* 0 for a term that is better seen as a number. */
Literal meaning_new_truth(Encoding *encoding, const Term *term);
Literal meaning_relation(Encoding *encoding, Relation relation, const Term *left, const Term *right);
Linear meaning_comparison(Encoding *encoding, Relation relation, const Term *left, const Term *right);

/* A comparison with a constant that the other side cannot reach, and that may be too large to compute with; or 0. */
Literal meaning_foregone(Encoding *encoding, Relation relation, const Term *left, const Term *right);

/* That a term's outermost operation does not overflow. */
Literal meaning_fits(Encoding *encoding, const Term *term);
