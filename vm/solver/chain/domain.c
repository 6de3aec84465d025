/* Reads and narrows domains, and wakes the constraints that a change concerns. */
#include "vm/solver/chain/store.h"

static uint64_t hole_key(CellId id, Wide value) {
    return hash_mix(hash_mix(0, id), (uint64_t)value);
}

static bool is_hole(const Store *store, CellId id, Wide value) {
    if (!cell_has_listed_holes(store_cell(store, id))) return false;
    const Table *index = &store->hole_index;
    for (uint32_t i = table_find(index, hole_key(id, value)); i != TABLE_NONE; i = table_next(index, i))
        if (store->holes.items[i].cell == id && store->holes.items[i].value == value) return true;
    return false;
}

bool domain_contains(const Store *store, CellId id, Wide value) {
    const Domain *domain = &store_cell(store, id)->domain;
    if (value < domain->low || value > domain->high) return false;
    return domain->bits ? domain->bits >> (int)(value - domain->low) & 1 : !is_hole(store, id, value);
}

Wide domain_nearest(const Store *store, CellId id, Wide value) {
    Range range = store_range(store, id);
    if (value <= range.low) return range.low;
    if (value >= range.high) return range.high;
    for (Wide distance = 0;; distance++) {
        if (domain_contains(store, id, value + distance)) return value + distance;
        if (domain_contains(store, id, value - distance)) return value - distance;
    }
}

void store_enqueue(Store *store, CellId id) {
    Cell *cell = store_cell(store, id);
    if (cell->is_queued) return;
    cell->is_queued = true;
    VECTOR_PUSH(&store->queue, id);
}

static inline void wake(Store *store, CellId id, const Cell *cell) {
    if (cell_is_fixed(cell) && cell->edges != TABLE_NONE) VECTOR_PUSH(&store->fixed, id);
    if (cell->kind != CELL_VARIABLE) store_enqueue(store, id);
    EACH_LINK (use, store->uses, cell->users) store_enqueue(store, use->user);
}

static inline void save(Store *store, CellId id, Cell *cell) {
    if (cell->saved_in == store->epoch) return;
    cell->saved_in = store->epoch;
    VECTOR_PUSH(&store->trail, (SavedDomain){cell->domain, id});
}

static bool fail(Store *store, Cell *cell) {
    cell->failures++;
    store->has_failed = true;
    return false;
}

static inline bool assign_bits(Store *store, CellId id, Wide low, uint64_t bits) {
    Cell *cell = store_cell(store, id);
    if (!bits) return fail(store, cell);
    save(store, id, cell);
    int skipped = __builtin_ctzll(bits);
    cell->domain = (Domain){low + skipped, low + (63 - __builtin_clzll(bits)), bits >> skipped};
    wake(store, id, cell);
    return true;
}

bool domain_keep(Store *store, CellId id, uint64_t bits) {
    const Domain *domain = &store_cell(store, id)->domain;
    return !(domain->bits & ~bits) || assign_bits(store, id, domain->low, domain->bits & bits);
}

static bool narrow_wide(Store *store, CellId id, Range range) {
    Cell *cell = store_cell(store, id);
    while (range.low <= range.high && is_hole(store, id, range.low)) range.low++;
    while (range.low <= range.high && is_hole(store, id, range.high)) range.high--;
    Wide width = range.high - range.low, before = cell->domain.high - cell->domain.low;
    if (width < 0) return fail(store, cell);
    if (width < SMALL_WIDTH) {
        uint64_t bits = UINT64_MAX >> (63 - (int)width);
        for (int i = 1; cell_has_listed_holes(cell) && i < width; i++)
            if (is_hole(store, id, range.low + i)) bits &= ~(UINT64_C(1) << i);
        return assign_bits(store, id, range.low, bits);
    }
    save(store, id, cell);
    cell->domain = (Domain){range.low, range.high, 0};
    /* A change is slight if it takes less than a sixteenth. */
    if (before - width < before >> 4) {
        if (!store->creep) return true;
        store->creep--;
    }
    wake(store, id, cell);
    return true;
}

bool domain_narrow(Store *store, CellId id, Range range) {
    Cell *cell = store_cell(store, id);
    if (range_covers(range, cell_range(cell))) return true;
    range = range_meet(range, cell_range(cell));
    if (range.low > range.high) return fail(store, cell);
    if (!cell_is_small(cell)) return narrow_wide(store, id, range);
    Wide low = cell->domain.low;
    uint64_t window = UINT64_MAX << (int)(range.low - low) & UINT64_MAX >> (63 - (int)(range.high - low));
    return assign_bits(store, id, low, cell->domain.bits & window);
}

bool domain_avoid(Store *store, CellId id, Wide value) {
    const Cell *cell = store_cell(store, id);
    bool is_inside = !cell_is_small(cell) && value != cell->domain.low && value != cell->domain.high;
    return is_inside || domain_remove(store, id, value);
}

bool domain_remove(Store *store, CellId id, Wide value) {
    if (!domain_contains(store, id, value)) return true;
    Cell *cell = store_cell(store, id);
    Range range = cell_range(cell);
    if (cell_is_small(cell)) return domain_keep(store, id, ~(UINT64_C(1) << (int)(value - range.low)));
    if (value == range.low) return narrow_wide(store, id, (Range){value + 1, range.high});
    if (value == range.high) return narrow_wide(store, id, (Range){range.low, value - 1});
    VECTOR_PUSH(&store->holes, (Hole){value, id, cell->holes});
    table_push(&store->hole_index, hole_key(id, value));
    cell->holes = (uint32_t)store->holes.count - 1;
    if (cell->kind != CELL_VARIABLE) store_enqueue(store, id);
    return true;
}

bool domain_align(Store *store, CellId id, Wide modulus, Wide residue) {
    Range range = store_range(store, id);
    return domain_narrow(store, id,
                         (Range){wide_ceiling(range.low - residue, modulus) * modulus + residue,
                                 wide_floor(range.high - residue, modulus) * modulus + residue});
}
