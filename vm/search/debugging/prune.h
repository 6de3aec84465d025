/* Dropping finished subtrees for good, to keep the trees within MuliOptions.max_nodes. */
#pragma once

#include "vm/search/search.h"

/* For between two nodes. */
void trees_prune(MuliVm *engine);
