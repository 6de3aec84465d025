/* Answers questions about path conditions. Every question names its condition, and the solver moves its own
 * constraint stack there over the common ancestor, so a question costs what changed since the one before.
 *
 * Except for solver_improve and labels that are hard to find, an answer depends on the question alone: inspecting a
 * search, or visiting its nodes in another order, changes no label and no pin. "Undecided" is never "inconsistent". */
#pragma once

#include <stddef.h>

#include "vm/solver/condition.h"

typedef enum Verdict {
    VERDICT_INCONSISTENT,
    VERDICT_CONSISTENT,
    VERDICT_UNDECIDED,   /* the time limit passed */
    VERDICT_INTERRUPTED, /* `poll` said so; the same question may be asked again */
} Verdict;

/* Seconds in solver_check; and in solver_least, solver_improve, solver_branch and solver_label. */
typedef struct SolverTime {
    double checking, other;
} SolverTime;

typedef struct SolverOptions {
    bool z3_only;   /* bypass the chain */
    double timeout; /* seconds for one question; 0 is none */
    /* Called on the asking thread about every 10 ms of a long question, Z3's included. True gives the question up.
     * It must not call the solver. May be NULL. */
    bool (*poll)(void *context);
    void *context;
    SolverTime *time; /* see solver_measure */
} SolverOptions;

typedef struct Solver Solver;

Solver *solver_new(SolverOptions options);
void solver_free(Solver *solver);
uint64_t solver_z3_calls(const Solver *solver);

/* From now on the solver adds the time of its questions there. NULL stops that. */
void solver_measure(Solver *solver, SolverTime *time);

/* Loads Z3 and returns its version, or NULL if it cannot be loaded. */
const char *solver_z3_version(void);

Verdict solver_check(Solver *solver, Condition *condition);

/* The least value that an integer term can take. */
Verdict solver_least(Solver *solver, Condition *condition, Term *term, Bits *least);

/* A value that an integer term can take, and a good one: low, or high if `is_maximum`. It need not be the best, and
 * which one it is can depend on earlier questions. To optimise, ask again under `cost < *value` until that is
 * inconsistent; no solver_check is needed in between. Checking and labelling `cost == *value` next is cheap. */
Verdict solver_improve(Solver *solver, Condition *condition, Term *cost, bool is_maximum, Bits *value);

/* Whether a brief search shows that a cost can take no value but the one that solver_improve has given. */
bool solver_is_plainly(Solver *solver, Condition *condition, Term *cost, Bits value);

/* The next step in listing the assignments of some integer terms. Either `*chosen` is `count`, and `values` holds the
 * only assignment; or the caller branches on whether terms[*chosen] equals values[*chosen], and asks again with the
 * same terms on both sides. One side may be inconsistent. The answer depends on the condition and the terms alone. */
Verdict solver_branch(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values,
                      size_t *chosen);

/* The constant to compare the chosen term with. It tells the solver its own branches from the program's. */
Term *solver_branch_constant(const Term *chosen, Bits value);

/* The values of `terms` under one assignment that satisfies the condition: small, and free of overflow where that is
 * cheap to find. The assignment depends on the condition alone, so two calls agree with each other. */
Verdict solver_label(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values);

/* Appends what a term can still be: `7`, or `1..9, ≠ 4`, or `{1, 5, 9}`, or `any int`. Sets `*is_single` if that is
 * one value. Exact where the verdict is VERDICT_CONSISTENT, except that a long list of holes ends in an ellipsis,
 * and that `within 1..9000` gives bounds between which more values may be impossible. */
Verdict solver_describe(Solver *solver, Condition *condition, Term *term, Buffer *out, bool *is_single);

/* For an inconsistent condition, a minimal set of its constraints that cannot hold together, oldest first, in an
 * array on the collected heap. Returns VERDICT_INCONSISTENT when it found one. */
Verdict solver_conflict(Solver *solver, Condition *condition, Condition ***conflict, size_t *count);
