/* Propagates the bounds of floating-point operations, on ranks. */
#include "vm/solver/chain/store.h"

enum { SHAVING_WORK = 16 };

static bool has_zero(Range range) {
    return range.low <= 0 && range.high >= -1;
}

static bool has_infinity(PrimitiveType type, Range range) {
    return range.low == type_range(type).low || range.high == nan_rank(type) - 1;
}

/* Rounding keeps order, so these operators have their extremes at the corners, and a NaN there too if anywhere. */
static bool is_monotone(const Operation *operation, Range left, Range right) {
    PrimitiveType type = operation->operand_type;
    if (left.high == nan_rank(type) || right.high == nan_rank(type)) return false;
    switch (operation->operation) {
    case TERM_CONVERT: return operation->type >= TYPE_INT;
    case TERM_MULTIPLY:
        return !(has_zero(left) && has_infinity(type, right)) && !(has_zero(right) && has_infinity(type, left));
    case TERM_DIVIDE: return !has_zero(right);
    case TERM_ABS: return false;
    default: return operation->operation != TERM_REINTERPRET;
    }
}

/* The ranks of the magnitudes. -x has the rank -1 - x. */
static Range magnitudes_of(Range range) {
    return (Range){wide_max(0, wide_max(range.low, -1 - range.high)), wide_max(range.high, -1 - range.low)};
}

/* The magnitudes of the remainders of finite magnitudes. Within one multiple of the divisor, they rise with them. */
static Range remainder_magnitudes(const Cell *cell, Range dividends, Range divisors) {
    PrimitiveType type = cell->operation.type;
    if (dividends.high < divisors.low) return dividends;
    Range all = {0, wide_min(dividends.high, divisors.high - 1)};
    if (divisors.low != divisors.high ||
        real_of_rank(type, dividends.high) - real_of_rank(type, dividends.low) >= real_of_rank(type, divisors.low))
        return all;
    Range ends = {cell_apply(cell, dividends.low, divisors.low), cell_apply(cell, dividends.high, divisors.low)};
    return ends.low <= ends.high ? ends : all;
}

/* A remainder is NaN, or has the dividend's sign and a magnitude below the divisor's and at most the dividend's. */
static bool propagate_floating_remainder(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    Operation operation = cell->operation;
    Wide nan = nan_rank(operation.type), greatest = nan - 2;
    Range left = store_range(store, operation.left), right = store_range(store, operation.right);
    Range finite = range_meet(left, (Range){-1 - greatest, greatest});
    Range divisors = range_meet(magnitudes_of(range_meet(right, (Range){-nan, nan - 1})), (Range){1, nan - 1});
    if (finite.low > finite.high || divisors.low > divisors.high) return domain_narrow(store, id, (Range){nan, nan});
    Range sizes = remainder_magnitudes(cell, magnitudes_of(finite), divisors);
    Range results = {finite.low < 0 ? -1 - sizes.high : sizes.low, finite.high >= 0 ? sizes.high : -1 - sizes.low};
    bool is_defined = range_covers(finite, left) && right.high < nan && !has_zero(right);
    if (!is_defined && cell->domain.high == nan)
        return domain_narrow(store, id, (Range){results.high < cell->domain.low ? nan : results.low, nan});
    if (!domain_narrow(store, id, results)) return false;
    if (cell->domain.low >= 0) finite.low = wide_max(finite.low, cell->domain.low);
    if (cell->domain.high < 0) finite.high = wide_min(finite.high, cell->domain.high);
    return domain_narrow(store, operation.left, finite);
}

/* What holds of these whether or not the operand can be NaN. */
static bool bound_sign(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    if (operation.operation == TERM_ABS) {
        Range sizes = magnitudes_of(store_range(store, operation.left));
        Wide most = wide_min(sizes.high, store_range(store, id).high);
        return domain_narrow(store, id, sizes) && domain_narrow(store, operation.left, (Range){-1 - most, most});
    }
    if (operation.operation != TERM_SQRT) return true;
    Range from_zero = {-1, WIDE_INFINITY};
    return domain_narrow(store, id, from_zero) &&
           (store_range(store, id).high == nan_rank(operation.type) || domain_narrow(store, operation.left, from_zero));
}

