/* Propagates whether no two of some cells are equal: by the values of those that are fixed, and by counting. */
#include "vm/solver/chain/store.h"

enum { STEPS_PER_WORK = 4 };

/* A set of values. No two values of one type share a key. */
static bool has_value(const Table *values, Wide value) {
    return table_find(values, (uint64_t)value) != TABLE_NONE;
}

bool operands_differ(const Store *store, const Cell *cell) {
    Table values = {0};
    for (uint32_t i = 0; i < cell->sum.count && values.count == i; i++) {
        Wide value = store_cell(store, cell_operand(store, cell, i))->value;
        if (!has_value(&values, value)) table_push(&values, (uint64_t)value);
    }
    bool differ = values.count == cell->sum.count;
    table_free(&values);
    return differ;
}

/* False if two operands are one cell, or are fixed at one value. */
static bool collect_fixed(const Store *store, const Cell *cell, Table *values) {
    Table open = {0};
    bool differ = true;
    for (uint32_t i = 0; i < cell->sum.count && differ; i++) {
        CellId id = cell_operand(store, cell, i);
        bool is_fixed = cell_is_fixed(store_cell(store, id));
        Wide key = is_fixed ? store_range(store, id).low : id;
        differ = !has_value(is_fixed ? values : &open, key);
        table_push(is_fixed ? values : &open, (uint64_t)key);
    }
    table_free(&open);
    return differ;
}

static bool avoid_values(Store *store, CellId id, const Table *values) {
    const Cell *cell = store_cell(store, id);
    if (cell_is_small(cell)) {
        uint64_t kept = 0;
        EACH_BIT (bit, cell->domain.bits) kept |= (uint64_t)!has_value(values, cell->domain.low + bit) << bit;
        return domain_keep(store, id, kept);
    }
    Range range = cell_range(cell);
    while (range.low <= range.high && has_value(values, range.low)) range.low++;
    while (range.low <= range.high && has_value(values, range.high)) range.high--;
    return domain_narrow(store, id, range);
}

static int compare_lows(const void *one, const void *other) {
    Wide first = ((const Range *)one)->low, second = ((const Range *)other)->low;
    return (first > second) - (first < second);
}

typedef VECTOR(Wide) Heap;

static void heap_push(Heap *heap, Wide value) {
    size_t place = heap->count;
    VECTOR_PUSH(heap, value);
    for (; place && heap->items[(place - 1) / 2] > value; place = (place - 1) / 2)
        heap->items[place] = heap->items[(place - 1) / 2];
    heap->items[place] = value;
}

static Wide heap_pop(Heap *heap) {
    Wide least = heap->items[0], value = VECTOR_POP(heap);
    size_t place = 0;
    for (size_t child = 1; child < heap->count; place = child, child = 2 * child + 1) {
        child += child + 1 < heap->count && heap->items[child + 1] < heap->items[child];
        if (heap->items[child] >= value) break;
        heap->items[place] = heap->items[child];
    }
    heap->items[place] = value;
    return least;
}

/* Whether the bounds leave each operand a value of its own. Giving each value in turn to the range that ends first
 * finds a way if there is one. */
static bool bounds_leave_room(const Store *store, const Cell *cell) {
    uint32_t count = cell->sum.count;
    Range *ranges = memory_allocate(count * sizeof *ranges);
    for (uint32_t i = 0; i < count; i++) ranges[i] = store_range(store, cell_operand(store, cell, i));
    qsort(ranges, count, sizeof *ranges, compare_lows);
    Heap ends = {0};
    bool has_room = true;
    Wide value = 0;
    for (uint32_t next = 0; has_room && (next < count || ends.count); value++) {
        if (!ends.count) value = ranges[next].low;
        while (next < count && ranges[next].low <= value) heap_push(&ends, ranges[next++].high);
        has_room = !ends.count || heap_pop(&ends) >= value;
    }
    VECTOR_FREE(&ends);
    free(ranges);
    return has_room;
}

bool propagate_distinct(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    Table values = {0};
    bool is_possible = true;
    store->work += cell->sum.count / STEPS_PER_WORK;
    if (!collect_fixed(store, cell, &values) || !bounds_leave_room(store, cell)) {
        is_possible = domain_narrow(store, id, (Range){0, 0});
    } else if (values.count == cell->sum.count) {
        is_possible = domain_narrow(store, id, (Range){1, 1});
    } else if (cell->domain.low && values.count) {
        for (uint32_t i = 0; i < cell->sum.count && is_possible; i++) {
            CellId operand = cell_operand(store, cell, i);
            is_possible = cell_is_fixed(store_cell(store, operand)) || avoid_values(store, operand, &values);
        }
    }
    table_free(&values);
    return is_possible;
}
