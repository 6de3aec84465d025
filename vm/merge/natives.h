/* The modelling methods of de.wwu.muli.Muli. */
#pragma once

#include "vm/runtime/native.h"

/* NULL if the method is not one of them. */
const NativeEntry *merge_find_native(Vm *vm, const Method *method);

/* For a native that has no place in a merge. If one is running, makes it throw IllegalStateException, saying that it
 * cannot do this ("set a cost"), and returns true: the native must then return NOTHING. */
bool merge_refuses(Vm *vm, const char *deed);
