/* Depth-first search with propagation. It branches on the cell with the fewest values for each failure that it took
 * part in, and tries its value in the old model first, so that most of that model survives. */
#include "vm/solver/chain/model.h"

enum { SCAN_LIMIT = 256, SEARCH_CREEP = 64, POLL_WORK = 4096, FORGET_AT = 1 << 20, NEAR_WORK = 20 };

enum { SHORT_WORK_PER_CELL = 100, FIRST_LONG_TRY = 30000, GROWTH = 8 };

typedef struct Explorer {
    Store *store;
    Workspace *workspace;
    uint32_t first_open; /* the cells of Workspace.open before this one are fixed */
    uint64_t dice;       /* unless 0, small domains try a random value first */
} Explorer;

static float cell_size(const Cell *cell) {
    if (cell_is_small(cell)) return (float)__builtin_popcountll(cell->domain.bits);
    /* Fixing a variable settles the wraps that it feeds, but not the other way round. */
    return cell->kind == CELL_VARIABLE ? (float)(uint64_t)(cell->domain.high - cell->domain.low) : 1e30F;
}

static CellId choose_cell(Explorer *explorer) {
    CellList *open = &explorer->workspace->open;
    CellId best = TABLE_NONE;
    float best_score = 0;
    for (size_t i = explorer->first_open; i < open->count && i - explorer->first_open < SCAN_LIMIT; i++) {
        CellId id = open->items[i];
        Cell *cell = store_cell(explorer->store, id);
        if (cell_is_fixed(cell)) {
            open->items[i] = open->items[explorer->first_open];
            open->items[explorer->first_open++] = id;
            continue;
        }
        if (cell->failures > FORGET_AT) cell->failures /= 2;
        float score = (float)(cell->failures + 1) / cell_size(cell);
        if (score > best_score) {
            best = id;
            best_score = score;
        }
    }
    return best;
}

/* After the first value of a wide domain come its two halves without that value; after that of a small one, the rest.
 */
static bool take_alternative(Store *store, Split *split) {
    CellId id = split->cell;
    Wide value = split->value;
    Range range = store_range(store, id);
    unsigned alternative = split->next++;
    if (!alternative) return domain_narrow(store, id, (Range){value, value});
    if (cell_is_small(store_cell(store, id))) {
        split->next++;
        return domain_remove(store, id, value);
    }
    Range lower = {range.low, value - 1}, upper = {value + 1, range.high};
    if (value == range.low || value == range.high) {
        Range rest = value == range.low ? upper : lower;
        lower = (Range){rest.low, rest.low + (rest.high - rest.low) / 2};
        upper = (Range){lower.high + 1, rest.high};
    }
    return domain_narrow(store, id, (alternative == 1) == (value == range.high) ? upper : lower);
}

/* The rank in a range that ends in the most zero bits: the floating-point value with the fewest digits. */
static Wide plainest_rank(Range range) {
    if (range_contains(range, 0)) return 0;
    bool is_negative = range.high < 0;
    if (is_negative) range = (Range){-1 - range.high, -1 - range.low};
    Wide rank = 0;
    if (range.low) rank = range.high & -((Wide)1 << (wide_bit_length((range.low - 1) ^ range.high) - 1));
    return is_negative ? -1 - rank : rank;
}

static Wide first_value(const Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    bool is_floating = cell->kind == CELL_VARIABLE && type_is_floating(cell->variable->type);
    bool is_lost = !range_contains(cell_range(cell), cell->value);
    return domain_nearest(store, id, is_floating && is_lost ? plainest_rank(cell_range(cell)) : cell->value);
}

static Wide random_value(Explorer *explorer, const Domain *domain) {
    uint64_t bits = domain->bits;
    for (uint32_t skipped = dice_roll(&explorer->dice, (uint32_t)__builtin_popcountll(bits)); skipped; skipped--)
        bits &= bits - 1;
    return domain->low + __builtin_ctzll(bits);
}

static void open_split(Explorer *explorer, CellId id) {
    Store *store = explorer->store;
    const Cell *cell = store_cell(store, id);
    bool is_random = explorer->dice && cell_is_small(cell);
    Split split = {.value = is_random ? random_value(explorer, &cell->domain) : first_value(store, id),
                   .cell = id,
                   .mark = store_mark_domains(store),
                   .first_open = explorer->first_open};
    VECTOR_PUSH(&explorer->workspace->splits, split);
}

