/* Muli.merge() and Muli.require(): running a lambda on all its ways, and joining them into one term. */
#pragma once

#include "vm/runtime/native.h"

/* The native for both. */
Value merge_call(Vm *vm, Slot *arguments);

/* For a native that has no place in a merge. If one is running, makes it throw IllegalStateException, saying that it
 * cannot do this ("set a cost"), and returns true: the native must then return NOTHING. */
bool merge_refuses(Vm *vm, const char *deed);
