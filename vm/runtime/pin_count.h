/* Whether some terms have few enough combinations of values to try each. */
#pragma once

#include "vm/solver/solver.h"

enum { MOST_COMBINATIONS = 256 };

/* The integer term that is equal exactly where this one has the same bits, and the constant that it then has. */
Term *bits_key(Term *term);
Term *bits_key_constant(const Term *term, Bits bits);

/* Sets `*are_few` if there are at most MOST_COMBINATIONS. What the solver cannot decide counts as many. */
Verdict combinations_count(Solver *solver, Condition *condition, Term *const *terms, size_t count, bool *are_few);

/* The integers that the floating-point ones among these terms are computed from, with the other terms, in an array for
 * free(). NULL if there is no floating-point term, or if one has a variable of its own kind. */
Term **integer_sources(Term *const *terms, size_t *count);
