/* The inside of a Solver, and the few operations from which all its answers are built. Labels, descriptions and
 * conflicts only put conditions to these, so they come out the same whichever layer decides. */
#pragma once

#include "vm/solver/chain/chain.h"
#include "vm/solver/z3/session.h"

struct Solver {
    SolverOptions options;
    Patience patience;
    Chain chain;
    Session *session; /* NULL until Z3 is needed */
    struct Learner *learner;
    struct Lister *lister;
    uint64_t z3_calls;
    Condition *modelled;          /* with z3_only: the condition whose model the session holds, or NULL */
    Condition *labelled, *pinned; /* the last condition to be labelled, and the same with the labels given so far */
    bool has_run_out;             /* of effort for the present label */
    bool is_afresh;               /* it was made for one label, after another solver ran out */

    Evaluation model;
    ConstraintList constraints;
    TermList hard, variables;
};

/* Starts the time limit of a question, and decides its condition. */
Verdict oracle_begin(Solver *solver, Condition *condition);

/* Decides a condition. If it is consistent, oracle_value reads a model of it. */
Verdict oracle_satisfy(Solver *solver, Condition *condition);
Bits oracle_value(Solver *solver, Term *term);

static inline Condition *condition_bound(Condition *condition, Term *term, Relation relation, Bits value) {
    return condition_extend(condition, relation, term, term_constant(type_promoted(term->type), value));
}

typedef enum Goal { GOAL_LEAST, GOAL_GREATEST, GOAL_NEAREST_ZERO } Goal;

/* The best value of an integer term, under the condition that was last found consistent. Where the verdict is not
 * VERDICT_CONSISTENT, `*best` is still a possible value. */
Verdict oracle_optimise(Solver *solver, Condition *condition, Term *term, Goal goal, Bits *best);

/* A plain value that a floating-point variable can have under `pinned`, which extends `condition` and is consistent. */
Verdict label_floating(Solver *solver, Condition *condition, Condition *pinned, Term *variable, Bits *value);

/* The label of a variable that prefers printable characters. `*value` is a possible value before and after,
 * whatever the verdict. */
Verdict label_printable(Solver *solver, Condition *pinned, Term *variable, Bits *value);
