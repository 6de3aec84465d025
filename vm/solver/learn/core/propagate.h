/* Draws the consequences of all new events, the cheapest first. */
#pragma once

#include "vm/solver/learn/core/engine.h"

/* False on a conflict, which at the root refutes the engine; and false if that is exhausted. */
bool engine_propagate(Engine *engine);

/* Follows an edge from a view's bound. Its detail for the explaining propagator is the place of the view that it
 * bounds, or 2 for the condition. */
static inline bool edge_follow(Engine *engine, const Edge *edge, int64_t low) {
    Literal bound = at_least(edge->target, low + edge->offset);
    if (is_true(engine, bound)) return true;
    if (is_true(engine, edge->condition))
        return engine_assign(engine, bound, reason_of(REASON_PROPAGATOR, edge->sum / 2, edge->sum % 2));
    return !is_false(engine, bound) ||
           engine_set(engine, negation(edge->condition), reason_of(REASON_PROPAGATOR, edge->sum / 2, 2));
}
