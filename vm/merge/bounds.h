/* Bounds of integer terms, from the constraints of a path that compare them directly. They rule out most impossible
 * ways without the solver, for which each question can be a whole search. An answer depends on the question alone. */
#pragma once

#include "vm/solver/number.h"

typedef struct Bounds Bounds;

/* On the collected heap. */
Bounds *bounds_new(void);

/* Takes time for the constraints and the subterms that the questions before it did not have. */
Range bounds_of(Bounds *bounds, Condition *condition, Term *term);
