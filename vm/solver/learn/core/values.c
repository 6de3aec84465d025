#include "vm/solver/learn/core/values.h"

bool values_create(Engine *engine, View view) {
    view &= ~1U;
    if (has_values(engine, view)) return true;
    uint64_t count = view_size(engine, view);
    if (!view || count > VALUES_LIMIT || engine->variable_count + count > VARIABLE_LIMIT / 2) return false;
    uint32_t first = engine->variable_count, owner = view >> 1;
    for (uint64_t i = 0; i < count; i++) {
        View boolean = engine_variable(engine, count == 1, 1);
        engine->audiences[boolean].owner = engine->audiences[boolean + 1].owner = owner;
    }
    Variable *variable = &engine->variables[owner];
    variable->origin = view_low(engine, view);
    variable->first_value = first;
    variable->value_count = variable->values_left = (uint32_t)count;
    engine->audiences[view].has_values = engine->audiences[view + 1].has_values = true;
    VECTOR_EACH (listener, &variable->listeners) engine_wake(engine, *listener);
    return true;
}

void values_subscribe(Engine *engine, View view, Propagator *propagator) {
    engine_subscribe_bounds(engine, view, propagator);
    if (view > 1) VECTOR_PUSH(&engine->variables[view >> 1].listeners, propagator);
}

static inline bool take_from_others(Engine *engine, Membership group, int64_t value, Literal cause) {
    const Member *members = engine->members.items + group.first;
    engine->work += group.count / 4;
    for (uint32_t i = 0; i < group.count; i++) {
        const Member *other = &members[i];
        uint64_t place = (uint64_t)(view_signed(other->affine.view, value - other->affine.offset) - other->origin);
        if (place >= other->value_count || i == group.own) continue;
        if (!engine_set(engine, at_most(2 * (other->first_value + (uint32_t)place), 0), cause)) return false;
    }
    return true;
}

void values_keep_apart(Engine *engine, const Affine *affines, size_t count) {
    Membership group = {(uint32_t)engine->members.count, (uint32_t)count};
    for (group.own = 0; group.own < count; group.own++) {
        Variable *variable = &engine->variables[affines[group.own].view >> 1];
        VECTOR_PUSH(&engine->members,
                    (Member){affines[group.own], variable->origin, variable->first_value, variable->value_count});
        VECTOR_PUSH(&variable->groups, group);
    }
    for (group.own = 0; group.own < count; group.own++) {
        Affine own = affines[group.own];
        if (view_is_fixed(engine, own.view) && !take_from_others(engine, group, affine_low(engine, own), LITERAL_TRUE))
            engine->is_refuted = true;
    }
}

/* Moves a bound past the values that are gone. */
static bool skip_holes(Engine *engine, View view) {
    Affine affine = {view};
    int64_t low = view_low(engine, view), high = view_high(engine, view);
    if (!is_false(engine, value_literal(engine, affine, low))) return true;
    size_t first = engine->stored.count;
    because(engine, engine->lows[view]);
    for (; low <= high && is_false(engine, value_literal(engine, affine, low)); low++)
        because(engine, negation(value_literal(engine, affine, low)));
    return engine_assign(engine, at_least(view, low), reason_since(engine, first));
}

bool values_follow_bound(Engine *engine, Literal literal, Literal previous) {
    View view = literal_view(literal);
    Affine affine = {view};
    int64_t low = literal_bound(literal), value = literal_bound(previous);
    /* The booleans can be younger than the event, and then cover fewer values. */
    for (value = low - value > VALUES_LIMIT ? low - VALUES_LIMIT : value; value < low; value++)
        if (!engine_set(engine, negation(value_literal(engine, affine, value)), at_least(view, value + 1)))
            return false;
    if (engine->lows[view] != literal) return true;
    if (low != view_high(engine, view)) return skip_holes(engine, view);
    Literal equal = value_literal(engine, affine, low);
    return is_true(engine, equal) ||
           engine_assign(engine, equal, reason_of_two(engine, literal, engine->lows[view ^ 1]));
}

bool values_follow_boolean(Engine *engine, Literal literal) {
    uint32_t owner = engine->audiences[literal_view(literal)].owner;
    const Variable *variable = &engine->variables[owner];
    View view = 2 * owner;
    int64_t value = variable->origin + ((literal_view(literal) >> 1) - variable->first_value);
    if (literal_view(literal) & 1) {
        for (uint32_t i = 0; i < variable->listeners.count; i++) engine_wake(engine, variable->listeners.items[i]);
        if (value == view_low(engine, view)) return skip_holes(engine, view);
        return value != view_high(engine, view) || skip_holes(engine, view ^ 1);
    }
    if (!engine_set(engine, at_least(view, value), literal) || !engine_set(engine, at_most(view, value), literal))
        return false;
    VECTOR_EACH (group, &variable->groups) {
        Affine own = engine->members.items[group->first + group->own].affine;
        if (!take_from_others(engine, *group, view_signed(own.view, value) + own.offset, literal)) return false;
    }
    return true;
}
