#include "vm/solver/learn/core/propagate.h"

#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/values.h"

/* A trail this much longer than the variables are many shows bounds that creep, as under x < y and y < x. */
enum { CREEP_LIMIT = 1 << 20, EVENTS_PER_VARIABLE = 16 };

/* An optional propagator rests for as long as its last turn took, times its misses, and longer among many. */
enum { MISS_LIMIT = 1024 };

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
    bool is_wanted = !engine->levels.count || (engine->is_advised && propagator == engine->adviser);
    if (engine->work < propagator->rests_until && !is_wanted) return true;
    size_t before = engine->trail.count;
    uint64_t start = engine->work++;
    bool is_possible = propagator->kind->run(engine, propagator);
    if (!is_possible)
        propagator->misses /= 4;
    else if (engine->trail.count > before)
        propagator->misses -= (propagator->misses + 7) / 8;
    else if (propagator->misses < MISS_LIMIT)
        propagator->misses++;
    uint64_t crowd = propagator == engine->adviser ? 1 : 1 + engine->optional_count / 8;
    propagator->rests_until = engine->work + (engine->work - start) * propagator->misses * crowd;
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
        if (propagator->kind->priority >= PRIORITY_OPTIONAL ? !run_optional(engine, propagator)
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
