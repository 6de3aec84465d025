/* Where propagation prunes nothing, as among remainders or the tables of Character, evaluating every assignment is some
 * thirty times quicker than searching them. */
#include "vm/solver/chain/model.h"

enum { ASSIGNMENT_LIMIT = 1 << 22, TYPICAL_DEPTH = 8, EVALUATIONS_PER_WORK = 32, POLL_ASSIGNMENTS = 4096 };

uint64_t sweep_cost(const Store *store, const Component *component) {
    Wide assignments = 1;
    bool has_wide = false;
    VECTOR_EACH (id, &component->members) {
        const Cell *cell = store_cell(store, *id);
        if (cell->kind != CELL_VARIABLE) continue;
        has_wide |= !cell_is_small(cell);
        assignments *= cell->domain.high - cell->domain.low + 1;
        if (assignments > ASSIGNMENT_LIMIT) return 0;
    }
    Wide depth = wide_min((Wide)component->definitions.count, TYPICAL_DEPTH);
    return has_wide ? 1 + (uint64_t)(assignments * depth) / EVALUATIONS_PER_WORK : 0;
}

static bool is_solution(Store *store, const Workspace *workspace) {
    VECTOR_EACH (id, &workspace->component.definitions) {
        Cell *cell = store_cell(store, *id);
        cell->value = cell_compute(store, cell);
        if (!domain_contains(store, *id, cell->value)) return false;
    }
    VECTOR_EACH (id, &workspace->component.members)
        if (!model_accepts(store, *id)) return false;
    return true;
}

/* Counts up like an odometer. False after the last assignment. */
static bool next_assignment(Store *store, const Workspace *workspace) {
    VECTOR_EACH (variable, &workspace->old_values) {
        Cell *cell = store_cell(store, variable->cell);
        if (cell->value++ < cell->domain.high) return true;
        cell->value = cell->domain.low;
    }
    return false;
}

static Verdict try_all(Store *store, const Workspace *workspace, Patience *patience) {
    for (unsigned tried = 1; !is_solution(store, workspace); tried++) {
        if (!next_assignment(store, workspace)) return VERDICT_INCONSISTENT;
        Verdict verdict = tried % POLL_ASSIGNMENTS ? VERDICT_CONSISTENT : patience_check(patience);
        if (verdict != VERDICT_CONSISTENT) return verdict;
        store->chores++;
    }
    return VERDICT_CONSISTENT;
}

Verdict decide_by_sweep(Store *store, Workspace *workspace, Patience *patience) {
    component_sort(&workspace->component);
    component_save_variables(store, workspace);
    VECTOR_EACH (old, &workspace->old_values) store_cell(store, old->cell)->value = store_range(store, old->cell).low;
    Verdict verdict = try_all(store, workspace, patience);
    if (verdict != VERDICT_CONSISTENT) component_restore_variables(store, workspace);
    return verdict;
}
