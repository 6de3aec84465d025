/* The strategy `coverage`. */
#pragma once

#include "vm/search/search.h"

extern const MuliStrategy coverage_first;

/* Starts to count branches, which the strategy otherwise does without. For a VM that has run nothing yet. */
void coverage_install(MuliVm *engine);
