/* The strategy `coverage`. */
#pragma once

#include "vm/search/search.h"

extern const MuliStrategy coverage_first;

/* Starts to count branches, in the methods that have not run yet. */
void coverage_install(MuliVm *engine);
