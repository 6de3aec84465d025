/* Making a Part: the choices between null, a fresh value and an earlier one, and between the ways to a fresh one. */
#pragma once

#include "vm/runtime/free/part.h"

/* The static method that makes its argument, and returns the value. */
Method *part_maker(Vm *vm);

/* True, and the value in `*slot`, unless that holds a Part that is not made. Then it is made, and the same instruction
 * or the same function of a native runs again. */
bool part_load(Vm *vm, Slot *slot);

/* Like native_call() with no `then`, for arguments that may be Parts. */
Value native_call_with_parts(Vm *vm, Method *method, const Slot *arguments);

/* As the class file has it, or `arg0`. */
const char *parameter_name(const Method *method, uint32_t slot, uint32_t index);
