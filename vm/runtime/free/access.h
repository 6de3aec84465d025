/* Where the interpreter and the natives meet free references. None of this runs until Vm.free is set. */
#pragma once

#include "vm/runtime/free/array.h"
#include "vm/runtime/free/make.h"

/* Free.newReference(). */
Value free_declare(Vm *vm, Slot *arguments);

/* A declared Part. NULL after ending the program, if the type cannot be free. */
Part *part_declare(Vm *vm, const Type *type, const char *name);

/* Slow paths: see operations.h. The first finishes a load of `value`, which may be a Part. */
void slow_load_part(Vm *vm, Slot value);
void slow_declare_part(Vm *vm);
void slow_free_array_access(Vm *vm, Array *array);
void slow_free_array_length(Vm *vm);

/* Gives the native in the top frame what it needs of its free arguments. False if it is not to run: after signalling,
 * or since `*result` is its result. */
bool free_prepare_native(Vm *vm, Slot *arguments, Value *result);

/* What it is to return. Reflection and Unsafe read fields as they are, and so may have found a Part. */
Value free_finish_native(Vm *vm, Value result);
