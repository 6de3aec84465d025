/* An input as it was on entry, whatever the region does to it. */
#pragma once

#include "vm/runtime/free/part.h"

/* A copy of all that the object reaches and that was made in that epoch or later. It shares their Parts, which have
 * such copies of their own once they are made. */
Object *entry_copy(Vm *vm, Object *object, uint64_t epoch);