/* Takes the next alternative of the newest split that has one. False if there is none left. */
static bool advance(Explorer *explorer, bool *is_possible) {
    Workspace *workspace = explorer->workspace;
    if (!workspace->splits.count) return false;
    Split *split = &VECTOR_LAST(&workspace->splits);
    if (split->next) store_rewind_domains(explorer->store, split->mark);
    explorer->first_open = split->first_open;
    explorer->store->work++;
    *is_possible = take_alternative(explorer->store, split) && store_propagate(explorer->store, SEARCH_CREEP) &&
                   (!workspace->cliques.count || cliques_propagate(explorer->store, workspace, SEARCH_CREEP));
    if (split->next > 2) workspace->splits.count--;
    return true;
}

static Verdict explore(Explorer *explorer, Patience *patience, uint64_t budget) {
    Store *store = explorer->store;
    uint64_t start = store->work, next_poll = start + POLL_WORK;
    for (bool is_possible = true;;) {
        if (is_possible) {
            CellId id = choose_cell(explorer);
            if (id == TABLE_NONE) return VERDICT_CONSISTENT;
            open_split(explorer, id);
        }
        if (!advance(explorer, &is_possible)) return VERDICT_INCONSISTENT;
        if (!is_possible && store->work - start > budget) return VERDICT_UNDECIDED;
        if (store->work < next_poll) continue;
        next_poll = store->work + POLL_WORK;
        Verdict verdict = patience_check(patience);
        if (verdict != VERDICT_CONSISTENT) return verdict;
    }
}

static Verdict search_once(Store *store, Workspace *workspace, Patience *patience, uint64_t budget, uint64_t dice) {
    workspace->open.count = workspace->splits.count = 0;
    VECTOR_EACH (id, &workspace->component.members) {
        const Cell *cell = store_cell(store, *id);
        bool is_decision = cell->kind == CELL_VARIABLE || cell->kind == CELL_FLOOR || cell->kind == CELL_TEST;
        if (is_decision && !cell_is_fixed(cell)) VECTOR_PUSH(&workspace->open, *id);
    }
    uint32_t mark = store_mark_domains(store);
    Verdict verdict = explore(&(Explorer){store, workspace, .dice = dice}, patience, budget);
    if (verdict == VERDICT_CONSISTENT) {
        VECTOR_EACH (id, &workspace->component.members) store_cell(store, *id)->value = store_range(store, *id).low;
    }
    store_rewind_domains(store, mark);
    return verdict;
}

Verdict search_component(Store *store, Workspace *workspace, Patience *patience, uint64_t budget) {
    return search_once(store, workspace, patience, budget, 0);
}

/* One bad early value can cost the whole budget, above all where variables are interchangeable. So short tries with
 * other values take turns with ever longer ones, which can also show that there is no solution. */
Verdict search_with_restarts(Store *store, Workspace *workspace, Patience *patience, uint64_t budget) {
    uint64_t brief = SHORT_WORK_PER_CELL * workspace->component.members.count, tries = 0;
    for (uint64_t length = FIRST_LONG_TRY + brief;; length *= GROWTH) {
        bool is_last = length * 2 > budget;
        Verdict verdict = search_once(store, workspace, patience, is_last ? budget : length, 0);
        if (is_last) return verdict;
        for (uint64_t end = store->work + length / 2; verdict == VERDICT_UNDECIDED && store->work < end;) {
            Verdict late = patience_check(patience);
            if (late != VERDICT_CONSISTENT) return late;
            verdict = search_once(store, workspace, patience, brief, ++tries);
        }
        if (verdict != VERDICT_UNDECIDED) return verdict;
    }
}

static bool fix_all(Store *store, const SavedValue *hints, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!domain_narrow(store, hints[i].cell, (Range){hints[i].value, hints[i].value})) return false;
    return store_propagate(store, SEARCH_CREEP);
}

Verdict search_near(Store *store, Workspace *workspace, Patience *patience, const SavedValue *hints, size_t count) {
    uint64_t budget = NEAR_WORK * (workspace->component.members.count + NEAR_WORK);
    uint32_t mark = store_mark_domains(store);
    Verdict verdict =
        fix_all(store, hints, count) ? search_component(store, workspace, patience, budget) : VERDICT_INCONSISTENT;
    store_rewind_domains(store, mark);
    if (verdict != VERDICT_INCONSISTENT) return verdict;

    workspace->old_values.count = 0;
    for (size_t i = 0; i < count; i++) {
        Cell *cell = store_cell(store, hints[i].cell);
        VECTOR_PUSH(&workspace->old_values, (SavedValue){cell->value, hints[i].cell});
        cell->value = hints[i].value;
    }
    verdict = search_component(store, workspace, patience, budget);
    if (verdict == VERDICT_CONSISTENT) return verdict;
    VECTOR_EACH (old, &workspace->old_values) store_cell(store, old->cell)->value = old->value;
    return verdict;
}
