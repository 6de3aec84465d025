/* Muli.merge() and Muli.require(): running a lambda on all its ways, and joining them into one term. */
#pragma once

#include "vm/runtime/native.h"

/* The native for both. */
Value merge_call(Vm *vm, Slot *arguments);
