#include "vm/solver/chain/model.h"

static inline void add_member(Component *component, Store *store, CellId id) {
    Cell *cell = store_cell(store, id);
    if (cell->is_member || (cell_is_fixed(cell) && cell->value == cell->domain.low)) return;
    cell->is_member = true;
    VECTOR_PUSH(&component->members, id);
}

/* A settled sum still ties its operands together. */
static void add_definition(Component *component, Store *store, CellId id) {
    Cell *cell = store_cell(store, id);
    if (cell->is_listed) return;
    cell->is_listed = true;
    VECTOR_PUSH(&component->definitions, id);
    for (uint32_t i = cell_operand_count(cell); i--;) add_member(component, store, cell_operand(store, cell, i));
    add_member(component, store, id);
}

void component_add(Component *component, Store *store, CellId start) {
    size_t next = component->members.count;
    add_member(component, store, start);
    for (; next < component->members.count; next++) {
        CellId id = component->members.items[next];
        const Cell *cell = store_cell(store, id);
        if (cell->kind != CELL_VARIABLE) add_definition(component, store, id);
        EACH_LINK (use, store->uses, cell->users) add_definition(component, store, use->user);
        EACH_LINK (edge, store->edges, cell->edges) add_member(component, store, edge->other);
    }
}

static int compare_ids(const void *one, const void *other) {
    return (*(const CellId *)one > *(const CellId *)other) - (*(const CellId *)one < *(const CellId *)other);
}

void component_sort(Component *component) {
    if (component->definitions.count)
        qsort(component->definitions.items, component->definitions.count, sizeof(CellId), compare_ids);
}

void component_close(Component *component, Store *store) {
    store->chores += component->members.count;
    while (component->members.count) store_cell(store, VECTOR_POP(&component->members))->is_member = false;
    while (component->definitions.count) store_cell(store, VECTOR_POP(&component->definitions))->is_listed = false;
}

void component_save_variables(const Store *store, Workspace *workspace) {
    workspace->old_values.count = 0;
    VECTOR_EACH (id, &workspace->component.members) {
        const Cell *cell = store_cell(store, *id);
        if (cell->kind == CELL_VARIABLE) VECTOR_PUSH(&workspace->old_values, (SavedValue){cell->value, *id});
    }
}

void component_restore_variables(Store *store, const Workspace *workspace) {
    VECTOR_EACH (old, &workspace->old_values) store_cell(store, old->cell)->value = old->value;
    VECTOR_EACH (id, &workspace->component.definitions)
        store_cell(store, *id)->value = cell_compute(store, store_cell(store, *id));
}
