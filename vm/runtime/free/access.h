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

/* Runs the native in the top frame, after giving it what it needs of its free arguments. */
Value free_call_native(Vm *vm, Slot *arguments);
