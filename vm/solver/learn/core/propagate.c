#include "vm/solver/learn/core/propagate.h"

#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/values.h"

/* A trail this much longer than the variables are many shows bounds that creep, as under x < y and y < x. */
enum { CREEP_LIMIT = 1 << 20, EVENTS_PER_VARIABLE = 16 };

/* An optional propagator sits out one turn for each few that it has achieved nothing in. */
enum { MISSES_PER_SKIP = 4, MISS_LIMIT = 1024 };

static inline bool follow_event(Engine *engine, Literal literal, Literal previous) {
    View view = literal_view(literal);
    const Audience *audience = &engine->audiences[view];
    if (audience->owner && !values_follow_boolean(engine, literal)) return false;
    if (audience->has_values && !values_follow_bound(engine, literal, previous)) return false;
    if (audience->watches.count && !clauses_propagate(engine, literal, previous)) return false;
    engine->work += 1 + (audience->edges.count + audience->subscriptions.count) / 4;
    if (!audience->edges.count || engine->lows[view] != literal) return true;
    VECTOR_EACH (edge, &audience->edges)
        if (!edge_follow(engine, edge, literal_bound(literal))) return false;
    return true;
}

static Propagator *next_propagator(Engine *engine) {
    for (Queue *queue = engine->queues; queue < engine->queues + PRIORITY_COUNT; queue++) {
        Propagator *first = queue->first;
        if (!first) continue;
        queue->first = first->next;
        first->is_queued = false;
        return first;
    }
    return NULL;
}

static bool run_optional(Engine *engine, Propagator *propagator) {
    if (!engine->is_explaining) return true;
    if (propagator->skips && engine->levels.count) {
        propagator->skips--;
        return true;
    }
    size_t before = engine->trail.count;
    bool is_possible = propagator->kind->run(engine, propagator);
    if (!is_possible)
        propagator->misses /= 4;
    else if (engine->trail.count > before)
        propagator->misses -= (propagator->misses + 7) / 8;
    else if (propagator->misses < MISS_LIMIT)
        propagator->misses++;
    propagator->skips = propagator->misses / MISSES_PER_SKIP;
    return is_possible;
}

static bool reach_fixpoint(Engine *engine) {
    size_t limit = CREEP_LIMIT + (size_t)EVENTS_PER_VARIABLE * engine->variable_count;
    for (;;) {
        while (engine->head < engine->trail.count) {
            if (UNLIKELY(engine->head > limit)) {
                engine->is_exhausted = true;
                return false;
            }
            const Event *event = &engine->trail.items[engine->head++];
            if (!follow_event(engine, event->literal, event->previous)) return false;
        }
        Propagator *propagator = next_propagator(engine);
        if (!propagator) return true;
        engine->work++;
        if (propagator->kind->priority == PRIORITY_OPTIONAL ? !run_optional(engine, propagator)
                                                            : !propagator->kind->run(engine, propagator))
            return false;
    }
}

bool engine_propagate(Engine *engine) {
    if (engine->is_refuted || engine->is_exhausted) return false;
    bool is_possible = reach_fixpoint(engine);
    if (engine->levels.count) return is_possible;
    /* Nobody asks why something holds at the root. */
    engine->head = engine->trail.count = engine->stored.count = 0;
    engine->is_refuted = !is_possible;
    return is_possible;
}
