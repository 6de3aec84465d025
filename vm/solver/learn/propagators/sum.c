/* The engine keeps each sum's slack up to date, and wakes it only when that falls below its widest addend. A
 * difference of two variables is a pair of edges instead, which the engine follows by itself. */
#include "vm/solver/learn/propagators/sum.h"

#include <string.h>

#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/propagate.h"
#include "vm/solver/number.h"

static bool run_sum(Engine *engine, Propagator *propagator) {
    const Sum *sum = (const Sum *)propagator;
    int64_t slack = propagator->slack;
    if (slack < 0) return engine_set(engine, negation(sum->condition), reason_of_propagator(propagator, sum->count));
    if (!is_true(engine, sum->condition)) return true;
    uint32_t i = 0;
    for (; i < sum->count && sum->addends[i].span > slack; i++) {
        const Addend *addend = &sum->addends[i];
        int64_t low = view_low(engine, addend->view);
        if ((view_high(engine, addend->view) - low) * addend->factor <= slack) continue;
        int64_t room = addend->factor == 1 ? slack : slack < addend->factor ? 0 : slack / addend->factor;
        engine_assign(engine, at_most(addend->view, low + room), reason_of_propagator(propagator, i));
    }
    engine->work += i / 4;
    return true;
}

/* `excess` is how much lower the other addends could be, and still imply the literal. It is spent on leaving out the
 * small ones, and what remains of it on weakening a bound. */
static void explain_sum(Engine *engine, Propagator *propagator, uint32_t place, Literal literal, uint32_t position,
                        Literals *out) {
    const Sum *sum = (const Sum *)propagator;
    int64_t excess = -sum->limit - 1;
    if (place < sum->count) {
        excess += sum->addends[place].factor * (1 - literal_bound(literal));
        if (sum->condition != LITERAL_TRUE) VECTOR_PUSH(out, sum->condition);
    }
    size_t first = out->count, kept = first;
    for (uint32_t i = sum->count; i--;) {
        Literal low = i == place ? LITERAL_TRUE : low_before(engine, sum->addends[i].view, position);
        excess += sum->addends[i].factor * literal_bound(low);
        VECTOR_PUSH(out, low);
    }
    size_t widest = SIZE_MAX;
    int64_t widest_factor = 0;
    for (uint32_t i = 0; i < sum->count; i++) {
        Literal low = out->items[first + i];
        int64_t factor = sum->addends[sum->count - 1 - i].factor;
        int64_t rise = (int64_t)(low - engine->root_lows[literal_view(low)]) * factor;
        if (rise <= excess) {
            excess -= rise;
            continue;
        }
        if (rise > factor) widest = kept, widest_factor = factor;
        out->items[kept++] = low;
    }
    out->count = kept;
    if (widest_factor && excess) out->items[widest] -= (Literal)(excess / widest_factor);
}

static Edge edge_to(const Sum *sum, uint32_t place) {
    return (Edge){sum->condition, -sum->limit, sum->addends[place].view ^ 1, 2 * sum->propagator.number + place};
}

/* Only a change of its condition wakes a difference. */
static bool run_difference(Engine *engine, Propagator *propagator) {
    const Sum *sum = (const Sum *)propagator;
    Edge forward = edge_to(sum, 1), backward = edge_to(sum, 0);
    return edge_follow(engine, &forward, view_low(engine, sum->addends[0].view)) &&
           edge_follow(engine, &backward, view_low(engine, sum->addends[1].view));
}

static void explain_difference(Engine *engine, Propagator *propagator, uint32_t place, Literal literal,
                               uint32_t position, Literals *out) {
    const Sum *sum = (const Sum *)propagator;
    if (place == 2) {
        explain_sum(engine, propagator, place, literal, position, out);
        return;
    }
    if (sum->condition != LITERAL_TRUE) VECTOR_PUSH(out, sum->condition);
    VECTOR_PUSH(out, at_least(sum->addends[!place].view, sum->limit + literal_bound(literal)));
}

static const PropagatorKind SUM = {run_sum, explain_sum}, DIFFERENCE = {run_difference, explain_difference};

const Sum *sum_of(const Propagator *propagator) {
    return propagator->kind == &SUM || propagator->kind == &DIFFERENCE ? (const Sum *)propagator : NULL;
}

static int compare_spans(const void *one, const void *other) {
    const Addend *first = one, *second = other;
    if (first->span != second->span) return first->span > second->span ? -1 : 1;
    return first->view < second->view ? -1 : 1;
}

/* Moves the fixed addends into the limit, and divides by the common factor. Returns how many are left. */
static size_t simplify(const Engine *engine, Addend *addends, size_t count, int64_t *limit) {
    size_t kept = 0;
    int64_t common = 0;
    for (size_t i = 0; i < count; i++) {
        if (view_is_fixed(engine, addends[i].view)) {
            *limit -= addends[i].factor * view_low(engine, addends[i].view);
        } else {
            common = (int64_t)wide_gcd(addends[i].factor, common);
            addends[kept++] = addends[i];
        }
    }
    if (common < 2) return kept;
    for (size_t i = 0; i < kept; i++) addends[i].factor /= common;
    *limit = (int64_t)wide_floor(*limit, common);
    return kept;
}

static void install(Engine *engine, Literal condition, const Addend *addends, size_t count, int64_t limit,
                    int64_t least) {
    bool is_difference = count == 2 && addends[0].factor == 1 && addends[1].factor == 1;
    Sum *sum = engine_propagator(engine, is_difference ? &DIFFERENCE : &SUM, sizeof *sum + count * sizeof *addends);
    sum->condition = is_true(engine, condition) ? LITERAL_TRUE : condition;
    sum->limit = limit;
    sum->count = (uint32_t)count;
    memcpy(sum->addends, addends, count * sizeof *addends);
    engine_subscribe(engine, literal_view(sum->condition), &sum->propagator, 0);
    engine_wake(engine, &sum->propagator);
    if (is_difference) {
        for (uint32_t i = 0; i < 2; i++) VECTOR_PUSH(&engine->audiences[addends[i].view].edges, edge_to(sum, !i));
        return;
    }
    sum->propagator.slack = limit - least;
    sum->propagator.threshold = addends[0].span;
    for (size_t i = 0; i < count; i++) engine_subscribe(engine, addends[i].view, &sum->propagator, addends[i].factor);
}

void sum_add(Engine *engine, Literal condition, Addend *addends, size_t count, int64_t limit) {
    if (is_false(engine, condition)) return;
    count = simplify(engine, addends, count, &limit);
    int64_t least = 0, greatest = 0;
    for (Addend *addend = addends; addend < addends + count; addend++) {
        int64_t low = addend->factor * view_low(engine, addend->view);
        addend->span = addend->factor * view_high(engine, addend->view) - low;
        least += low;
        greatest += low + addend->span;
    }
    if (greatest <= limit) return;
    if (least > limit) {
        engine_assert(engine, negation(condition));
    } else if (count == 1) {
        CLAUSE_ADD(engine, negation(condition), at_most(addends[0].view, limit));
    } else {
        qsort(addends, count, sizeof *addends, compare_spans);
        install(engine, condition, addends, count, limit, least);
    }
}
