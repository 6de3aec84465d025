/* Making a Part: the choices between null, a fresh value and an earlier one, and between the ways to a fresh one. */
#pragma once

#include "vm/runtime/free/part.h"
#include "vm/runtime/native.h"

/* The static method that makes its argument, and returns the value. */
Method *part_maker(Vm *vm);

/* True, and the value in `*slot`, unless that holds a Part that is not made. Then it is made, and the same instruction
 * or the same function of a native runs again. */
bool part_load(Vm *vm, Slot *slot);

/* Like native_try() for arguments that may be Parts, with dispatch if the method has a receiver that is no new object.
 * The caller may be run again before the call is made. `then` and `caught` may be NULL. */
Value native_try_with_parts(Vm *vm, Method *method, const Slot *arguments, Native then, Native caught);

/* Free arguments for a method of that type, after room for its receiver. NULL after signalling. */
Slot *free_arguments(Vm *vm, const Type *owner, const Method *method, const Lineage *parent);

/* As the class file has it, or `arg0`. */
const char *parameter_name(const Method *method, uint32_t slot, uint32_t index);
