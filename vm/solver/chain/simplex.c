#include "vm/solver/chain/simplex.h"

#include "vm/solver/chain/form.h"

enum { ENTRY_LIMIT = 1 << 16, WORK_LIMIT = 1 << 21 };

static inline Wide multiply_add(Tableau *tableau, Wide one, Wide other, Wide addend) {
    Wide result;
    if (one == (int64_t)one && other == (int64_t)other)
        result = (Wide)(int64_t)one * (int64_t)other;
    else
        tableau->has_overflowed |= __builtin_mul_overflow(one, other, &result);
    tableau->has_overflowed |= __builtin_add_overflow(result, addend, &result);
    if (result > -WIDE_INFINITY && result < WIDE_INFINITY) return result;
    tableau->has_overflowed = true;
    return 1;
}

static void add_column(Tableau *tableau, Store *store, CellId id) {
    Cell *cell = store_cell(store, id);
    if (cell->kind == CELL_SUM || cell_is_fixed(cell)) return;
    if (cell->slot < tableau->columns.count && tableau->columns.items[cell->slot].cell == id) return;
    cell->slot = (uint32_t)tableau->columns.count;
    VECTOR_PUSH(&tableau->columns, (SavedValue){cell->value, id});
}

/* An operand that is itself a sum is older, so its row is complete. */
static void fill_row(Tableau *tableau, const Store *store, Row *row) {
    size_t width = tableau->columns.count;
    Sum sum = store_cell(store, row->cell)->sum;
    Wide *entries = row->coefficients;
    entries[width] = sum.constant;
    for (uint32_t i = 0; i < sum.count; i++) {
        Wide factor = sum_monomials(store, sum)[i].coefficient;
        const Cell *operand = store_cell(store, sum_monomials(store, sum)[i].cell);
        if (cell_is_fixed(operand)) {
            entries[width] = multiply_add(tableau, factor, operand->domain.low, entries[width]);
        } else if (operand->kind != CELL_SUM) {
            entries[operand->slot] = multiply_add(tableau, factor, 1, entries[operand->slot]);
        } else {
            const Wide *inner = tableau->rows.items[operand->slot].coefficients;
            for (size_t j = 0; j <= width; j++) entries[j] = multiply_add(tableau, factor, inner[j], entries[j]);
        }
    }
}

/* Whether a sum's bounds say more than those of its operands do. */
static bool is_binding(const Store *store, const Cell *cell) {
    Form form;
    form_load(store, &form, cell->sum);
    return !range_covers(cell_range(cell), form_range_of_parts(store, &form));
}

bool tableau_is_worthwhile(const Store *store, const Component *component) {
    unsigned binding = 0;
    for (size_t i = 0; i < component->definitions.count && binding < 2; i++) {
        const Cell *cell = store_cell(store, component->definitions.items[i]);
        binding += cell->kind == CELL_SUM && is_binding(store, cell);
    }
    return binding == 2;
}

bool tableau_build(Tableau *tableau, Store *store, Component *component) {
    if (!tableau_is_worthwhile(store, component)) return false;
    component_sort(component);
    VECTOR_EACH (id, &component->definitions) {
        Cell *cell = store_cell(store, *id);
        if (cell->kind != CELL_SUM) continue;
        cell->slot = (uint32_t)tableau->rows.count;
        VECTOR_PUSH(&tableau->rows, (Row){.denominator = 1, .cell = *id});
        for (uint32_t i = 0; i < cell->sum.count; i++) add_column(tableau, store, cell_operand(store, cell, i));
    }
    size_t stride = tableau->columns.count + 1;
    if (tableau->rows.count * stride > ENTRY_LIMIT) return false;
    tableau->entries = memory_allocate(tableau->rows.count * stride * sizeof(Wide));
    for (size_t i = 0; i < tableau->rows.count; i++) {
        tableau->rows.items[i].coefficients = tableau->entries + i * stride;
        fill_row(tableau, store, &tableau->rows.items[i]);
    }
    return !tableau->has_overflowed;
}

static void reduce_row(Row *row, size_t width) {
    Wide divisor = row->denominator;
    for (size_t j = 0; j <= width && divisor != 1; j++) divisor = wide_gcd(row->coefficients[j], divisor);
    if (divisor == 1) return;
    row->denominator = wide_divide(row->denominator, divisor);
    for (size_t j = 0; j <= width; j++) row->coefficients[j] = wide_divide(row->coefficients[j], divisor);
}

