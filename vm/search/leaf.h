/* What is kept of a leaf for those who watch a search. */
#pragma once

#include "vm/search/machine.h"

/* For Machine.node, which has just returned or thrown `result`, or failed. Without a debugger, what the leaf wrote is
 * of no further use, and stays open on the trail. */
Leaf *leaf_new(MuliVm *engine, Outcome outcome, Value result);
