/* A demand as one condition. One that stands inside cases is the clause that a case is not taken, or else it holds. */
#pragma once

#include "vm/explain/outline.h"

/* What the step demands: its imposed constraint, or that the alternative is not taken. */
const Condition *clause_of(const Step *step, uint32_t alternative);

/* The same without the cases that follow from its other cases, as a bounds check does from the test of its loop. */
const Condition *clause_tidied(Solver *solver, const Step *step, uint32_t alternative);
