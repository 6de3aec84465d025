/* Propagates the bounds of the methods of Math, Integer and Long on integers. */
#include "vm/solver/chain/store.h"

/* A maximum is the minimum of the negations, which `sign` takes. */
static bool propagate_extreme(Store *store, CellId id, int sign) {
    Operation operation = store_cell(store, id)->operation;
    Range left = range_scale(store_range(store, operation.left), sign);
    Range right = range_scale(store_range(store, operation.right), sign);
    Range results = {wide_min(left.low, right.low), wide_min(left.high, right.high)};
    if (!domain_narrow(store, id, range_scale(results, sign))) return false;
    results = range_scale(store_range(store, id), sign);
    Range for_left = {results.low, right.low > results.high ? results.high : WIDE_INFINITY};
    Range for_right = {results.low, left.low > results.high ? results.high : WIDE_INFINITY};
    return domain_narrow(store, operation.left, range_scale(for_left, sign)) &&
           domain_narrow(store, operation.right, range_scale(for_right, sign));
}

/* The least value of a type is its own magnitude. */
static bool propagate_magnitude(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    Range all = type_range(operation.type), operands = range_meet(store_range(store, operation.left), all);
    if (operands.low == all.low && store_range(store, id).low == all.low)
        return store_range(store, id).high >= 0 || domain_narrow(store, operation.left, (Range){all.low, all.low});
    Range results = {wide_max(0, wide_max(operands.low, -operands.high)), range_magnitude(operands)};
    if (!domain_narrow(store, id, results)) return false;
    results = store_range(store, id);
    Range bounds = {operands.low > -results.low ? results.low : -results.high,
                    operands.high < results.low ? -results.low : results.high};
    return domain_narrow(store, operation.left, bounds);
}

static bool propagate_leading_zeros(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    int width = (int)type_width(operation.operand_type);
    Range operands = store_range(store, operation.left);
    Range results = {operands.low < 0 ? 0 : width - (int)wide_bit_length(operands.high),
                     operands.high < 0 ? 0 : width - (int)wide_bit_length(wide_max(operands.low, 0))};
    if (!domain_narrow(store, id, results)) return false;
    results = store_range(store, id);
    if (!results.low) return results.high || domain_narrow(store, operation.left, (Range){-WIDE_INFINITY, -1});
    Range bounds = {((Wide)1 << (width - (int)results.high)) >> 1, ((Wide)1 << (width - (int)results.low)) - 1};
    return domain_narrow(store, operation.left, bounds);
}

/* The first number in a range whose count of set bits is among `counts`, or one beyond the range. */
static Wide first_with_bits(Range range, Range counts, unsigned width) {
    Wide value = range.low;
    while (value <= range.high) {
        int count = __builtin_popcountll((uint64_t)value & UINT64_MAX >> (64 - width));
        if (range_contains(counts, count)) break;
        if (value == -1)
            value = 0;
        else
            value = count < counts.low ? value | (value + 1) : value + (value & -value);
    }
    return value;
}

/* Complements run the other way, and have the other bits set. */
static bool propagate_bit_count(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    unsigned width = type_width(operation.operand_type);
    Range operands = range_meet(store_range(store, operation.left), type_range(operation.operand_type));
    Range counts = {!domain_contains(store, operation.left, 0), width};
    if (operands.low >= 0) counts.high = wide_bit_length(operands.high);
    if (!domain_narrow(store, id, counts)) return false;
    counts = store_range(store, id);
    Range complements = {~operands.high, ~operands.low}, zeros = {width - counts.high, width - counts.low};
    return domain_narrow(
        store, operation.left,
        (Range){first_with_bits(operands, counts, width), ~first_with_bits(complements, zeros, width)});
}

static bool propagate_trailing_zeros(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    Range operands = store_range(store, operation.left), results = {0, type_width(operation.operand_type)};
    if (!domain_contains(store, operation.left, 0))
        results.high = wide_min(results.high, wide_bit_length(range_magnitude(operands))) - 1;
    if (!domain_narrow(store, id, results)) return false;
    return domain_align(store, operation.left, (Wide)1 << (int)store_range(store, id).low, 0);
}

bool propagate_library_call(Store *store, CellId id) {
    switch (store_cell(store, id)->operation.operation) {
    case TERM_ABS: return propagate_magnitude(store, id);
    case TERM_BIT_COUNT: return propagate_bit_count(store, id);
    case TERM_LEADING_ZEROS: return propagate_leading_zeros(store, id);
    case TERM_TRAILING_ZEROS: return propagate_trailing_zeros(store, id);
    case TERM_MIN: return propagate_extreme(store, id, 1);
    default: return propagate_extreme(store, id, -1);
    }
}
