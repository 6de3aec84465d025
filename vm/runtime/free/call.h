/* Calling a method on free arguments, from a native. */
#pragma once

#include "vm/runtime/free/part.h"
#include "vm/runtime/native.h"

/* One that is no new object. */
static inline bool method_has_receiver(const Method *method) {
    return !(method->access & ACC_STATIC) && *method->name != '<';
}

/* Like native_try() for arguments that may be Parts, with dispatch if the method has a receiver.
 * The caller may be run again before the call is made. `then` and `caught` may be NULL. */
Value native_try_with_parts(Vm *vm, Method *method, const Slot *arguments, Native then, Native caught);

/* Free arguments for a method of that type, after room for its receiver. NULL after signalling. */
Slot *free_arguments(Vm *vm, const Type *owner, const Method *method, const Lineage *parent);

/* As the class file has it, or `arg0`. */
const char *parameter_name(const Method *method, uint32_t slot, uint32_t index);

Lineage lineage_of_argument(const Vm *vm, const Lineage *parent, const char *name);

/* A copy of the arguments. The library's code may be native, so Parts for it are made first. NULL after signalling. */
Slot *arguments_made_for(Vm *vm, const Method *method, const Slot *arguments);
