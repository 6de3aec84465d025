/* Conflict-driven search under assumptions. What it learns follows from the engine's constraints alone, so it serves
 * every later question. Nothing in it depends on the clock, except where it is stopped. */
#pragma once

#include "vm/solver/learn/core/analysis.h"
#include "vm/solver/patience.h"

typedef struct Searcher {
    Engine engine;
    Order order;
    Analysis analysis;
    Literals assumptions; /* the caller's. Assumption i is decided on level i + 1 */
    Literals assumed;     /* those of the last run, whose levels may still stand */
    Literal refuted;      /* after VERDICT_INCONSISTENT: the assumption that turned out false, or 0 */
    uint64_t conflicts, next_restart, next_poll;
    uint32_t restarts, learnt_limit;
} Searcher;

/* Goes back to the root, where constraints can be added. */
void searcher_rewind(Searcher *searcher);

/* On VERDICT_CONSISTENT every variable is fixed. VERDICT_UNDECIDED also means that `conflicts` more have happened,
 * or that the engine is exhausted. With STYLE_LISTED it keeps that style; otherwise it changes between the others. */
Verdict searcher_run(Searcher *searcher, uint64_t conflicts, Patience *patience);
void searcher_free(Searcher *searcher);
