/* Lists the assignments of some terms below one condition, its root. It branches by propagation alone, on the term with
 * the fewest values, so that its tree depends on the root and not on the order of the visits.
 *
 * To check a node it goes on down the same tree to the first solution, and stays there. A depth-first caller then finds
 * most answers on that path, and the whole tree is searched once. */
#pragma once

#include "vm/solver/patience.h"

typedef struct Lister Lister;

/* solver_branch_constant. */
Term *lister_constant(PrimitiveType type, Bits value);

/* solver_branch, except that the condition may be inconsistent unless all terms are fixed. Replaces `*lister`, which
 * may be NULL, if it has another root or other terms. Returns false if the condition does not suit it. */
bool lister_branch(Lister **lister, Condition *condition, Term *const *terms, size_t count, Patience *patience,
                   Bits *values, size_t *chosen, Verdict *verdict);

/* VERDICT_UNDECIDED also if the condition is not in its tree. */
Verdict lister_check(Lister *lister, Condition *condition, Patience *patience);

/* If the condition is a leaf of its tree with one solution, and the terms are its variables, gives their values. */
bool lister_label(Lister *lister, Condition *condition, Term *const *terms, size_t count, Bits *values);
void lister_free(Lister *lister);
