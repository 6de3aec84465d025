/* How long one question may take. The clock starts when somebody first asks, so quick questions never read it. */
#pragma once

#include "vm/solver/solver.h"

typedef struct Patience {
    const SolverOptions *options;
    double limit;            /* seconds; 0 is none */
    double start, next_poll; /* 0 until the clock has started */
} Patience;

static inline void patience_renew(Patience *patience, double limit) {
    patience->limit = limit;
    patience->start = 0;
}

/* VERDICT_CONSISTENT while the work may go on; otherwise the verdict to give up with. */
Verdict patience_check(Patience *patience);