/* Bounds of the results, or all ranks if there can be a NaN among the operands or the results. */
static Range results_of(const Cell *cell, Range left, Range right) {
    const Operation *operation = &cell->operation;
    if (!is_monotone(operation, left, right)) return (Range){-WIDE_INFINITY, WIDE_INFINITY};
    Range results = {WIDE_INFINITY, -WIDE_INFINITY};
    for (int corner = 0; corner < 4; corner++) {
        Wide result = cell_apply(cell, corner & 1 ? left.high : left.low, corner & 2 ? right.high : right.low);
        results = range_join(results, (Range){result, result});
    }
    if (results.high == nan_rank(operation->type)) return (Range){-WIDE_INFINITY, WIDE_INFINITY};
    return with_both_zeros(operation->type, results);
}

static bool rules_out(const Store *store, const Cell *cell, CellId operand, Wide one, Wide other) {
    Range part = {wide_min(one, other), wide_max(one, other)};
    Range left = cell->operation.left == operand ? part : store_range(store, cell->operation.left);
    Range right = cell->operation.right == operand ? part : store_range(store, cell->operation.right);
    Range results = range_meet(results_of(cell, left, right), cell_range(cell));
    return results.low > results.high;
}

/* The first value on the way from one bound of an operand to the other that the result's bounds do not rule out. */
static Wide shave(Store *store, const Cell *cell, CellId operand, Wide start, Wide end) {
    if (!rules_out(store, cell, operand, start, start)) return start;
    store->work += SHAVING_WORK;
    for (Wide last_out = start; wide_abs(end - last_out) > 1;) {
        Wide middle = last_out + (end - last_out) / 2;
        if (rules_out(store, cell, operand, start, middle))
            last_out = middle;
        else
            end = middle;
    }
    return end;
}

static bool bound_operand(Store *store, const Cell *cell, CellId operand) {
    Range range = store_range(store, operand);
    if (range.low == range.high) return true;
    range.low = shave(store, cell, operand, range.low, range.high);
    return domain_narrow(store, operand, (Range){range.low, shave(store, cell, operand, range.high, range.low)});
}

/* A cast to an integer makes zero of NaN. */
static bool excludes_nan(const Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    if (type_is_floating(cell->operation.type)) return cell->domain.high < nan_rank(cell->operation.type);
    return cell->operation.operation == TERM_CONVERT && !store->is_for_label && !domain_contains(store, id, 0);
}

bool propagate_floating(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    Operation operation = cell->operation;
    Range numbers = {-WIDE_INFINITY, nan_rank(operation.operand_type) - 1};
    if (excludes_nan(store, id) &&
        (!domain_narrow(store, operation.left, numbers) || !domain_narrow(store, operation.right, numbers)))
        return false;
    if (operation.operation == TERM_REMAINDER)
        return (store->is_for_label && operation.type == TYPE_FLOAT) || propagate_floating_remainder(store, id);
    if (!bound_sign(store, id)) return false;
    Range results = results_of(cell, store_range(store, operation.left), store_range(store, operation.right));
    if (!domain_narrow(store, id, results)) return false;
    if (range_covers(cell_range(cell), results) || (store->is_for_label && operation.operation < TERM_SQRT))
        return true;
    return bound_operand(store, cell, operation.left) &&
           (operation.left == operation.right || bound_operand(store, cell, operation.right));
}

Wide fma_of_ranks(const Cell *cell, Wide factor, Wide cofactor, Wide addend) {
    PrimitiveType type = (PrimitiveType)cell->sum.constant;
    return rank_of_bits(type, apply_fma(type, bits_of_rank(type, (int64_t)factor),
                                        bits_of_rank(type, (int64_t)cofactor), bits_of_rank(type, (int64_t)addend)));
}

/* Finite operands make no NaN, and have their extreme results at the corners. */
bool propagate_fma(Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    PrimitiveType type = (PrimitiveType)cell->sum.constant;
    Range ranges[3], results = {WIDE_INFINITY, -WIDE_INFINITY};
    bool is_fixed = true, is_finite = true;
    for (uint32_t i = 0; i < COUNT_OF(ranges); i++) {
        ranges[i] = store_range(store, cell_operand(store, cell, i));
        is_fixed &= ranges[i].low == ranges[i].high;
        is_finite &= !has_infinity(type, ranges[i]) && ranges[i].high < nan_rank(type);
    }
    if (!is_fixed && !is_finite) return true;
    for (int corner = 0; corner < 8; corner++) {
        Wide result =
            fma_of_ranks(cell, corner & 1 ? ranges[0].high : ranges[0].low, corner & 2 ? ranges[1].high : ranges[1].low,
                         corner & 4 ? ranges[2].high : ranges[2].low);
        results = range_join(results, (Range){result, result});
    }
    return domain_narrow(store, id, is_fixed ? results : with_both_zeros(type, results));
}
