/* One search of one method, in a VM of its own, which can be put off and taken up again. What it finds does not depend
 * on when that happens. It must lie on the collected heap. */
#pragma once

#include "vm/cases/plan.h"

typedef struct Exploration {
    Method *method; /* the bench's */
    bool is_wide;   /* its inputs may be one object, and may have had calls */
    Trials trials;  /* in the order in which they were found */
    double seconds;
    uint64_t nodes; /* where one that asks Z3 counts as many */
    bool is_finished;
    bool is_exhausted;  /* with nothing lost, so what it has not reached cannot be */
    bool has_covered;   /* every branch that the method may lead to */
    const char *reason; /* why it is not exhausted, once it is finished or has lost a path */
    const char *detail;
    bool is_patient;                    /* it is the second try, with more time for the solver */
    bool has_unwritable;                /* a solution's inputs could not be written down */
    bool could_take_steps, has_sampled; /* see Caller */
    bool misses_identity;               /* a comparison of references has a branch that is not covered */
    struct Explorer *explorer;          /* while it has a VM */
} Exploration;

/* Searches for a moment, and tries the calls that are new in some way. */
void exploration_go_on(Exploration *exploration, const CasesPlan *plan, double most_seconds);

/* Frees its VM. */
void exploration_finish(Exploration *exploration);
