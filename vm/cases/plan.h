/* What all the work on one class goes by. */
#pragma once

#include "vm/cases/bench.h"

typedef struct CasesPlan {
    MuliOptions options;
    MuliCasesRequest request;
    Bench bench;
    double slice_seconds;        /* of one turn */
    double first_solver_timeout; /* a search that it leaves undecided is tried again with that of the options */
} CasesPlan;
