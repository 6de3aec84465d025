/* The solver's own means, which decide most conditions without Z3. A chain holds one condition at a time in its store,
 * with a level for each constraint. It must lie in memory that the collector scans. */
#pragma once

#include "vm/solver/chain/model.h"

typedef struct Chain {
    Store store;
    Workspace workspace;
    Condition *condition;     /* the one in the store; this keeps the store's terms alive */
    VECTOR(StoreMark) levels; /* the store before each of its constraints */
    ConstraintList descent;
    uint64_t next_poll; /* in the store's work and chores */
} Chain;

/* Moves to a condition and decides it. If that is VERDICT_UNDECIDED, `hard` receives the variables of one part that
 * the chain cannot decide. A model of that part can be handed in with chain_adopt before asking again. */
Verdict chain_decide(Chain *chain, Condition *condition, Patience *patience, TermList *hard);

/* Takes the values of those variables for which `value_of` returns true. */
void chain_adopt(Chain *chain, bool (*value_of)(void *context, const Term *variable, Bits *value), void *context);

/* Moves to a consistent condition without a search. `value_of` gives a model of all of it. */
void chain_follow(Chain *chain, Condition *condition,
                  bool (*value_of)(void *context, const Term *variable, Bits *value), void *context);

/* Notes that an integer term is at least `least` under a consistent condition, which saves proving it again. */
void chain_learn(Chain *chain, Condition *condition, Term *term, Bits least);
void chain_free(Chain *chain);

/* inquiry.c. These speak of the condition that was last found consistent. */

Bits chain_value(const Chain *chain, const Term *variable);

/* Whether a variable is known to have one value, or is unconstrained and so has its default label. */
bool chain_is_decided(const Chain *chain, const Term *variable);
Range chain_variable_range(const Chain *chain, const Term *variable);

/* No value of an integer variable is nearer to zero than this one; of two as near, it is the positive one. */
Bits chain_nearest_zero(const Chain *chain, const Term *variable);

/* Adds the undecided variables that are tied to those in the list, and removes the decided ones. */
void chain_relate(Chain *chain, TermList *variables);

/* For the result of chain_relate, if it is long. Gives each variable in turn the value nearest to zero that propagation
 * leaves. If none has to be taken back, these are their labels, and they become the model: labelling then needs no
 * search. */
void chain_anticipate(Chain *chain, const TermList *variables);

/* A superset of the ranks that a term can take: a range, without some holes. */
typedef struct Outline {
    Range range;
    VECTOR(Wide) holes; /* ascending */
    bool is_gapless;    /* between the term's least and greatest value, it takes all but the holes */
} Outline;

Range chain_range(Chain *chain, Term *term);
void chain_outline(Chain *chain, Term *term, Outline *outline);
