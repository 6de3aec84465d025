/* What is kept of a leaf for those who watch a search. */
#pragma once

#include "vm/search/machine.h"

/* For Machine.node, which has just failed, or returned or thrown `result`. Without a debugger, what the leaf wrote is
 * of no further use, and stays open on the trail. */
Leaf *leaf_of_failure(MuliVm *engine, MuliFailReason reason);
Leaf *leaf_of_solution(MuliVm *engine, Outcome outcome, Value result, MuliSolution *solution);
