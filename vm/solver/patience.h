/* How long one question may take. The clock starts when somebody first asks, so quick questions never read it. */
#pragma once

#include "vm/solver/solver.h"

typedef struct Patience {
    const SolverOptions *options;
    double limit;            /* seconds; 0 is none */
    double start, next_poll; /* 0 until the clock has started */
    /* How many more propagations the hard searches on small domains may take. Unlike time, this runs out at the same
     * point on every run; and when it has, Z3 is not asked either. */
    uint64_t effort;
    /* Unless 0, each of the chain's searches gives up after about this many propagations. */
    uint64_t handover;
} Patience;

static inline void patience_renew(Patience *patience, double limit) {
    patience->limit = limit;
    patience->start = 0;
    patience->effort = UINT64_MAX;
}

/* VERDICT_CONSISTENT while the work may go on; otherwise the verdict to give up with. */
Verdict patience_check(Patience *patience);
