/* The inside of a Solver, and the few operations from which all its answers are built. Labels, descriptions and
 * conflicts only put conditions to these, so they come out the same whichever layer decides. */
#pragma once

#include "vm/solver/z3/session.h"

struct Solver {
    SolverOptions options;
    Patience patience;
    Session *session; /* NULL until Z3 is needed */
    uint64_t z3_calls;
    Condition *modelled;
    Evaluation model;
    ConstraintList constraints;
};

/* Decides a condition. If it is consistent, it is the one that the following functions speak of. */
Verdict oracle_satisfy(Solver *solver, Condition *condition);

/* A term's value in a model. */
Bits oracle_value(Solver *solver, Term *term);
