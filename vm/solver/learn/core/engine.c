#include "vm/solver/learn/core/engine.h"

#include <string.h>

void engine_create(Engine *engine, bool is_explaining) {
    *engine = (Engine){.is_explaining = is_explaining};
    engine_variable(engine, 0, 0);
    /* No clause lies at place 0. */
    VECTOR_PUSH(&engine->clauses, 0);
    VECTOR_PUSH(&engine->clauses, 0);
}

void engine_free(Engine *engine) {
    for (View view = 0; view < 2 * engine->variable_count; view++) {
        free(engine->audiences[view].watches.items);
        free(engine->audiences[view].edges.items);
        free(engine->audiences[view].subscriptions.items);
    }
    for (uint32_t i = 0; i < engine->variable_count; i++) {
        free(engine->variables[i].groups.items);
        free(engine->variables[i].listeners.items);
    }
    VECTOR_EACH (propagator, &engine->propagators) {
        if ((*propagator)->kind->release) (*propagator)->kind->release(*propagator);
        free(*propagator);
    }
    void *arrays[] = {engine->lows,          engine->root_lows,      engine->audiences,         engine->variables,
                      engine->phases,        engine->trail.items,    engine->levels.items,      engine->stored.items,
                      engine->members.items, engine->conflict.items, engine->propagators.items, engine->clauses.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    *engine = (Engine){0};
}

static void grow(Engine *engine) {
    size_t capacity = engine->variable_capacity = engine->variable_capacity ? 4 * engine->variable_capacity : 64;
    engine->lows = memory_resize(engine->lows, 2 * capacity * sizeof(Literal));
    engine->root_lows = memory_resize(engine->root_lows, 2 * capacity * sizeof(Literal));
    engine->audiences = memory_resize(engine->audiences, 2 * capacity * sizeof(Audience));
    engine->variables = memory_resize(engine->variables, capacity * sizeof(Variable));
    engine->phases = memory_resize(engine->phases, capacity * sizeof(int64_t));
}

View engine_variable(Engine *engine, int64_t low, int64_t high) {
    if (engine->variable_count == VARIABLE_LIMIT || low < -VALUE_LIMIT || high > VALUE_LIMIT) {
        engine->is_exhausted = true;
        return 0;
    }
    if (low > high) {
        engine->is_refuted = true;
        return 0;
    }
    if (engine->variable_count == engine->variable_capacity) grow(engine);
    uint32_t number = engine->variable_count++;
    View view = 2 * number;
    engine->lows[view] = engine->root_lows[view] = at_least(view, low);
    engine->lows[view + 1] = engine->root_lows[view + 1] = at_most(view, high);
    memset(&engine->audiences[view], 0, 2 * sizeof(Audience));
    engine->variables[number] = (Variable){0};
    engine->phases[number] = low > 0 ? low : high < 0 ? high : 0;
    return view;
}

void *engine_propagator(Engine *engine, const PropagatorKind *kind, size_t size) {
    Propagator *propagator = memory_allocate(size);
    *propagator = (Propagator){.kind = kind, .threshold = 1, .number = (uint32_t)engine->propagators.count};
    VECTOR_PUSH(&engine->propagators, propagator);
    engine->optional_count += kind->priority == PRIORITY_OPTIONAL;
    return propagator;
}

void engine_subscribe(Engine *engine, View view, Propagator *propagator, int64_t weight) {
    if (view > 1) VECTOR_PUSH(&engine->audiences[view].subscriptions, (Subscription){propagator, weight});
}

void engine_subscribe_bounds(Engine *engine, View view, Propagator *propagator) {
    engine_subscribe(engine, view, propagator, 0);
    engine_subscribe(engine, view ^ 1, propagator, 0);
}

void engine_wake(Engine *engine, Propagator *propagator) {
    if (propagator->is_queued) return;
    Queue *queue = &engine->queues[propagator->kind->priority];
    propagator->is_queued = true;
    propagator->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = propagator;
    queue->last = propagator;
}

Reason reason_of_two(Engine *engine, Literal one, Literal other) {
    size_t first = engine->stored.count;
    because(engine, one);
    because(engine, other);
    return reason_since(engine, first);
}

void engine_explain(Engine *engine, Reason reason, Literal literal, uint32_t position, Literals *out) {
    uint32_t major = (uint32_t)(reason << 2 >> 34), minor = (uint32_t)reason;
    switch ((ReasonKind)(reason >> 62)) {
    case REASON_LITERAL: VECTOR_PUSH(out, reason); break;
    case REASON_CLAUSE: {
        const Clause *clause = clause_at(engine, minor);
        for (uint32_t i = 0; i < clause->count; i++)
            if (literal_view(clause->literals[i]) != literal_view(literal))
                VECTOR_PUSH(out, negation(clause->literals[i]));
        break;
    }
    case REASON_STORED:
        for (uint32_t i = 0; i < major; i++) VECTOR_PUSH(out, engine->stored.items[minor + i]);
        break;
    case REASON_PROPAGATOR: {
        Propagator *propagator = engine->propagators.items[major];
        propagator->kind->explain(engine, propagator, minor, literal, position, out);
    }
    }
}

/* A propagator is asked for the weakest literal that clashes. Any other reason implies the literal as it is, which
 * then clashes with the weakest opposite bound. */
static __attribute__((noinline)) bool fail(Engine *engine, Literal literal, Reason reason) {
    engine->conflict.count = 0;
    if (!engine->is_explaining || !engine->levels.count) return false;
    if (reason >> 62 == REASON_PROPAGATOR) literal = negation(engine->lows[literal_view(literal) ^ 1]);
    engine_explain(engine, reason, literal, (uint32_t)engine->trail.count, &engine->conflict);
    VECTOR_PUSH(&engine->conflict, negation(literal));
    return false;
}

bool engine_assign(Engine *engine, Literal literal, Reason reason) {
    if (UNLIKELY(is_false(engine, literal))) return fail(engine, literal, reason);
    View view = literal_view(literal);
    Audience *audience = &engine->audiences[view];
    Literal previous = engine->lows[view];
    VECTOR_PUSH(&engine->trail, (Event){literal, previous, reason, audience->last_event, engine_level(engine)});
    audience->last_event = (uint32_t)engine->trail.count - 1;
    engine->lows[view] = literal;
    if (UNLIKELY(!engine->levels.count)) engine->root_lows[view] = literal;
    engine->variables[audience->owner].values_left -= view & 1;
    int64_t rise = (int64_t)(literal - previous);
    for (uint32_t i = 0; i < audience->subscriptions.count; i++) {
        Propagator *propagator = audience->subscriptions.items[i].propagator;
        propagator->slack -= audience->subscriptions.items[i].weight * rise;
        if (propagator->slack < propagator->threshold) engine_wake(engine, propagator);
    }
    return true;
}

void engine_assert(Engine *engine, Literal literal) {
    if (!engine_set(engine, literal, LITERAL_TRUE)) engine->is_refuted = true;
}

void engine_decide(Engine *engine, Literal literal) {
    VECTOR_PUSH(&engine->levels, (Level){(uint32_t)engine->trail.count, (uint32_t)engine->stored.count});
    engine_set(engine, literal, 0);
}

static inline void undo(Engine *engine, const Event *event) {
    View view = literal_view(event->literal);
    Audience *audience = &engine->audiences[view];
    if (view_is_fixed(engine, view)) engine->phases[view >> 1] = view_low(engine, view & ~1U);
    engine->lows[view] = event->previous;
    audience->last_event = event->previous_event;
    engine->variables[audience->owner].values_left += view & 1;
    int64_t rise = (int64_t)(event->literal - event->previous);
    for (uint32_t i = 0; i < audience->subscriptions.count; i++)
        audience->subscriptions.items[i].propagator->slack += audience->subscriptions.items[i].weight * rise;
}

void engine_backtrack(Engine *engine, uint32_t level) {
    if (level >= engine->levels.count) return;
    Level start = engine->levels.items[level];
    for (size_t i = engine->trail.count; i-- > start.first_event;) undo(engine, &engine->trail.items[i]);
    engine->head = engine->trail.count = start.first_event;
    engine->stored.count = start.first_stored;
    engine->levels.count = level;
    for (Queue *queue = engine->queues; queue < engine->queues + PRIORITY_COUNT; queue++)
        for (; queue->first; queue->first = queue->first->next) queue->first->is_queued = false;
}
