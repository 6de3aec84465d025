/* The native methods of the de.wwu.muli classes. */
#pragma once

#include "vm/runtime/native.h"

/* Library.find_native: these, and then those of java.base. */
const NativeEntry *api_find_native(Vm *vm, const Method *method);

/* A method with the arguments of Search.take() that raises OUTCOME_SEARCH. */
Method *api_define_wait(Vm *vm);
