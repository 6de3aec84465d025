/* Clauses, given and learnt, each with two watched literals. */
#pragma once

#include "vm/solver/learn/core/engine.h"

/* At the root. Reorders the literals. */
void clause_add(Engine *engine, Literal *literals, size_t count);

#define CLAUSE_ADD(engine, ...)                                                                                        \
    clause_add(engine, (Literal[]){__VA_ARGS__}, sizeof((Literal[]){__VA_ARGS__}) / sizeof(Literal))

/* Adds a clause and sets its first literal. The others are false, and the second became so last. */
void clause_learn(Engine *engine, const Literals *literals, uint32_t glue, uint32_t now);

/* Visits the clauses that an event concerns. False on a conflict. */
bool clauses_propagate(Engine *engine, Literal literal, Literal previous);

/* At the root, with everything propagated: drops what is satisfied, and the less useful half of what was learnt. */
void clauses_reduce(Engine *engine, uint32_t now);
