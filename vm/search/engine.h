/* The main loop: it calls the interpreter and the algorithm's steps in turn, until muli_run() has a status. */
#pragma once

#include "vm/search/machine.h"

/* Steps until the node that has begun has ended. False if it takes too long, or does not stay in its search. */
bool engine_evaluate(MuliVm *engine);
