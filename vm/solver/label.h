/* Labels by questions to the oracle. */
#pragma once

#include "vm/solver/solver.h"

/* solver_label, for at least one term. */
Verdict label_terms(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values);
