/* Conflict-driven search under assumptions. What it learns follows from the engine's constraints alone, so it serves
 * every later question. Nothing in it depends on the clock, except where it is stopped. */
#pragma once

#include "vm/solver/learn/core/analysis.h"
#include "vm/solver/patience.h"

/* What a style has cost, and what it has lately learnt for that. */
typedef struct Record {
    double debt; /* its work, divided by its share at the time */
    double work, gain;
    uint32_t turns;
} Record;

typedef struct Searcher {
    Engine engine;
    Order order;
    Analysis analysis;
    Literals assumptions; /* the caller's. Assumption i is decided on level i + 1 */
    Literals assumed;     /* those of the last run, whose levels may still stand */
    Literal refuted;      /* after VERDICT_INCONSISTENT: the assumption that turned out false, or 0 */
    uint64_t conflicts, next_restart, next_poll;
    uint32_t learnt_limit;
    Record records[STYLE_LISTED];
    uint64_t turn_start; /* Engine.work */
} Searcher;

/* Goes back to the root, where constraints can be added. */
void searcher_rewind(Searcher *searcher);

/* Ends the present style's turn. */
void searcher_change_style(Searcher *searcher);

/* On VERDICT_CONSISTENT every variable is fixed. VERDICT_UNDECIDED also means that `conflicts` more have happened,
 * or that the engine is exhausted. With STYLE_LISTED it keeps that style; otherwise it changes between the others. */
Verdict searcher_run(Searcher *searcher, uint64_t conflicts, Patience *patience);
void searcher_free(Searcher *searcher);
