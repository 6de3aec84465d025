/* All-different by matching each variable with a value. A Hall set is some variables with only as many values between
 * them as they are many: nobody else can have those. With fewer values, they are a conflict. */
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/propagators/apart.h"

/* Sets of variables are words, so a larger group only detects conflicts. */
enum { PRUNING_LIMIT = 64, NOBODY = -1 };

typedef struct Suitor {
    Affine affine;
    int64_t value; /* its match, if `holders` agrees */
    uint64_t visit;
    uint64_t reach; /* the suitors whose matches it could take, directly or by pushing others on */
} Suitor;

typedef struct Matching {
    Propagator propagator;
    int64_t origin;
    int32_t *holders; /* for each value from `origin` on */
    uint64_t visit;
    int32_t count;
    Suitor suitors[];
} Matching;

static int32_t *holder_of(const Matching *matching, int64_t value) {
    return &matching->holders[value - matching->origin];
}

static bool augment(Engine *engine, Matching *matching, int32_t own) {
    Suitor *suitor = &matching->suitors[own];
    int64_t low = affine_low(engine, suitor->affine), high = affine_high(engine, suitor->affine);
    suitor->visit = matching->visit;
    engine->work += (uint64_t)(high - low) / 4;
    for (int may_push = 0; may_push < 2; may_push++) {
        for (int64_t value = low; value <= high; value++) {
            int32_t holder = *holder_of(matching, value);
            if (holder != NOBODY && (!may_push || matching->suitors[holder].visit == matching->visit)) continue;
            if (!affine_allows(engine, suitor->affine, value)) continue;
            if (holder != NOBODY && !augment(engine, matching, holder)) continue;
            *holder_of(matching, suitor->value = value) = own;
            return true;
        }
    }
    return false;
}

static bool is_held_within(const Matching *matching, int64_t value) {
    int32_t holder = *holder_of(matching, value);
    return holder != NOBODY && matching->suitors[holder].visit == matching->visit;
}

/* That the visited suitors can take only the values that they hold. */
static Reason confinement(Engine *engine, const Matching *matching) {
    size_t first = engine->stored.count;
    for (const Suitor *suitor = matching->suitors; suitor < matching->suitors + matching->count; suitor++) {
        if (suitor->visit != matching->visit) continue;
        Affine affine = suitor->affine;
        int64_t least = literal_bound(engine->root_lows[affine.view]) + affine.offset;
        int64_t greatest = affine.offset - literal_bound(engine->root_lows[affine.view ^ 1]);
        int64_t low = affine_low(engine, affine), high = affine_high(engine, affine);
        while (low > least && is_held_within(matching, low - 1)) low--;
        while (high < greatest && is_held_within(matching, high + 1)) high++;
        because(engine, affine_at_least(affine, low));
        because(engine, affine_at_most(affine, high));
        for (int64_t value = low; value <= high; value++)
            if (!is_held_within(matching, value)) because(engine, negation(value_literal(engine, affine, value)));
    }
    return reason_since(engine, first);
}

/* Returns the suitors that could take a value that nobody holds. */
static uint64_t find_reaches(Engine *engine, Matching *matching) {
    uint64_t loose = 0;
    Suitor *suitors = matching->suitors;
    for (int32_t i = 0; i < matching->count; i++) {
        suitors[i].reach = 0;
        for (int32_t j = 0; j < matching->count; j++)
            suitors[i].reach |= (uint64_t)affine_allows(engine, suitors[i].affine, suitors[j].value) << j;
        if (view_size(engine, suitors[i].affine.view) > (uint64_t)__builtin_popcountll(suitors[i].reach))
            loose |= UINT64_C(1) << i;
    }
    for (int32_t via = 0; via < matching->count; via++)
        for (int32_t i = 0; i < matching->count; i++)
            if (suitors[i].reach >> via & 1) suitors[i].reach |= suitors[via].reach;
    engine->work += (uint64_t)matching->count * matching->count / 4;
    return loose;
}

static bool reserve_value(Engine *engine, Matching *matching, const Suitor *holder) {
    Reason reason = 0;
    for (int32_t i = 0; i < matching->count; i++) {
        Literal gone = negation(value_literal(engine, matching->suitors[i].affine, holder->value));
        if (holder->reach >> i & 1 || is_true(engine, gone)) continue;
        if (!reason) {
            matching->visit++;
            for (int32_t j = 0; j < matching->count; j++)
                if (holder->reach >> j & 1) matching->suitors[j].visit = matching->visit;
            reason = confinement(engine, matching);
        }
        if (!engine_assign(engine, gone, reason)) return false;
    }
    return true;
}

static bool run_matching(Engine *engine, Propagator *propagator) {
    Matching *matching = (Matching *)propagator;
    for (int32_t i = 0; i < matching->count; i++) {
        const Suitor *suitor = &matching->suitors[i];
        int32_t *holder = holder_of(matching, suitor->value);
        if (*holder == i && !affine_allows(engine, suitor->affine, suitor->value)) *holder = NOBODY;
    }
    for (int32_t i = 0; i < matching->count; i++) {
        if (*holder_of(matching, matching->suitors[i].value) == i) continue;
        matching->visit++;
        if (!augment(engine, matching, i)) return engine_assign(engine, LITERAL_FALSE, confinement(engine, matching));
    }
    if (matching->count > PRUNING_LIMIT) return true;
    uint64_t loose = find_reaches(engine, matching);
    for (const Suitor *suitor = matching->suitors; suitor < matching->suitors + matching->count; suitor++)
        if (!(suitor->reach & loose) && suitor->reach & (suitor->reach - 1) && !reserve_value(engine, matching, suitor))
            return false;
    return true;
}

static void release_matching(Propagator *propagator) {
    free(((Matching *)propagator)->holders);
}

void matching_add(Engine *engine, const Affine *affines, size_t count) {
    static const PropagatorKind KIND = {run_matching, NULL, release_matching, PRIORITY_OPTIONAL};
    int64_t low = VALUE_LIMIT, high = -VALUE_LIMIT;
    for (size_t i = 0; i < count; i++) {
        if (affine_low(engine, affines[i]) < low) low = affine_low(engine, affines[i]);
        if (affine_high(engine, affines[i]) > high) high = affine_high(engine, affines[i]);
    }
    if (high - low > VALUES_LIMIT || count > VALUES_LIMIT) return;
    Matching *matching = engine_propagator(engine, &KIND, sizeof *matching + count * sizeof(Suitor));
    matching->origin = low;
    matching->count = (int32_t)count;
    matching->holders = memory_allocate((size_t)(high - low + 1) * sizeof(int32_t));
    for (int64_t value = low; value <= high; value++) *holder_of(matching, value) = NOBODY;
    for (size_t i = 0; i < count; i++) {
        matching->suitors[i] = (Suitor){affines[i], low};
        values_subscribe(engine, affines[i].view, &matching->propagator);
    }
    engine_wake(engine, &matching->propagator);
}
