/* The free parameters of a launched region in one of its solutions. */
#pragma once

#include "vm/search/solution/solution.h"

/* For a search with free references, while the heap is in the solution's state. */
Verdict inputs_label(MuliSolution *solution);
