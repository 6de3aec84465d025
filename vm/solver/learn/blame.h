/* Narrows an inconsistent model down to the constraints that one refutation of it uses, so that the search for a
 * minimal set starts small. */
#pragma once

#include "vm/solver/patience.h"
#include "vm/solver/walk.h"

/* `constraints` are those of an inconsistent condition, oldest first. Removes some that are not needed for that, and
 * returns a condition that repeats the others in the same order. */
Condition *blame_constraints(ConstraintList *constraints, Patience *patience);
