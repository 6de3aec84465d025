/* Seeded random values, terms and constraints that favour the edges of each type. */
#pragma once

#include "tests/unit/solver/suite.h"

enum { MAX_VARIABLES = 6 };

typedef struct Generator {
    uint64_t state;
    Term *variables[MAX_VARIABLES];
    unsigned variable_count;
    TermOperator last_operator; /* binary operators are drawn from TERM_ADD up to this one */
    bool is_linear;             /* the right operand of all but + and - is a constant */
    bool has_floats;
    bool has_floating_remainders;
    bool has_functions; /* conditionals, booleans, look-ups and the methods of Math */
} Generator;

unsigned random_below(Generator *generator, unsigned bound);
Bits random_value(Generator *generator, PrimitiveType type);
Term *random_variable(Generator *generator, PrimitiveType type);

/* A term over the generator's variables that computes in `type`, which is int or wider. */
Term *random_term(Generator *generator, PrimitiveType type, unsigned depth);

Term *random_boolean(Generator *generator, unsigned depth);

/* The whole condition, for the message of a failed test. The text lasts until the next call. */
const char *condition_text(Condition *condition);
