/* Turns terms and constraints into an engine's variables and propagators, with Java's arithmetic. What it cannot state
 * exactly exhausts the engine: floating-point values, longs beyond VALUE_LIMIT, and bitwise operators on many values.
 * The collector does not see an encoding: its user keeps the terms alive. */
#pragma once

#include "vm/solver/learn/core/search.h"
#include "vm/solver/learn/encode/builder.h"
#include "vm/solver/walk.h"

/* A sum or a multiple has no value until something other than another one needs it. */
typedef struct Meaning {
    Linear value;
    Literal truth;   /* that it is not zero; or 0 */
    uint64_t factor; /* while a sum is being gathered */
    bool has_value, is_gathered;
} Meaning;

/* A free variable of the program. */
typedef struct Unknown {
    Term *term;
    Range range; /* the bounds that are known before it gets its affine */
    Affine affine;
    bool has_affine, has_distance;
    View distance; /* grows with its distance from zero */
} Unknown;

typedef struct Encoding {
    Searcher searcher;
    Builder builder;
    Walk walk;
    VECTOR(Meaning) meanings;
    VECTOR(uint32_t) gathered;
    Table unknown_index;
    VECTOR(Unknown) unknowns;
    Table opened;  /* the conjunctions and disjunctions that have been taken apart */
    bool may_wrap; /* some operation can overflow */
} Encoding;

/* An encoding must not move once it is made. */
void encoding_create(Encoding *encoding, bool is_explaining);
void encoding_free(Encoding *encoding);

static inline Engine *encoding_engine(Encoding *encoding) {
    return &encoding->searcher.engine;
}

/* meaning.c. All of the following work at the root. */

Unknown *encoding_unknown(Encoding *encoding, Term *variable);
Linear encode_value(Encoding *encoding, Term *term);

/* From now on the term is this affine, so that a bound on the one is a bound on the other. */
Affine encode_affine(Encoding *encoding, Term *term);

/* For the first six relations: an expression that is 0 if they are equal, or at most 0 if the relation holds. */
Linear encode_comparison(Encoding *encoding, Relation relation, Term *left, Term *right);
Literal encode_relation(Encoding *encoding, Relation relation, Term *left, Term *right);

/* claims.c */

/* States the constraints of a condition beyond one of its ancestors. */
void encode_constraints(Encoding *encoding, Condition *condition, const Condition *ancestor);

/* A literal that implies the newest constraint of a condition, and can be true whenever that holds. */
Literal encode_assumption(Encoding *encoding, const Condition *constraint);
