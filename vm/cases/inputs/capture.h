/* From a solution of a launched region to the call that leads to it. */
#pragma once

#include "vm/cases/sample.h"
#include "vm/search/program/region.h"
#include "vm/search/tree.h"

/* For the listener's `solution` callback. NULL if no caller could write the inputs down, or they are too large. */
Call *capture_call(Vm *vm, const Region *region, const Node *node);

/* Equal literals are one object, which the search's strings were not. This is the call with such arguments kept apart,
 * or NULL if it has none. */
Call *call_with_strings_apart(const Call *call);

/* Elements that no constraint is about are zero, so moving them shows no change. This is the call with the zeros in its
 * arrays of numbers replaced by 1, 2, 3 and so on, or NULL if it has none. It may take another path. */
Call *call_with_varied_elements(const Call *call);
