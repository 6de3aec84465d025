/* Holes in domains. A variable of few values can have a boolean for each, which is kept in step with its bounds. */
#pragma once

#include "vm/solver/learn/core/engine.h"

enum { VALUES_LIMIT = 4096 };

/* Gives a view's variable its booleans, at the root. False if it has too many values, or is the constant. */
bool values_create(Engine *engine, View view);

static inline bool has_values(const Engine *engine, View view) {
    return engine->audiences[view].has_values;
}

/* That an affine whose variable has booleans equals a number. */
static inline Literal value_literal(const Engine *engine, Affine affine, int64_t value) {
    const Variable *variable = &engine->variables[affine.view >> 1];
    uint64_t place = (uint64_t)(view_signed(affine.view, value - affine.offset) - variable->origin);
    return place < variable->value_count ? at_least(2 * (variable->first_value + (uint32_t)place), 1) : LITERAL_FALSE;
}

/* Holes count only where there are booleans. */
static inline uint64_t view_size(const Engine *engine, View view) {
    if (has_values(engine, view)) return engine->variables[view >> 1].values_left;
    return (uint64_t)(view_high(engine, view) - view_low(engine, view)) + 1;
}

static inline bool affine_allows(const Engine *engine, Affine affine, int64_t value) {
    if (has_values(engine, affine.view)) return !is_false(engine, value_literal(engine, affine, value));
    return affine_low(engine, affine) <= value && value <= affine_high(engine, affine);
}

/* Wakes a propagator whenever a view's bounds move or it loses a value. */
void values_subscribe(Engine *engine, View view, Propagator *propagator);

/* Once one of these affines is fixed, the others lose its value. All have booleans. */
void values_keep_apart(Engine *engine, const Affine *affines, size_t count);

/* What follows from an event on a variable with booleans, and from one on such a boolean. False on a conflict. */
bool values_follow_bound(Engine *engine, Literal literal, Literal previous);
bool values_follow_boolean(Engine *engine, Literal literal);
