/* Three small variables that come to zero. Once one is fixed, the other two have the same holes. */
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/propagators/function.h"

typedef struct Shift {
    Propagator propagator;
    View views[3];
} Shift;

static bool run_shift(Engine *engine, Propagator *propagator) {
    const View *views = ((const Shift *)propagator)->views;
    unsigned fixed = 0;
    while (fixed < 3 && !view_is_fixed(engine, views[fixed])) fixed++;
    if (fixed == 3) return true;
    int64_t shift = view_low(engine, views[fixed]);
    Affine one = {views[(fixed + 1) % 3], shift}, other = {views[(fixed + 2) % 3] ^ 1};
    Literal cause = value_literal(engine, (Affine){views[fixed]}, shift);
    int64_t low = affine_low(engine, one), high = affine_high(engine, one);
    engine->work += (uint64_t)(high - low) / 8;
    for (int64_t value = low + 1; value < high; value++) {
        Literal first = negation(value_literal(engine, one, value)),
                second = negation(value_literal(engine, other, value));
        bool is_first_gone = is_true(engine, first);
        if (is_first_gone == is_true(engine, second)) continue;
        if (!engine_assign(engine, is_first_gone ? second : first,
                           reason_of_two(engine, cause, is_first_gone ? first : second)))
            return false;
    }
    return true;
}

void shift_add(Engine *engine, const View views[3]) {
    static const PropagatorKind KIND = {run_shift, .priority = PRIORITY_DEAR};
    Shift *shift = engine_propagator(engine, &KIND, sizeof *shift);
    for (unsigned i = 0; i < 3; i++) values_subscribe(engine, shift->views[i] = views[i], &shift->propagator);
    engine_wake(engine, &shift->propagator);
}
