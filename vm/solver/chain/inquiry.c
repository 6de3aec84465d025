/* What the store knows about a term, read without changing the store. */
#include "vm/solver/chain/chain.h"
#include "vm/solver/chain/compile.h"

enum { INQUIRY_CREEP = 64, MANY_VARIABLES = 128 };

static const Cell *find_cell(const Chain *chain, const Term *variable) {
    CellId id = cell_find_variable(&chain->store, variable);
    return id == TABLE_NONE ? NULL : store_cell(&chain->store, id);
}

Bits chain_value(const Chain *chain, const Term *variable) {
    const Cell *cell = find_cell(chain, variable);
    return cell ? bits_of_rank(variable->type, (int64_t)cell->value) : variable_default(variable);
}

bool chain_is_decided(const Chain *chain, const Term *variable) {
    const Cell *cell = find_cell(chain, variable);
    return !cell || cell_is_fixed(cell);
}

Range chain_variable_range(const Chain *chain, const Term *variable) {
    const Cell *cell = find_cell(chain, variable);
    return cell ? cell_range(cell) : type_range(variable->type);
}

Bits chain_nearest_zero(const Chain *chain, const Term *variable) {
    CellId id = cell_find_variable(&chain->store, variable);
    return id == TABLE_NONE ? 0 : (Bits)domain_nearest(&chain->store, id, 0);
}

void chain_relate(Chain *chain, TermList *variables) {
    Store *store = &chain->store;
    Component *component = &chain->workspace.component;
    while (variables->count) {
        CellId id = cell_find_variable(store, VECTOR_POP(variables));
        if (id != TABLE_NONE) component_add(component, store, id);
    }
    VECTOR_EACH (id, &component->members)
        if (store_cell(store, *id)->kind == CELL_VARIABLE) VECTOR_PUSH(variables, store_cell(store, *id)->variable);
    component_close(component, store);
}

static bool fix_nearest_zero(Store *store, const Term *variable) {
    CellId id = cell_find_variable(store, variable);
    if (id == TABLE_NONE) return true;
    Wide value = domain_nearest(store, id, variable_default(variable));
    return domain_narrow(store, id, (Range){value, value}) && store_propagate(store, INQUIRY_CREEP);
}

void chain_anticipate(Chain *chain, const TermList *variables) {
    if (variables->count < MANY_VARIABLES) return;
    Store *store = &chain->store;
    uint32_t mark = store_mark_domains(store);
    bool is_possible = true;
    for (size_t i = 0; i < variables->count && is_possible; i++)
        is_possible = fix_nearest_zero(store, variables->items[i]);
    /* Every cell that depends on one of them has changed, and is on the trail. */
    for (size_t i = mark; i < store->trail.count && is_possible; i++)
        is_possible = cell_is_fixed(store_cell(store, store->trail.items[i].cell));
    for (size_t i = mark; i < store->trail.count && is_possible; i++) {
        Cell *cell = store_cell(store, store->trail.items[i].cell);
        cell->value = cell->domain.low;
    }
    store_rewind_domains(store, mark);
}

/* The term as factor * cell + constant. The caller rewinds the store. */
static void view_term(Store *store, Term *term, Form *view) {
    compile_term(store, term, view);
    form_collapse(store, view);
    store_propagate(store, INQUIRY_CREEP);
}

Range chain_range(Chain *chain, Term *term) {
    if (term->operation == TERM_VARIABLE) return chain_variable_range(chain, term);
    StoreMark mark = store_mark(&chain->store);
    Form view;
    view_term(&chain->store, term, &view);
    Range range = range_meet(form_range(&chain->store, &view), type_range(term->type));
    store_rewind(&chain->store, &mark);
    return range;
}

static int compare_wide(const void *one, const void *other) {
    return (*(const Wide *)one > *(const Wide *)other) - (*(const Wide *)one < *(const Wide *)other);
}

static void list_holes(const Store *store, const Form *view, Outline *outline) {
    Monomial monomial = view->items[0];
    const Cell *cell = store_cell(store, monomial.cell);
    if (cell_is_small(cell)) {
        for (Wide value = cell->domain.low; value < cell->domain.high; value++)
            if (!domain_contains(store, monomial.cell, value)) VECTOR_PUSH(&outline->holes, value);
    } else {
        EACH_LINK (hole, store->holes, cell->holes) VECTOR_PUSH(&outline->holes, hole->value);
    }
    VECTOR_EACH (hole, &outline->holes) *hole = *hole * monomial.coefficient + view->constant;
    if (outline->holes.count) qsort(outline->holes.items, outline->holes.count, sizeof(Wide), compare_wide);
}

static bool has_holes(const Cell *cell) {
    return cell_is_small(cell) ? cell->domain.bits & (cell->domain.bits + 1) : cell_has_listed_holes(cell);
}

static bool is_difference(const Store *store, const Cell *cell) {
    if (cell->kind != CELL_SUM) return false;
    int signs[2] = {0};
    for (uint32_t i = 0; i < cell->sum.count; i++) {
        const Monomial *monomial = &sum_monomials(store, cell->sum)[i];
        const Cell *operand = store_cell(store, monomial->cell);
        if (cell_is_fixed(operand)) continue;
        if (operand->kind != CELL_VARIABLE || wide_abs(monomial->coefficient) != 1) return false;
        signs[monomial->coefficient < 0]++;
    }
    return signs[0] <= 1 && signs[1] <= 1;
}

/* One sum of variables with unit coefficients, or any number of differences, leaves no gaps. */
static bool leaves_no_gaps(const Store *store, const Component *component, CellId subject) {
    VECTOR_EACH (id, &component->members) {
        const Cell *cell = store_cell(store, *id);
        if (cell->edges != TABLE_NONE || (*id != subject && has_holes(cell))) return false;
    }
    VECTOR_EACH (id, &component->definitions) {
        const Cell *cell = store_cell(store, *id);
        if (is_difference(store, cell)) continue;
        if (component->definitions.count > 1 || cell->kind != CELL_SUM) return false;
        for (uint32_t i = 0; i < cell->sum.count; i++)
            if (wide_abs(sum_monomials(store, cell->sum)[i].coefficient) != 1) return false;
    }
    return true;
}

void chain_outline(Chain *chain, Term *term, Outline *outline) {
    Store *store = &chain->store;
    StoreMark mark = store_mark(store);
    Form view;
    view_term(store, term, &view);
    *outline = (Outline){.range = range_meet(form_range(store, &view), type_range(term->type)), .is_gapless = true};
    if (view.count) {
        Component *component = &chain->workspace.component;
        list_holes(store, &view, outline);
        component_add(component, store, view.items[0].cell);
        outline->is_gapless =
            wide_abs(view.items[0].coefficient) == 1 && leaves_no_gaps(store, component, view.items[0].cell);
        component_close(component, store);
    }
    store_rewind(store, &mark);
}
