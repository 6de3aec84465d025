/* The extension for a VM that keeps its trees: nodes out of turn, replays, and bounds on what is kept. */
#pragma once

#include "vm/search/extension.h"

typedef struct Debugging {
    Extension extension;
    bool sheds;
    bool has_withheld;   /* see muli_has_withheld_nodes() */
    uint64_t next_prune; /* compared with MuliVm.kept_nodes */
} Debugging;

void debugging_install(MuliVm *engine);

/* NULL if it is not installed. */
Debugging *debugging_of(const MuliVm *engine);
