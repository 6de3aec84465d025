#include "vm/solver/learn/core/search.h"

#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/propagate.h"

enum { RESTART_UNIT = 50, FIRST_LEARNT_LIMIT = 2000, LEARNT_LIMIT_STEP = 200, POLL_WORK = 20000 };

static void go_back(Searcher *searcher, uint32_t level) {
    engine_backtrack(&searcher->engine, level);
    order_backtrack(&searcher->order, level);
}

void searcher_rewind(Searcher *searcher) {
    go_back(searcher, 0);
}

static void keep_shared_assumptions(Searcher *searcher) {
    const Literals *wanted = &searcher->assumptions;
    Literals *assumed = &searcher->assumed;
    size_t shared = 0;
    while (shared < wanted->count && shared < assumed->count && wanted->items[shared] == assumed->items[shared])
        shared++;
    go_back(searcher, (uint32_t)shared);
    for (assumed->count = shared; shared < wanted->count; shared++) VECTOR_PUSH(assumed, wanted->items[shared]);
}

/* 1, 1, 2, 1, 1, 2, 4, ... for 1, 2, 3, ... */
static uint64_t luby(uint32_t index) {
    while (index & (index + 1)) index -= (1U << (31 - __builtin_clz(index))) - 1;
    return (index + 1) / 2;
}

static void restart(Searcher *searcher) {
    Order *order = &searcher->order;
    uint32_t turn = ++searcher->restarts;
    searcher->next_restart = searcher->conflicts + RESTART_UNIT * luby(turn);
    go_back(searcher, (uint32_t)searcher->assumed.count);
    if (order->style == STYLE_LISTED) return;
    order_set_style(order, turn % 4 == 1 ? STYLE_SMALLEST : STYLE_ACTIVE);
    order->is_erratic = order->style == STYLE_SMALLEST && turn > 1 && !order->targets.count;
    order->is_aiming = true;
}

static void reduce(Searcher *searcher) {
    go_back(searcher, 0);
    if (!engine_propagate(&searcher->engine)) return;
    clauses_reduce(&searcher->engine, (uint32_t)searcher->conflicts);
    searcher->learnt_limit += LEARNT_LIMIT_STEP;
}

/* False if the conflict holds at the root. */
static bool learn(Searcher *searcher) {
    Engine *engine = &searcher->engine;
    Analysis *analysis = &searcher->analysis;
    uint32_t level = engine->is_refuted ? 0 : analysis_conflict_level(engine), now = (uint32_t)++searcher->conflicts;
    go_back(searcher, level);
    if (!level) {
        engine->is_refuted = true;
        return false;
    }
    analysis_run(analysis, engine, &searcher->order, now);
    go_back(searcher, analysis->level);
    clause_learn(engine, &analysis->clause, analysis->glue, now);
    order_decay(&searcher->order);
    return true;
}

static Verdict poll_at_times(Searcher *searcher, Patience *patience) {
    if (searcher->engine.work < searcher->next_poll) return VERDICT_CONSISTENT;
    searcher->next_poll = searcher->engine.work + POLL_WORK;
    return patience_check(patience);
}

Verdict searcher_run(Searcher *searcher, uint64_t conflicts, Patience *patience) {
    Engine *engine = &searcher->engine;
    uint64_t start = searcher->conflicts;
    searcher->refuted = 0;
    keep_shared_assumptions(searcher);
    order_update(&searcher->order, engine);
    for (;;) {
        if (!engine_propagate(engine)) {
            if (engine->is_exhausted) return VERDICT_UNDECIDED;
            if (!learn(searcher)) return VERDICT_INCONSISTENT;
            continue;
        }
        Verdict verdict =
            searcher->conflicts - start > conflicts ? VERDICT_UNDECIDED : poll_at_times(searcher, patience);
        if (verdict != VERDICT_CONSISTENT) return verdict;
        if (engine->learnt_count > FIRST_LEARNT_LIMIT + searcher->learnt_limit) {
            reduce(searcher);
            continue;
        }
        if (searcher->conflicts >= searcher->next_restart) restart(searcher);
        uint32_t level = engine_level(engine);
        Literal next =
            level < searcher->assumed.count ? searcher->assumed.items[level] : order_next(&searcher->order, engine);
        if (!next) return VERDICT_CONSISTENT;
        if (is_false(engine, next)) {
            searcher->refuted = next;
            return VERDICT_INCONSISTENT;
        }
        engine->work += 4;
        engine_decide(engine, next);
    }
}

void searcher_free(Searcher *searcher) {
    engine_free(&searcher->engine);
    order_free(&searcher->order);
    analysis_free(&searcher->analysis);
    VECTOR_FREE(&searcher->assumptions);
    VECTOR_FREE(&searcher->assumed);
    *searcher = (Searcher){0};
}
