#include "vm/solver/learn/core/order.h"

#include "vm/solver/learn/core/values.h"

enum { SCAN_LIMIT = 512, HALVING_SIZE = 16 };

static const double DECAY = 0.95, RESCALE_AT = 1e100;

static inline bool precedes(const Order *order, uint32_t one, uint32_t other) {
    double first = order->ranks.items[one].activity, second = order->ranks.items[other].activity;
    return first > second || (first == second && one < other);
}

static inline void put(Order *order, uint32_t variable, uint32_t place) {
    order->heap.items[place - 1] = variable;
    order->ranks.items[variable].place = place;
}

static void rise(Order *order, uint32_t variable) {
    uint32_t place = order->ranks.items[variable].place;
    for (; place > 1 && precedes(order, variable, order->heap.items[place / 2 - 1]); place /= 2)
        put(order, order->heap.items[place / 2 - 1], place);
    put(order, variable, place);
}

static void insert(Order *order, uint32_t variable) {
    if (!order->ranks.items[variable].place) {
        VECTOR_PUSH(&order->heap, variable);
        order->ranks.items[variable].place = (uint32_t)order->heap.count;
    }
    rise(order, variable);
}

static void remove_top(Order *order) {
    const uint32_t *heap = order->heap.items;
    order->ranks.items[heap[0]].place = 0;
    uint32_t last = VECTOR_POP(&order->heap), place = 1, count = (uint32_t)order->heap.count;
    if (!count) return;
    for (uint32_t child = 2; child <= count; place = child, child *= 2) {
        child += child < count && precedes(order, heap[child], heap[child - 1]);
        if (!precedes(order, heap[child - 1], last)) break;
        put(order, heap[child - 1], place);
    }
    put(order, last, place);
}

/* The boolean for a value is fixed along with its owner, so it joins the heap only once it has been in a conflict. */
void order_update(Order *order, const Engine *engine) {
    if (order->increment == 0) order->increment = 1;
    for (uint32_t variable = (uint32_t)order->ranks.count; variable < engine->variable_count; variable++) {
        VECTOR_PUSH(&order->ranks, (Rank){0});
        if (!engine->audiences[2 * variable].owner) insert(order, variable);
    }
}

void order_set_style(Order *order, Engine *engine, Style style) {
    engine->is_advised = style == STYLE_ADVISED;
    if (engine->is_advised) engine_wake(engine, engine->adviser);
    order->style = style;
    order->scanned.count = 0;
}

void order_bump(Order *order, const Engine *engine, uint32_t variable) {
    order->ranks.items[variable].activity += order->increment;
    insert(order, variable);
    uint32_t owner = engine->audiences[2 * variable].owner;
    if (!owner) return;
    order->ranks.items[owner].activity += order->increment / engine->variables[owner].value_count;
    insert(order, owner);
}

void order_decay(Order *order) {
    order->increment /= DECAY;
    if (order->increment < RESCALE_AT) return;
    VECTOR_EACH (rank, &order->ranks) rank->activity /= RESCALE_AT;
    order->increment /= RESCALE_AT;
}

void order_backtrack(Order *order, uint32_t level) {
    while (order->popped.count && VECTOR_LAST(&order->popped).level > level)
        insert(order, VECTOR_POP(&order->popped).item);
    while (order->scanned.count && VECTOR_LAST(&order->scanned).level > level) order->scanned.count--;
}

static uint32_t first_open(Order *order, const Engine *engine, const Views *views) {
    uint32_t known = order->scanned.count ? VECTOR_LAST(&order->scanned).item : 0, first = known;
    while (first < views->count && view_is_fixed(engine, views->items[first])) first++;
    if (first > known) VECTOR_PUSH(&order->scanned, (Passed){first, engine_level(engine)});
    return first;
}

static View smallest(Order *order, const Engine *engine) {
    View best = 0;
    double best_score = 0, base = order->increment;
    size_t first = first_open(order, engine, &order->primary);
    for (size_t i = first; i < order->primary.count && i < first + SCAN_LIMIT; i++) {
        View view = order->primary.items[i];
        double size = (double)view_size(engine, view), weight = base + order->ranks.items[view >> 1].activity;
        if (size < 2 || weight <= best_score * size) continue;
        best = view;
        best_score = weight / size;
    }
    return best;
}

static View most_active(Order *order, const Engine *engine) {
    for (; order->heap.count; remove_top(order)) {
        uint32_t top = order->heap.items[0];
        if (!view_is_fixed(engine, 2 * top)) return 2 * top;
        VECTOR_PUSH(&order->popped, (Passed){top, engine_level(engine)});
    }
    return 0;
}

static int64_t preferred_value(Order *order, const Engine *engine, View view) {
    uint32_t variable = view >> 1;
    if (order->is_aiming && variable < order->targets.count) return order->targets.items[variable];
    if (!order->is_erratic || !has_values(engine, view)) return engine->phases[variable];
    order->dice = order->dice * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    int64_t low = view_low(engine, view),
            value = low + (int64_t)(order->dice >> 33) % (view_high(engine, view) - low + 1);
    while (!affine_allows(engine, (Affine){view}, value)) value++;
    return value;
}

static Literal decision_on(Order *order, const Engine *engine, View view) {
    int64_t low = view_low(engine, view), high = view_high(engine, view), value = preferred_value(order, engine, view);
    if (has_values(engine, view)) {
        if (!affine_allows(engine, (Affine){view}, value)) value = value > high ? high : low;
        return value_literal(engine, (Affine){view}, value);
    }
    /* Trying the values of a wide variable one by one would take a conflict for each. */
    bool is_halved = high - low >= HALVING_SIZE && order->ranks.items[view >> 1].activity > 0;
    if (value < low && is_halved) return at_most(view, low + (high - low) / 2);
    if (value > high && is_halved) return at_least(view, high - (high - low) / 2);
    return value <= low ? at_most(view, low) : at_least(view, value < high ? value : high);
}

Literal order_next(Order *order, const Engine *engine) {
    if (order->style == STYLE_LISTED) {
        uint32_t first = first_open(order, engine, &order->listed);
        if (first < order->listed.count)
            return at_most(order->listed.items[first], view_low(engine, order->listed.items[first]));
    }
    Literal advice = engine->is_advised ? engine->advice : 0;
    if (advice && !is_true(engine, advice) && !is_false(engine, advice)) return advice;
    View view = order->style == STYLE_SMALLEST ? smallest(order, engine) : 0;
    if (!view) view = most_active(order, engine);
    return view ? decision_on(order, engine, view & ~1U) : 0;
}

void order_free(Order *order) {
    VECTOR_FREE(&order->primary);
    VECTOR_FREE(&order->listed);
    VECTOR_FREE(&order->targets);
    VECTOR_FREE(&order->ranks);
    VECTOR_FREE(&order->heap);
    VECTOR_FREE(&order->popped);
    VECTOR_FREE(&order->scanned);
}
