/* Constraints that a program imposes without a choice, and where each came from. */
#pragma once

#include "vm/runtime/vm.h"

typedef struct Imposition {
    Frozen *frames;     /* the top one is the method of Muli, and its caller is the program's line */
    const char *method; /* "between", "ints", "allDifferent", "require" or "merge" */
} Imposition;

/* For the native in the top frame. */
Imposition *imposition_new(Vm *vm);

/* NULL for a constraint that a choice or a pin made. */
const Imposition *condition_imposition(const Condition *constraint);

/* Adds to the path's condition that a boolean is true, with a constraint for each operand of an outermost `&&`. False
 * after signalling that it never is. */
bool impose(Vm *vm, Term *test, Imposition *origin);
