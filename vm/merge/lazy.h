/* Free objects and arrays, whose parts come into being when they are first used. That must outlast the merge, so it
 * happens outside: elements of primitives are read beforehand, and for anything else the lambda runs as ordinary code.
 */
#pragma once

#include "vm/merge/way.h"

/* Merging.before_variable. */
void lazy_before_variable(Vm *vm);

/* For a fault with an `array`, once the merge has been left. */
void lazy_read_ahead(Vm *vm, const Merge *merge, const Fault *fault);
