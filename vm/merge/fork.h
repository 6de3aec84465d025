/* What a merge does with a choice: it takes every alternative that may be possible, each as a way of its own. */
#pragma once

#include "vm/merge/way.h"

/* The limits that docs/modelling.md states. */
enum { MOST_ROUNDS = 10000, MOST_STEADY_ROUNDS = 100000, MOST_TESTS = 1000000, MOST_WAYS = 100000 };

/* Takes Vm.branch for the running way. Afterwards one of the alternatives runs, or none does. */
void fork_way(Vm *vm);

/* The same for a way whose `offer` has waited for the solver. */
void fork_offered(Vm *vm);
