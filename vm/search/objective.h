/* Branch and bound: Muli.minimize() and maximize().
 *
 * The best cost so far is never added to a path's condition. It is only asked about beside it, so a node is the same
 * whenever it is evaluated, or else fails as `bound`. */
#pragma once

#include "vm/search/search.h"

typedef struct Objective {
    MuliGoal goal;
    bool has_best;
    int64_t best;
    Method *settle; /* the frame in which a path that has returned makes its choice of cost */
} Objective;

/* The native of both methods. */
Value objective_declare_cost(Vm *vm, Slot *arguments);

/* In place of solver_check() for a node that is about to be entered. An inconsistency is the bound's fault if
 * `*is_bounded` is set. */
Verdict objective_check(Search *search, const Node *node, Condition *condition, bool *is_bounded);

/* For a path that has returned or thrown: the outcome that it is to have. OUTCOME_NONE if it runs on. */
Outcome objective_conclude(Search *search, Outcome outcome);

/* Whether the present path has a cost that is still to be chosen. */
bool objective_is_open(const Search *search);

/* The concrete cost of the path that has returned. False if it has none. */
bool objective_path_cost(const Search *search, int64_t *cost);

/* Whether that is better than the best so far, which it then becomes. */
bool objective_improve(Objective *objective, int64_t cost);

/* For an explanation: the constraint, alone, that the present path's cost beats the best so far, and the frames that
 * declared the cost. NULL unless there is a best and the cost is symbolic. */
Condition *objective_bound(const Search *search, const Frozen **frames);
