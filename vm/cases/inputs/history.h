/* Calls that bring an input into a state that none of its makers gives, such as a tree with three keys. */
#pragma once

#include "vm/cases/inputs/caller.h"

enum { MOST_STEPS = 12 /* on one path, for all its inputs */ };

/* A native that is passed a Part and its new object, and gives the input. Again and again it offers the choice between
 * stopping and each method that may change the object. A call that throws or changes nothing fails its path. */
Value history_take_steps(Vm *vm, Slot *arguments);
