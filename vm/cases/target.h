/* The search of one method, in a VM of its own, which can be put off and taken up again. What it finds does not depend
 * on when that happens. It lives on the collected heap. */
#pragma once

#include "vm/cases/bench.h"
#include "vm/search/program/region.h"

typedef struct Target {
    Method *method;   /* the bench's */
    const char *name; /* "gcd(int, int)" */
    Trials trials;    /* in the order in which they were found */
    double seconds;
    uint64_t nodes;
    bool is_finished;
    bool is_exhausted;  /* with nothing lost, so what it has not reached cannot be */
    const char *reason; /* why it is not, once it is finished or has lost a path */
    const char *detail;
    bool has_unwritable;             /* a solution's inputs could not be written down */
    struct Exploration *exploration; /* while it has a VM */
} Target;

typedef struct CasesPlan {
    MuliOptions options;
    MuliCasesRequest request;
    Bench bench;
} CasesPlan;

/* Searches for a moment, and tries the calls that are new in some way. */
void target_explore(Target *target, const CasesPlan *plan, double most_seconds);

/* Frees its VM. */
void target_finish(Target *target);
