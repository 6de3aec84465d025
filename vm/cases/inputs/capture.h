/* From a solution of a launched region to the call that leads to it. */
#pragma once

#include "vm/cases/sample.h"
#include "vm/search/program/region.h"
#include "vm/search/tree.h"

/* For the listener's `solution` callback. NULL if no caller could write the inputs down, or they are too large. */
Call *capture_call(Vm *vm, const Region *region, const Node *node);
