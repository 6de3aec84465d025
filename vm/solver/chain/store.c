#include "vm/solver/chain/store.h"

CellId store_add_cell(Store *store, Cell definition, uint64_t hash, Range range) {
    CellId id = (CellId)store->cells.count;
    Wide width = range.high - range.low;
    definition.domain = (Domain){range.low, range.high, width < SMALL_WIDTH ? UINT64_MAX >> (63 - (int)width) : 0};
    definition.saved_in = store->epoch;
    definition.edges = definition.users = definition.holes = TABLE_NONE;
    if (definition.kind != CELL_VARIABLE) definition.value = cell_compute(store, &definition);
    VECTOR_PUSH(&store->cells, definition);
    table_push(&store->definitions, hash);
    for (uint32_t i = 0; i < cell_operand_count(&definition); i++) {
        CellId operand = cell_operand(store, &definition, i);
        VECTOR_PUSH(&store->uses, (Use){operand, id, store_cell(store, operand)->users});
        store_cell(store, operand)->users = (uint32_t)store->uses.count - 1;
    }
    if (definition.kind != CELL_VARIABLE) store_enqueue(store, id);
    return id;
}

/* Constraints on one pair tend to come together, and then a single edge takes the place of several. */
static void merge_edge(Edge *edge, const Edge *older) {
    int64_t shift = edge->offset - older->offset;
    if (older->other != edge->other || shift >= SMALL_WIDTH || -shift > __builtin_clzll(older->mask)) return;
    edge->mask = shift >= 0 ? older->mask | UINT64_C(1) << shift : older->mask << -shift | 1;
    if (shift >= 0) edge->offset = older->offset;
    edge->next = older->next;
}

static void add_half_edge(Store *store, CellId from, CellId to, int64_t offset) {
    Cell *cell = store_cell(store, from);
    Edge edge = {.other = to, .next = cell->edges, .offset = offset, .mask = 1, .owner = from, .replaced = cell->edges};
    if (cell->edges != TABLE_NONE) merge_edge(&edge, &store->edges.items[cell->edges]);
    cell->edges = (uint32_t)store->edges.count;
    VECTOR_PUSH(&store->edges, edge);
    if (cell_is_fixed(cell)) VECTOR_PUSH(&store->fixed, from);
}

void store_add_edge(Store *store, CellId one, CellId other, int64_t offset) {
    add_half_edge(store, one, other, offset);
    add_half_edge(store, other, one, -offset);
}

uint32_t store_mark_domains(Store *store) {
    store->epoch++;
    return (uint32_t)store->trail.count;
}

void store_rewind_domains(Store *store, uint32_t mark) {
    while (store->trail.count > mark) {
        const SavedDomain *saved = &VECTOR_POP(&store->trail);
        store_cell(store, saved->cell)->domain = saved->domain;
    }
    while (store->queue.count) store_cell(store, VECTOR_POP(&store->queue))->is_queued = false;
    store->fixed.count = 0;
    store->has_failed = false;
    store->epoch++;
}

StoreMark store_mark(Store *store) {
    return (StoreMark){.trail = store_mark_domains(store),
                       .cells = (uint32_t)store->cells.count,
                       .monomials = (uint32_t)store->monomials.count,
                       .edges = (uint32_t)store->edges.count,
                       .uses = (uint32_t)store->uses.count,
                       .holes = (uint32_t)store->holes.count,
                       .terms = (uint32_t)store->forms.count,
                       .suspects = (uint32_t)store->suspects.count,
                       .arithmetic_count = store->arithmetic_count};
}

void store_rewind(Store *store, const StoreMark *mark) {
    store_rewind_domains(store, mark->trail);
    while (store->edges.count > mark->edges) {
        const Edge *edge = &VECTOR_POP(&store->edges);
        store_cell(store, edge->owner)->edges = edge->replaced;
    }
    while (store->uses.count > mark->uses) {
        const Use *use = &VECTOR_POP(&store->uses);
        store_cell(store, use->operand)->users = use->next;
    }
    while (store->holes.count > mark->holes) {
        const Hole *hole = &VECTOR_POP(&store->holes);
        store_cell(store, hole->cell)->holes = hole->next;
    }
    table_truncate(&store->hole_index, mark->holes);
    table_truncate(&store->definitions, mark->cells);
    walk_truncate(&store->terms, mark->terms);
    store->cells.count = mark->cells;
    store->monomials.count = mark->monomials;
    store->forms.count = mark->terms;
    store->arithmetic_count = mark->arithmetic_count;
    if (store->suspects.count > mark->suspects) store->suspects.count = mark->suspects;
}

void store_free(Store *store) {
    VECTOR_FREE(&store->cells);
    VECTOR_FREE(&store->monomials);
    VECTOR_FREE(&store->edges);
    VECTOR_FREE(&store->uses);
    VECTOR_FREE(&store->holes);
    VECTOR_FREE(&store->trail);
    VECTOR_FREE(&store->forms);
    VECTOR_FREE(&store->suspects);
    VECTOR_FREE(&store->fixed);
    VECTOR_FREE(&store->queue);
    table_free(&store->definitions);
    table_free(&store->hole_index);
    walk_free(&store->terms);
}
