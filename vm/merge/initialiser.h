/* A class that only some ways use is initialised for all of them, which the program must not be able to tell. */
#pragma once

#include "vm/runtime/vm.h"

/* Whether, by the looks of its bytecode and of what that calls in the program, initialising the class neither reads nor
 * changes what can change outside the classes that it initialises, and does not print. */
bool initialiser_keeps_to_itself(Vm *vm, Class *class);
