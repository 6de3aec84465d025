#include "vm/solver/learn/core/analysis.h"

enum { DEPTH_LIMIT = 24 };

/* The event that first made a literal true, which the root does not. */
static inline uint32_t event_of(const Engine *engine, Literal literal) {
    uint32_t at = engine->audiences[literal_view(literal)].last_event;
    while (engine->trail.items[at].previous >= literal) at = engine->trail.items[at].previous_event;
    return at;
}

uint32_t analysis_conflict_level(const Engine *engine) {
    uint32_t highest = 0;
    VECTOR_EACH (literal, &engine->conflict) {
        uint32_t level = is_true_at_root(engine, *literal) ? 0 : engine->trail.items[event_of(engine, *literal)].level;
        if (level > highest) highest = level;
    }
    return highest;
}

static void begin(Analysis *analysis, const Engine *engine) {
    VECTOR_EACH (at, &analysis->marked) analysis->marks.items[*at] = (Mark){0};
    while (analysis->marks.count < engine->trail.count) VECTOR_PUSH(&analysis->marks, (Mark){0});
    while (analysis->level_stamps.count <= engine->levels.count) VECTOR_PUSH(&analysis->level_stamps, 0);
    analysis->marked.count = analysis->earlier.count = analysis->clause.count = analysis->open = 0;
}

static void need(Analysis *analysis, const Engine *engine, Order *order, const Literals *literals) {
    VECTOR_EACH (literal, literals) {
        if (is_true_at_root(engine, *literal)) continue;
        uint32_t at = event_of(engine, *literal);
        Mark *mark = &analysis->marks.items[at];
        bool is_new = !mark->needed;
        if (*literal > mark->needed) mark->needed = *literal;
        if (!is_new) continue;
        VECTOR_PUSH(&analysis->marked, at);
        if (order) order_bump(order, engine, literal_view(*literal) >> 1);
        if (engine->trail.items[at].level == engine_level(engine))
            analysis->open++;
        else
            VECTOR_PUSH(&analysis->earlier, at);
    }
}

static void resolve(Analysis *analysis, Engine *engine, Order *order, uint32_t at) {
    analysis->causes.count = 0;
    engine_explain(engine, engine->trail.items[at].reason, analysis->marks.items[at].needed, at, &analysis->causes);
    engine->work += analysis->causes.count;
    need(analysis, engine, order, &analysis->causes);
}

static bool is_implied(Analysis *analysis, Engine *engine, uint32_t at, Literal literal, unsigned depth);

static bool is_covered(Analysis *analysis, Engine *engine, Literal cause, unsigned depth) {
    if (is_true_at_root(engine, cause)) return true;
    uint32_t at = event_of(engine, cause);
    Mark *mark = &analysis->marks.items[at];
    if (mark->needed >= cause) return true;
    if (mark->redundancy == REDUNDANCY_UNKNOWN) {
        const Event *event = &engine->trail.items[at];
        bool is_hopeful = depth < DEPTH_LIMIT && analysis->level_stamps.items[event->level] == analysis->stamp;
        mark->redundancy = is_hopeful && is_implied(analysis, engine, at, event->literal, depth + 1)
                               ? REDUNDANCY_IMPLIED
                               : REDUNDANCY_NEEDED;
        VECTOR_PUSH(&analysis->marked, at);
    }
    return mark->redundancy == REDUNDANCY_IMPLIED;
}

/* Whether a literal of the event at `at` follows from earlier ones that the clause has anyway. */
static bool is_implied(Analysis *analysis, Engine *engine, uint32_t at, Literal literal, unsigned depth) {
    Reason reason = engine->trail.items[at].reason;
    if (!reason) return false;
    size_t first = analysis->causes.count, next = first;
    engine_explain(engine, reason, literal, at, &analysis->causes);
    size_t end = analysis->causes.count;
    engine->work += (end - first) / 2;
    while (next < end && is_covered(analysis, engine, analysis->causes.items[next], depth)) next++;
    analysis->causes.count = first;
    return next == end;
}

static void minimise(Analysis *analysis, Engine *engine) {
    analysis->stamp++;
    VECTOR_EACH (at, &analysis->earlier) analysis->level_stamps.items[engine->trail.items[*at].level] = analysis->stamp;
    size_t kept = 0;
    VECTOR_EACH (at, &analysis->earlier)
        if (!is_implied(analysis, engine, *at, analysis->marks.items[*at].needed, 0))
            analysis->earlier.items[kept++] = *at;
    analysis->earlier.count = kept;
}

/* Of the bounds of one view, the clause needs only the strongest: that of the latest event. */
static void drop_weaker_bounds(Analysis *analysis, const Engine *engine, uint32_t at) {
    const Event *event = &engine->trail.items[at];
    while (!is_true_at_root(engine, event->previous)) {
        analysis->marks.items[event->previous_event].needed = 0;
        event = &engine->trail.items[event->previous_event];
    }
}

static void write_clause(Analysis *analysis, const Engine *engine, uint32_t point) {
    drop_weaker_bounds(analysis, engine, point);
    VECTOR_EACH (at, &analysis->earlier) drop_weaker_bounds(analysis, engine, *at);
    Literals *clause = &analysis->clause;
    VECTOR_PUSH(clause, negation(analysis->marks.items[point].needed));
    analysis->stamp++;
    analysis->level = 0;
    analysis->glue = 1;
    VECTOR_EACH (at, &analysis->earlier) {
        Literal needed = analysis->marks.items[*at].needed;
        if (!needed) continue;
        uint32_t level = engine->trail.items[*at].level;
        analysis->glue += analysis->level_stamps.items[level] != analysis->stamp;
        analysis->level_stamps.items[level] = analysis->stamp;
        VECTOR_PUSH(clause, negation(needed));
        if (level <= analysis->level) continue;
        analysis->level = level;
        VECTOR_LAST(clause) = clause->items[1];
        clause->items[1] = negation(needed);
    }
}

void analysis_run(Analysis *analysis, Engine *engine, Order *order, uint32_t now) {
    begin(analysis, engine);
    need(analysis, engine, order, &engine->conflict);
    uint32_t at = (uint32_t)engine->trail.count;
    for (;;) {
        while (!analysis->marks.items[--at].needed) continue;
        if (!--analysis->open) break;
        Reason reason = engine->trail.items[at].reason;
        if (reason >> 62 == REASON_CLAUSE) clause_at(engine, (uint32_t)reason)->last_use = now;
        resolve(analysis, engine, order, at);
    }
    minimise(analysis, engine);
    write_clause(analysis, engine, at);
}

void analysis_trace(Analysis *analysis, Engine *engine, Literal literal, Views *levels) {
    begin(analysis, engine);
    need(analysis, engine, NULL, &(Literals){&literal, 1});
    for (uint32_t at = (uint32_t)engine->trail.count; at--;) {
        if (!analysis->marks.items[at].needed) continue;
        if (engine->trail.items[at].reason)
            resolve(analysis, engine, NULL, at);
        else
            VECTOR_PUSH(levels, engine->trail.items[at].level);
    }
}

void analysis_free(Analysis *analysis) {
    VECTOR_FREE(&analysis->clause);
    VECTOR_FREE(&analysis->marks);
    VECTOR_FREE(&analysis->marked);
    VECTOR_FREE(&analysis->earlier);
    VECTOR_FREE(&analysis->level_stamps);
    VECTOR_FREE(&analysis->causes);
}
