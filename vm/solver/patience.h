/* How long one question may take. The clock starts when somebody first asks, so quick questions never read it. */
#pragma once

#include "vm/solver/solver.h"

typedef struct Patience {
    const SolverOptions *options;
    double limit;     /* seconds; 0 is none */
    double start;     /* 0 until the clock has started */
    double next_poll; /* it outlasts a question, so that many quick ones poll too */
    /* How many more propagations the hard searches on small domains may take. Unlike time, this runs out at the same
     * point on every run; and when it has, Z3 is not asked either. */
    uint64_t effort;
    /* Unless 0, each of the chain's searches gives up after about this many propagations. */
    uint64_t handover;
    /* The model becomes a floating-point label. Users' tests hold such labels, so whatever would find another model
     * sooner is left out, wherever the search and Z3 can do without it. */
    bool is_for_label;
} Patience;

static inline void patience_renew(Patience *patience, double limit) {
    patience->limit = limit;
    patience->start = 0;
    patience->effort = UINT64_MAX;
}

/* VERDICT_CONSISTENT while the work may go on; otherwise the verdict to give up with. */
Verdict patience_check(Patience *patience);

/* Lowers the limit of a clock that has started, so that at most so many more seconds are left. */
void patience_shorten(Patience *patience, double seconds);

/* Only polls, for work that is sure to end and that Z3 could not take over. True if it is to be given up. */
bool patience_is_interrupted(Patience *patience);
