/* Propagates look-ups: in a table of constants or ranges, and among cells. Each keeps the keys whose entry the result
 * can still be, and the results that such a key leads to: one by one where a domain is small, else by bounds. */
#include "vm/solver/chain/store.h"
#include "vm/solver/piecewise.h"

enum { STEPS_PER_WORK = 4 };

static const Range EMPTY = {WIDE_INFINITY, -WIDE_INFINITY};

/* What is found to be possible for one cell. */
typedef struct Support {
    CellId cell;
    Domain domain;
    Range range;
    uint64_t bits;
} Support;

static Support support_for(const Store *store, CellId id) {
    return (Support){id, store_cell(store, id)->domain, EMPTY};
}

/* The bits of a small domain's members within a range. */
static uint64_t bits_within(const Domain *domain, Range range) {
    range = range_meet(range, (Range){domain->low, domain->high});
    if (range.low > range.high) return 0;
    return domain->bits & UINT64_MAX << (int)(range.low - domain->low) &
           UINT64_MAX >> (63 - (int)(range.high - domain->low));
}

/* The part of a range from a cell's first member in it to its last, which is empty if there is none. */
static Range members_within(const Store *store, const Support *support, Range range) {
    const Domain *domain = &support->domain;
    if (domain->bits) {
        uint64_t bits = bits_within(domain, range);
        return bits ? (Range){domain->low + __builtin_ctzll(bits), domain->low + 63 - __builtin_clzll(bits)} : EMPTY;
    }
    range = range_meet(range, (Range){domain->low, domain->high});
    while (range.low <= range.high && !domain_contains(store, support->cell, range.low)) range.low++;
    while (range.low < range.high && !domain_contains(store, support->cell, range.high)) range.high--;
    return range.low <= range.high ? range : EMPTY;
}

static void support_add(Support *support, Range range) {
    support->range = range_join(support->range, range);
    if (support->domain.bits) support->bits |= bits_within(&support->domain, range);
}

static bool support_impose(Store *store, const Support *support) {
    if (!support->domain.bits) return domain_narrow(store, support->cell, support->range);
    /* One cell can be both the key and the result, and has then been narrowed already. */
    int moved = (int)(store_range(store, support->cell).low - support->domain.low);
    return domain_keep(store, support->cell, support->bits >> moved);
}

/* For the keys up to `last`, the result is `value`, or the key plus `value`. */
typedef struct Stretch {
    Wide last, value;
    bool is_shift;
} Stretch;

static Stretch stretch_at(const Function *function, Wide key) {
    if (function->pieces) {
        Piece piece = piecewise_find(function->pieces, (int32_t)wide_max(INT32_MIN, wide_min(key, INT32_MAX)));
        return (Stretch){piece.high == INT32_MAX ? WIDE_INFINITY : piece.high, piece.value, piece.is_shift};
    }
    const Term *list = function->constants;
    uint32_t index = nearest_index(key, list->list.count);
    return (Stretch){index + 1 == list->list.count ? WIDE_INFINITY : index,
                     rank_of_bits(list->type, list->list.items[index]->constant)};
}

Wide function_apply(const Function *function, Wide operand) {
    Stretch stretch = stretch_at(function, operand);
    return stretch.is_shift ? (int32_t)operand + stretch.value : stretch.value;
}

static Range shifted(Range range, Wide distance) {
    return (Range){range.low + distance, range.high + distance};
}

bool propagate_function(Store *store, CellId id) {
    const Function *function = &store_cell(store, id)->function;
    Support keys = support_for(store, function->operand), results = support_for(store, id);
    uint64_t steps = 0;
    for (Wide next = keys.domain.low; next <= keys.domain.high; steps++) {
        Stretch stretch = stretch_at(function, next);
        /* A small domain goes key by key, so that its gaps carry over. */
        Range span = members_within(store, &keys, (Range){next, keys.domain.bits ? next : stretch.last});
        next = keys.domain.bits ? next + 1 : stretch.last + 1;
        if (span.low > span.high) continue;
        Range image = stretch.is_shift ? shifted(span, stretch.value) : (Range){stretch.value, stretch.value};
        image = members_within(store, &results, image);
        if (image.low > image.high) continue;
        support_add(&results, image);
        support_add(&keys, stretch.is_shift ? shifted(image, -stretch.value) : span);
    }
    store->work += steps / STEPS_PER_WORK;
    return support_impose(store, &keys) && support_impose(store, &results);
}

/* Adds the members that a cell shares with the support's own. False if there is none. */
static bool support_add_shared(const Store *store, Support *support, CellId id) {
    const Cell *cell = store_cell(store, id);
    Range shared = members_within(store, support, cell_range(cell));
    if (shared.low > shared.high) return false;
    if (!support->domain.bits || !cell_is_small(cell)) {
        support_add(support, shared);
        return true;
    }
    int distance = (int)(cell->domain.low - support->domain.low);
    uint64_t bits = distance >= 0 ? cell->domain.bits << distance : cell->domain.bits >> -distance;
    support->bits |= bits & support->domain.bits;
    return bits & support->domain.bits;
}

static bool keep_shared(Store *store, CellId id, CellId other) {
    Support support = support_for(store, id);
    support_add_shared(store, &support, other);
    return support_impose(store, &support);
}

bool propagate_choice(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    Support keys = support_for(store, cell_operand(store, cell, 0)), results = support_for(store, id);
    uint32_t count = cell->sum.count - 1, first = nearest_index(keys.domain.low, count);
    uint32_t last = nearest_index(keys.domain.high, count), possible = 0;
    CellId chosen = TABLE_NONE;
    for (uint32_t i = first; i <= last; i++) {
        Range span = members_within(store, &keys, (Range){i ? i : -WIDE_INFINITY, i + 1 < count ? i : WIDE_INFINITY});
        if (span.low > span.high || !support_add_shared(store, &results, cell_operand(store, cell, i + 1))) continue;
        support_add(&keys, span);
        chosen = cell_operand(store, cell, i + 1);
        possible++;
    }
    store->work += (last - first) / STEPS_PER_WORK;
    return support_impose(store, &keys) && support_impose(store, &results) &&
           (possible != 1 || keep_shared(store, chosen, id));
}
