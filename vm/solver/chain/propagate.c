/* The propagation loop, and what is common to all cells with two operands. */
#include "vm/solver/chain/store.h"

/* Values of a model that is being repaired can lie outside the bounds for which a definition was sized. */
static Wide wrapping_product(Wide one, Wide other) {
    return (Wide)((unsigned __int128)one * (unsigned __int128)other);
}

Wide cell_apply(const Cell *cell, Wide left, Wide right) {
    const Operation *operation = &cell->operation;
    switch (cell->kind) {
    case CELL_PRODUCT: return wrapping_product(left, right);
    case CELL_QUOTIENT: return right ? wide_divide(left, right) : 0;
    case CELL_REMAINDER: return right ? left - wide_divide(left, right) * right : left;
    case CELL_FLOOR: return wide_floor(left, right);
    case CELL_OVERFLOW: return operation_overflows(operation->operation, operation->type, (Bits)left, (Bits)right);
    case CELL_TEST: return operation->operation == TERM_EQUAL ? left == right : left <= right;
    default: break;
    }
    PrimitiveType from = operation->operand_type;
    Bits result = term_apply(operation->operation, operation->type, from, bits_of_rank(from, (int64_t)left),
                             bits_of_rank(from, (int64_t)right));
    return rank_of_bits(operation->type, result);
}

static Wide operand_value(const Store *store, const Cell *cell, uint32_t index) {
    return store_cell(store, cell_operand(store, cell, index))->value;
}

static Wide compute_sum(const Store *store, const Cell *cell) {
    Wide total = cell->sum.constant;
    for (uint32_t i = 0; i < cell->sum.count; i++) {
        const Monomial *monomial = &sum_monomials(store, cell->sum)[i];
        (void)__builtin_add_overflow(
            total, wrapping_product(monomial->coefficient, store_cell(store, monomial->cell)->value), &total);
    }
    return total;
}

Wide cell_compute(const Store *store, const Cell *cell) {
    if (cell->kind == CELL_SUM) return compute_sum(store, cell);
    Wide first = operand_value(store, cell, 0);
    switch (cell->kind) {
    case CELL_FUNCTION: return function_apply(&cell->function, first);
    case CELL_CHOICE: return operand_value(store, cell, 1 + nearest_index(first, cell->sum.count - 1));
    case CELL_DISTINCT: return operands_differ(store, cell);
    case CELL_FMA: return fma_of_ranks(cell, first, operand_value(store, cell, 1), operand_value(store, cell, 2));
    default: return cell_apply(cell, first, operand_value(store, cell, 1));
    }
}

/* With one small operand left open, tries each of its values. */
static bool filter_operand(Store *store, CellId id, CellId open) {
    const Cell *cell = store_cell(store, id);
    const Operation *operation = &cell->operation;
    Domain domain = store_cell(store, open)->domain;
    Range results = {WIDE_INFINITY, -WIDE_INFINITY};
    uint64_t supported = 0;
    EACH_BIT (bit, domain.bits) {
        Wide value = domain.low + bit;
        Wide result = cell_apply(cell, operation->left == open ? value : store_range(store, operation->left).low,
                                 operation->right == open ? value : store_range(store, operation->right).low);
        if (!domain_contains(store, id, result)) continue;
        supported |= UINT64_C(1) << bit;
        results = range_join(results, (Range){result, result});
    }
    return domain_keep(store, open, supported) && domain_narrow(store, id, results);
}

static bool propagate_definition(Store *store, CellId id) {
    static bool (*const PROPAGATORS[])(Store *, CellId) = {
        [CELL_PRODUCT] = propagate_product,
        [CELL_QUOTIENT] = propagate_quotient,
        [CELL_REMAINDER] = propagate_remainder,
        [CELL_FLOOR] = propagate_floor,
        [CELL_OPERATION] = propagate_operation,
        [CELL_OVERFLOW] = propagate_overflow,
        [CELL_TEST] = propagate_test,
        [CELL_FUNCTION] = propagate_function,
        [CELL_CHOICE] = propagate_choice,
        [CELL_DISTINCT] = propagate_distinct,
        [CELL_FMA] = propagate_fma,
    };
    const Cell *cell = store_cell(store, id);
    if (cell->kind == CELL_SUM) return propagate_sum(store, id);
    if (cell->kind >= CELL_TEST) return PROPAGATORS[cell->kind](store, id);
    CellId left = cell->operation.left, right = cell->operation.right;
    CellId open = cell_is_fixed(store_cell(store, left)) ? right : left;
    bool is_only_one = left == right || open == right || cell_is_fixed(store_cell(store, right));
    if (is_only_one && cell_is_small(store_cell(store, open))) return filter_operand(store, id, open);
    return PROPAGATORS[cell->kind](store, id);
}

static bool follow_edges(Store *store, CellId id) {
    Cell *cell = store_cell(store, id);
    Wide value = cell->domain.low;
    store->work++;
    EACH_LINK (edge, store->edges, cell->edges) {
        const Domain *domain = &store_cell(store, edge->other)->domain;
        uint64_t forbidden = edge_forbidden(edge, value, domain->low);
        if (domain->bits & forbidden && !domain_keep(store, edge->other, ~forbidden)) {
            cell->failures++;
            return false;
        }
    }
    return true;
}

static void blame_operands(Store *store, const Cell *cell) {
    for (uint32_t i = 0; i < cell_operand_count(cell); i++) store_cell(store, cell_operand(store, cell, i))->failures++;
}

bool store_propagate(Store *store, unsigned creep) {
    store->creep = creep;
    for (size_t next = 0; !store->has_failed;) {
        if (store->fixed.count) {
            follow_edges(store, VECTOR_POP(&store->fixed));
        } else if (next < store->queue.count) {
            CellId id = store->queue.items[next++];
            store_cell(store, id)->is_queued = false;
            store->work++;
            if (!propagate_definition(store, id)) blame_operands(store, store_cell(store, id));
        } else {
            store->queue.count = 0;
            break;
        }
    }
    return !store->has_failed;
}
