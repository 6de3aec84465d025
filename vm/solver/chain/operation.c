/* Propagates what little is cheap to know about the remaining operators: comparisons and bits. */
#include "vm/solver/chain/store.h"

typedef struct Outcomes {
    bool less, equal, greater, unordered;
} Outcomes;

/* Bounds `subject` by how it may compare with `other`. */
static bool bound_compared(Store *store, PrimitiveType type, CellId subject, CellId other, Outcomes allowed) {
    Wide nan = nan_rank(type);
    Range peers = store_range(store, other), own = store_range(store, subject), bounds = {own.low, nan - 1};
    if (allowed.unordered && peers.high == nan) return true;
    peers.high = wide_min(peers.high, nan - 1);
    Range lowest = with_both_zeros(type, (Range){peers.low, peers.low});
    Range highest = with_both_zeros(type, (Range){peers.high, peers.high});
    if (!allowed.less) bounds.low = wide_max(own.low, allowed.equal ? lowest.low : lowest.high + 1);
    if (!allowed.greater) bounds.high = allowed.equal ? highest.high : highest.low - 1;
    if (!allowed.less && !allowed.equal && !allowed.greater) bounds.high = bounds.low - 1;
    if (allowed.unordered && own.high == nan) bounds = (Range){bounds.low > bounds.high ? nan : bounds.low, nan};
    return domain_narrow(store, subject, bounds);
}

bool propagate_test(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    CellId subject = cell->operation.left;
    Wide bound = store_range(store, cell->operation.right).low;
    bool is_equality = cell->operation.operation == TERM_EQUAL;
    Range passing = {is_equality ? bound : -WIDE_INFINITY, bound}, range = store_range(store, subject);
    if (range_covers(passing, range)) return domain_narrow(store, id, (Range){1, 1});
    if (is_equality ? !domain_contains(store, subject, bound) : range.low > bound)
        return domain_narrow(store, id, (Range){0, 0});
    if (!cell_is_fixed(cell)) return true;
    if (cell->domain.low) return domain_narrow(store, subject, passing);
    return is_equality ? domain_avoid(store, subject, bound)
                       : domain_narrow(store, subject, (Range){bound + 1, WIDE_INFINITY});
}

static bool propagate_comparison(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    PrimitiveType type = cell->operation.operand_type;
    CellId one = cell->operation.left, other = cell->operation.right;
    Outcomes allowed = {
        .less = domain_contains(store, id, cell_apply(cell, 1, 2)),
        .equal = domain_contains(store, id, cell_apply(cell, 1, 1)),
        .greater = domain_contains(store, id, cell_apply(cell, 2, 1)),
        .unordered = type_is_floating(type) && domain_contains(store, id, cell_apply(cell, nan_rank(type), 1)),
    };
    Outcomes mirrored = {allowed.greater, allowed.equal, allowed.less, allowed.unordered};
    return bound_compared(store, type, one, other, allowed) && bound_compared(store, type, other, one, mirrored);
}

/* The least number of the form 2^n - 1 that is no less than this one. */
static Wide all_ones(Wide value) {
    return value ? UINT64_MAX >> __builtin_clzll((uint64_t)value) : 0;
}

static Range bitwise_range(TermOperator operation, Range left, Range right) {
    if (operation == TERM_AND && (left.low >= 0 || right.low >= 0))
        return (Range){0, wide_min(left.low >= 0 ? left.high : INT64_MAX, right.low >= 0 ? right.high : INT64_MAX)};
    if (operation == TERM_SHIFT_RIGHT || (operation == TERM_SHIFT_RIGHT_UNSIGNED && left.low >= 0))
        return range_join(left, (Range){0, 0});
    if ((operation == TERM_OR || operation == TERM_XOR) && left.low >= 0 && right.low >= 0)
        return (Range){operation == TERM_OR ? wide_max(left.low, right.low) : 0, all_ones(left.high | right.high)};
    return (Range){-WIDE_INFINITY, WIDE_INFINITY};
}

static bool invert_xor(Store *store, CellId id, CellId known, CellId unknown) {
    if (!cell_is_fixed(store_cell(store, id)) || !cell_is_fixed(store_cell(store, known))) return true;
    Wide value = store_range(store, id).low ^ store_range(store, known).low;
    return domain_narrow(store, unknown, (Range){value, value});
}

/* A true conjunction and a false disjunction decide both their operands. */
static bool propagate_connective(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    Operation operation = cell->operation;
    if (!cell_is_fixed(cell) || cell->domain.low != (operation.operation == TERM_AND)) return true;
    return domain_narrow(store, operation.left, cell_range(cell)) &&
           domain_narrow(store, operation.right, cell_range(cell));
}

/* With 2^k in the known factor, the product fixes all but the highest k bits of the other. */
static bool invert_product(Store *store, CellId id, CellId known, CellId unknown) {
    if (!cell_is_fixed(store_cell(store, id)) || !cell_is_fixed(store_cell(store, known))) return true;
    uint64_t product = (uint64_t)store_range(store, id).low, factor = (uint64_t)store_range(store, known).low;
    if (!factor) return !product || domain_narrow(store, id, (Range){0, 0});
    int zeros = __builtin_ctzll(factor);
    if (product && __builtin_ctzll(product) < zeros) return domain_narrow(store, id, (Range){0, 0});
    Wide modulus = (Wide)1 << (type_width(store_cell(store, id)->operation.type) - zeros);
    uint64_t residue = (product >> zeros) * odd_inverse(factor >> zeros);
    return domain_align(store, unknown, modulus, residue);
}

/* A product of longs gets this kind of cell while it can overflow, and later bounds may rule that out. */
static bool propagate_long_product(Store *store, CellId id, Range left, Range right) {
    Operation factors = store_cell(store, id)->operation;
    Range all = type_range(factors.type);
    if (range_covers(all, range_join(left, right)) && range_covers(all, range_multiply(left, right)))
        return propagate_product(store, id);
    return invert_product(store, id, factors.left, factors.right) &&
           invert_product(store, id, factors.right, factors.left);
}

bool propagate_operation(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    if (operator_compares(operation.operation)) return propagate_comparison(store, id);
    if (type_is_floating(operation.type) || type_is_floating(operation.operand_type))
        return propagate_floating(store, id);
    if (operation.operation >= TERM_ABS) return propagate_library_call(store, id);
    Range left = store_range(store, operation.left), right = store_range(store, operation.right);
    if (operation.operation == TERM_MULTIPLY) return propagate_long_product(store, id, left, right);
    if (!domain_narrow(store, id, bitwise_range(operation.operation, left, right))) return false;
    bool is_logical = range_covers((Range){0, 1}, range_join(left, right));
    if (is_logical && (operation.operation == TERM_AND || operation.operation == TERM_OR))
        return propagate_connective(store, id);
    return operation.operation != TERM_XOR || (invert_xor(store, id, operation.left, operation.right) &&
                                               invert_xor(store, id, operation.right, operation.left));
}
