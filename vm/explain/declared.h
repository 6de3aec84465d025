/* The name that a variable of Muli.between() would have if it were declared `free`: that of the local it initialises.
 */
#pragma once

#include "vm/solver/condition.h"

/* If the constraint is the lower bound of such a variable, which is its left side, that name; else NULL. */
const char *local_declared_by(const Condition *constraint);
