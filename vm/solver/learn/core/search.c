#include "vm/solver/learn/core/search.h"

#include <math.h>

#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/propagate.h"
#include "vm/solver/learn/core/values.h"

enum { RESTART_UNIT = 50, ADVISED_UNIT = 1500, FIRST_LEARNT_LIMIT = 1000, LEARNT_LIMIT_STEP = 100, POLL_WORK = 20000 };

/* Beside the best style's share of 1; and how much of a style's record outlasts a turn. */
static const double LEAST_SHARE = 1.0 / 16, LEAST_ADVISED_SHARE = 0.25, MEMORY = 0.9;

static void go_back(Searcher *searcher, uint32_t level) {
    engine_backtrack(&searcher->engine, level);
    order_backtrack(&searcher->order, level);
}

void searcher_rewind(Searcher *searcher) {
    go_back(searcher, 0);
}

void searcher_change_style(Searcher *searcher) {
    searcher->next_restart = 0;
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

static double yield_of(const Record *record) {
    return (record->gain + 1e-30) / (record->work + 1);
}

/* Choosing values for wide variables, such as times, proves little. */
static bool has_small_variables(const Searcher *searcher) {
    size_t small = 0;
    VECTOR_EACH (view, &searcher->order.primary) small += has_values(&searcher->engine, *view);
    return 2 * small > searcher->order.primary.count;
}

/* The styles share the work, and the one that learns the shortest clauses for its work gets most. */
static Style next_style(Searcher *searcher) {
    Style style = searcher->order.style, next = STYLE_SMALLEST;
    Record *records = searcher->records, *own = &records[style];
    unsigned count = searcher->engine.adviser ? STYLE_ADVISED + 1 : STYLE_ADVISED;
    double work = (double)(searcher->engine.work - searcher->turn_start), best = 0;
    searcher->turn_start = searcher->engine.work;
    own->work += work;
    for (unsigned i = 0; i < count; i++) best = fmax(best, yield_of(&records[i]));
    double share = yield_of(own) / best * yield_of(own) / best;
    if (style == STYLE_SMALLEST) share *= has_small_variables(searcher) ? 0.5 : 0;
    own->debt += work / fmax(share, style == STYLE_ADVISED ? LEAST_ADVISED_SHARE : LEAST_SHARE);
    own->work *= MEMORY;
    own->gain *= MEMORY;
    for (unsigned i = 0; i < count; i++)
        if (records[i].debt <= records[next].debt) next = i;
    return next;
}

static void reduce(Searcher *searcher) {
    go_back(searcher, 0);
    if (!engine_propagate(&searcher->engine)) return;
    clauses_reduce(&searcher->engine, (uint32_t)searcher->conflicts);
    searcher->learnt_limit += LEARNT_LIMIT_STEP;
}

/* The clauses that a relaxation gives are of little use in another tree, so its turns are long. */
static void restart(Searcher *searcher) {
    Order *order = &searcher->order;
    go_back(searcher, (uint32_t)searcher->assumed.count);
    if (searcher->engine.learnt_count > FIRST_LEARNT_LIMIT + searcher->learnt_limit) reduce(searcher);
    if (order->style == STYLE_LISTED || !searcher->conflicts) {
        searcher->next_restart = searcher->conflicts + RESTART_UNIT;
        return;
    }
    Style style = next_style(searcher);
    uint64_t unit = style == STYLE_ADVISED ? ADVISED_UNIT : RESTART_UNIT;
    searcher->next_restart = searcher->conflicts + unit * luby(++searcher->records[style].turns);
    order_set_style(order, &searcher->engine, style);
    order->is_erratic = style == STYLE_SMALLEST && !order->targets.count;
    order->is_aiming = style != STYLE_ADVISED;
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
    if (searcher->order.style < STYLE_LISTED && analysis->glue < 64)
        searcher->records[searcher->order.style].gain += 1 / (double)(UINT64_C(1) << analysis->glue);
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
        if (searcher->conflicts >= searcher->next_restart) {
            restart(searcher);
            continue;
        }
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