static void evaluate_row(Tableau *tableau, Row *row) {
    size_t width = tableau->columns.count;
    Wide total = row->coefficients[width];
    for (size_t j = 0; j < width; j++)
        if (row->coefficients[j])
            total = multiply_add(tableau, row->coefficients[j], tableau->columns.items[j].value, total);
    row->numerator = total;
    tableau->work += width;
}

static void substitute(Tableau *tableau, Row *row, const Row *solved, size_t column) {
    Wide factor = row->coefficients[column];
    row->coefficients[column] = 0;
    for (size_t j = 0; j <= tableau->columns.count; j++) {
        Wide scaled = multiply_add(tableau, row->coefficients[j], solved->denominator, 0);
        row->coefficients[j] = multiply_add(tableau, factor, solved->coefficients[j], scaled);
    }
    row->denominator = multiply_add(tableau, row->denominator, solved->denominator, 0);
    if (!tableau->has_overflowed) reduce_row(row, tableau->columns.count);
    evaluate_row(tableau, row);
}

/* The row's cell becomes a column with this value, and the column's cell gets the row. */
static void pivot(Tableau *tableau, Row *row, size_t column, Wide value) {
    Wide entry = row->coefficients[column];
    int sign = entry < 0 ? 1 : -1;
    row->coefficients[column] = -row->denominator;
    for (size_t j = 0; j <= tableau->columns.count; j++) row->coefficients[j] *= sign;
    row->denominator = wide_abs(entry);
    CellId entering = tableau->columns.items[column].cell;
    tableau->columns.items[column] = (SavedValue){value, row->cell};
    row->cell = entering;
    evaluate_row(tableau, row);
    VECTOR_EACH (other, &tableau->rows)
        if (other != row && other->coefficients[column]) substitute(tableau, other, row, column);
}

/* 1 if the row's value must rise to meet its bounds, -1 if it must fall, else 0. */
static int direction_of(Tableau *tableau, const Store *store, const Row *row) {
    Range range = store_range(store, row->cell);
    if (row->numerator < multiply_add(tableau, range.low, row->denominator, 0)) return 1;
    return row->numerator > multiply_add(tableau, range.high, row->denominator, 0) ? -1 : 0;
}

/* Rows and columns are both chosen by Bland's rule, oldest cell first, which cannot cycle. */
static Row *violated_row(Tableau *tableau, const Store *store) {
    Row *best = NULL;
    VECTOR_EACH (row, &tableau->rows)
        if ((!best || row->cell < best->cell) && direction_of(tableau, store, row)) best = row;
    return best;
}

static size_t movable_column(const Tableau *tableau, const Store *store, const Row *row, int direction) {
    size_t best = SIZE_MAX;
    for (size_t j = 0; j < tableau->columns.count; j++) {
        const SavedValue *column = &tableau->columns.items[j];
        Range range = store_range(store, column->cell);
        Wide limit = (row->coefficients[j] > 0) == (direction > 0) ? range.high : range.low;
        if (!row->coefficients[j] || column->value == limit) continue;
        if (best == SIZE_MAX || column->cell < tableau->columns.items[best].cell) best = j;
    }
    return best;
}

Verdict tableau_solve(Tableau *tableau, const Store *store) {
    VECTOR_EACH (column, &tableau->columns) column->value = domain_nearest(store, column->cell, column->value);
    VECTOR_EACH (row, &tableau->rows) evaluate_row(tableau, row);
    for (;;) {
        Row *row = violated_row(tableau, store);
        if (tableau->has_overflowed || tableau->work > WORK_LIMIT) return VERDICT_UNDECIDED;
        if (!row) return VERDICT_CONSISTENT;
        int direction = direction_of(tableau, store, row);
        size_t column = movable_column(tableau, store, row, direction);
        if (column == SIZE_MAX) return VERDICT_INCONSISTENT;
        Range range = store_range(store, row->cell);
        pivot(tableau, row, column, direction > 0 ? range.low : range.high);
    }
}

void tableau_free(Tableau *tableau) {
    VECTOR_FREE(&tableau->rows);
    VECTOR_FREE(&tableau->columns);
    free(tableau->entries);
}
