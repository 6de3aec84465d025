/* Keeps the model when one variable can give way. That costs what the variable touches, where a search costs its whole
 * component. */
#include "vm/solver/chain/model.h"

enum { MOVE_LIMIT = 64, TRIES = 3 };

bool model_accepts(const Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    if (!domain_contains(store, id, cell->value)) return false;
    EACH_LINK (edge, store->edges, cell->edges) {
        Wide other = store_cell(store, edge->other)->value;
        if (other == (int32_t)other && edge_forbidden(edge, cell->value, other) & 1) return false;
    }
    return true;
}

static void set_value(Store *store, Workspace *workspace, CellId id, Wide value) {
    Cell *cell = store_cell(store, id);
    if (cell->value == value) return;
    VECTOR_PUSH(&workspace->old_values, (SavedValue){cell->value, id});
    cell->value = value;
    EACH_LINK (use, store->uses, cell->users) VECTOR_PUSH(&workspace->pending, use->user);
}

static bool try_move(Store *store, Workspace *workspace, CellId suspect, CellId variable, Wide value) {
    workspace->old_values.count = workspace->pending.count = 0;
    set_value(store, workspace, variable, value);
    size_t next = 0;
    for (; next < workspace->pending.count && next < MOVE_LIMIT; next++) {
        CellId id = workspace->pending.items[next];
        set_value(store, workspace, id, cell_compute(store, store_cell(store, id)));
    }
    bool is_repaired = next == workspace->pending.count && model_accepts(store, suspect);
    VECTOR_EACH (old, &workspace->old_values)
        is_repaired = is_repaired && (old->cell == suspect || model_accepts(store, old->cell));
    while (!is_repaired && workspace->old_values.count) {
        SavedValue old = VECTOR_POP(&workspace->old_values);
        store_cell(store, old.cell)->value = old.value;
    }
    return is_repaired;
}

/* The members of a small domain that no edge forbids at the other cells' values. */
static uint64_t free_values(const Store *store, const Cell *cell) {
    uint64_t bits = cell->domain.bits;
    EACH_LINK (edge, store->edges, cell->edges) {
        Wide highest = store_cell(store, edge->other)->value - edge->offset - cell->domain.low;
        EACH_BIT (bit, edge->mask)
            if (highest - bit >= 0 && highest - bit < SMALL_WIDTH) bits &= ~(UINT64_C(1) << (int)(highest - bit));
    }
    return bits;
}

static bool repair_variable(Store *store, Workspace *workspace, CellId id) {
    const Cell *cell = store_cell(store, id);
    /* The nearest floating-point value has many digits, and the search finds a plainer one. */
    if (type_is_floating(cell->variable->type)) return false;
    if (!cell_is_small(cell)) return try_move(store, workspace, id, id, domain_nearest(store, id, cell->value));
    unsigned tries = 0;
    EACH_BIT (bit, free_values(store, cell)) {
        if (try_move(store, workspace, id, id, cell->domain.low + bit)) return true;
        if (++tries == TRIES) break;
    }
    return false;
}

/* The newest variables come first, since the fewest constraints hold them. */
static bool repair_sum(Store *store, Workspace *workspace, CellId id) {
    const Cell *cell = store_cell(store, id);
    if (wide_abs(cell->value / 2) > WIDE_INFINITY) return false;
    Wide gap = domain_nearest(store, id, cell->value) - cell->value;
    for (uint32_t i = cell->sum.count, tries = 0; i-- && tries < TRIES;) {
        const Monomial *monomial = &sum_monomials(store, cell->sum)[i];
        const Cell *operand = store_cell(store, monomial->cell);
        Wide steps = wide_ceiling(wide_abs(gap), wide_abs(monomial->coefficient));
        if (operand->kind != CELL_VARIABLE) continue;
        Wide value = operand->value + ((gap < 0) != (monomial->coefficient < 0) ? -steps : steps);
        if (!domain_contains(store, monomial->cell, value)) continue;
        if (try_move(store, workspace, id, monomial->cell, value)) return true;
        tries++;
    }
    return false;
}

bool model_repair(Store *store, Workspace *workspace, CellId suspect) {
    CellKind kind = store_cell(store, suspect)->kind;
    if (kind == CELL_VARIABLE) return repair_variable(store, workspace, suspect);
    return kind == CELL_SUM && repair_sum(store, workspace, suspect);
}

void model_recompute(Store *store) {
    VECTOR_EACH (cell, &store->cells)
        if (cell->kind != CELL_VARIABLE) cell->value = cell_compute(store, cell);
}
