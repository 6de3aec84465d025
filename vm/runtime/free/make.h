/* Making a Part: the choices between null, a fresh value and an earlier one, and between the ways to a fresh one. */
#pragma once

#include "vm/runtime/free/part.h"

/* The static method that makes its argument, and returns the value. */
Method *part_maker(Vm *vm);

/* True, and the value in `*slot`, unless that holds a Part that is not made. Then it is made, and the same instruction
 * or the same function of a native runs again. */
bool part_load(Vm *vm, Slot *slot);
