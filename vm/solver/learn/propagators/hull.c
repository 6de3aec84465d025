/* A result that is one of several values is at least the least of those that are still possible. One propagator
 * bounds the result, and another its negation. */
#include "vm/solver/learn/propagators/function.h"

typedef struct Hull {
    Propagator propagator;
    View result;
    uint32_t count, support; /* the option that was lowest last time */
    Option options[];
} Hull;

static bool run_hull(Engine *engine, Propagator *propagator) {
    Hull *hull = (Hull *)propagator;
    int64_t known = view_low(engine, hull->result), least = VALUE_LIMIT + 1;
    for (uint32_t i = 0, at = hull->support; i < hull->count && least > known; i++, at = (at + 1) % hull->count) {
        const Option *option = &hull->options[at];
        if (is_false(engine, option->condition) || affine_low(engine, option->value) >= least) continue;
        least = affine_low(engine, option->value);
        hull->support = at;
    }
    return engine_set(engine, at_least(hull->result, least), reason_of_propagator(propagator, 0));
}

static void explain_hull(Engine *engine, Propagator *propagator, uint32_t detail, Literal literal, uint32_t position,
                         Literals *out) {
    const Hull *hull = (const Hull *)propagator;
    (void)detail;
    for (const Option *option = hull->options; option < hull->options + hull->count; option++) {
        Literal high = affine_at_least(option->value, literal_bound(literal)), gone = negation(option->condition);
        if (!is_true_at_root(engine, high)) VECTOR_PUSH(out, was_true(engine, gone, position) ? gone : high);
    }
}

void hull_add(Engine *engine, const Option *options, size_t count, View result) {
    static const PropagatorKind KIND = {run_hull, explain_hull};
    for (uint32_t side = 0; side < 2; side++) {
        Hull *hull = engine_propagator(engine, &KIND, sizeof *hull + count * sizeof *options);
        hull->result = result ^ side;
        hull->count = (uint32_t)count;
        for (size_t i = 0; i < count; i++) {
            hull->options[i] =
                (Option){options[i].condition, side ? affine_negated(options[i].value) : options[i].value};
            engine_subscribe(engine, hull->options[i].value.view, &hull->propagator, 0);
            engine_subscribe(engine, literal_view(negation(options[i].condition)), &hull->propagator, 0);
        }
        engine_wake(engine, &hull->propagator);
    }
}
