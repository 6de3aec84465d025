/* Decides conditions on integers by a search that learns from its conflicts; see docs/solver-learning.md. It keeps its
 * clauses from one question to the next for as long as the conditions share its base.
 *
 * VERDICT_UNDECIDED also means that it cannot encode the condition, or that the condition has wide variables and a
 * brief search did not decide it. Then other means should have their turn. */
#pragma once

#include "vm/solver/learn/assignment.h"
#include "vm/solver/patience.h"

typedef struct Learner Learner;

Learner *learner_new(void);
void learner_free(Learner *learner);

/* Whether a condition belongs here at once: it is a model or is being optimised, and has not been refused. The learner
 * may be NULL. */
bool learner_is_for(const Learner *learner, Condition *condition);

/* Gives up after about `conflicts` conflicts; asking again goes on from there. */
Verdict learner_satisfy(Learner *learner, Condition *condition, uint64_t conflicts, Patience *patience);

/* Whether asking again can help, after VERDICT_UNDECIDED. */
bool learner_can_go_on(const Learner *learner);

/* The solution behind the last VERDICT_CONSISTENT. */
Assignment *learner_witness(Learner *learner);

/* solver_improve and solver_least. */
Verdict learner_improve(Learner *learner, Condition *condition, Term *cost, bool is_maximum, Patience *patience,
                        Bits *value);
Verdict learner_least(Learner *learner, Condition *condition, Term *term, Patience *patience, Bits *least);

/* solver_is_plainly. */
Verdict learner_is_plainly(Learner *learner, Condition *condition, Term *term, Bits value, Patience *patience,
                           bool *is_so);

/* solver_label: the label that the condition defines if a brief search finds it, and else the witness. It is
 * VERDICT_UNDECIDED where overflow could matter. */
Verdict learner_label(Learner *learner, Condition *condition, Term *const *terms, size_t count, Patience *patience,
                      Bits *values);
