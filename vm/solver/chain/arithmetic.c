/* Propagates the bounds of products, quotients and remainders of exact integers, in both directions. */
#include <math.h>

#include "vm/solver/chain/store.h"

static const Range POSITIVE = {1, WIDE_INFINITY}, NEGATIVE = {-WIDE_INFINITY, -1};
static const Range EMPTY = {WIDE_INFINITY, -WIDE_INFINITY};

/* The least and the greatest quotient, each rounded as given, over all divisors but zero. */
static Range quotients(Range dividends, Range divisors, Wide (*round_low)(Wide, Wide), Wide (*round_high)(Wide, Wide)) {
    Range result = EMPTY, sides[] = {range_meet(divisors, POSITIVE), range_meet(divisors, NEGATIVE)};
    for (int corner = 0; corner < 8; corner++) {
        Range side = sides[corner & 1];
        if (side.low > side.high) continue;
        Wide dividend = corner & 2 ? dividends.high : dividends.low, divisor = corner & 4 ? side.high : side.low;
        result = range_join(result, (Range){round_low(dividend, divisor), round_high(dividend, divisor)});
    }
    return result;
}

/* Moves bounds out of the open interval around zero. */
static bool require_magnitude(Store *store, CellId id, Wide least) {
    Range range = store_range(store, id);
    if (least <= 0) return true;
    if (range.low > -least) range.low = wide_max(range.low, least);
    if (range.high < least) range.high = wide_min(range.high, -least);
    return domain_narrow(store, id, range);
}

static Wide least_magnitude(Range range) {
    return wide_max(0, wide_max(range.low, -range.high));
}

static Wide square_root(Wide value) {
    Wide root = (Wide)sqrt((double)value);
    while (root * root > value) root--;
    while ((root + 1) * (root + 1) <= value) root++;
    return root;
}

static bool propagate_square(Store *store, CellId id, CellId root) {
    Wide least = least_magnitude(store_range(store, root)), most = range_magnitude(store_range(store, root));
    if (!domain_narrow(store, id, (Range){least * least, most * most})) return false;
    Range square = store_range(store, id);
    most = square_root(square.high);
    return domain_narrow(store, root, (Range){-most, most}) &&
           require_magnitude(store, root, square.low ? square_root(square.low - 1) + 1 : 0);
}

static bool bound_factor(Store *store, CellId product, CellId factor, CellId cofactor) {
    bool can_vanish = domain_contains(store, product, 0);
    if (can_vanish && domain_contains(store, cofactor, 0)) return true;
    Range bounds = quotients(store_range(store, product), store_range(store, cofactor), wide_ceiling, wide_floor);
    return domain_narrow(store, factor, bounds) && require_magnitude(store, factor, !can_vanish);
}

bool propagate_product(Store *store, CellId id) {
    CellId one = store_cell(store, id)->operation.left, other = store_cell(store, id)->operation.right;
    if (one == other) return propagate_square(store, id, one);
    return domain_narrow(store, id, range_multiply(store_range(store, one), store_range(store, other))) &&
           bound_factor(store, id, one, other) && bound_factor(store, id, other, one);
}

/* The dividends whose quotient by a positive divisor lies in a range. */
static Range dividends_of(Range results, Wide divisor) {
    return (Range){results.low * divisor - (results.low <= 0 ? divisor - 1 : 0),
                   results.high * divisor + (results.high >= 0 ? divisor - 1 : 0)};
}

bool propagate_quotient(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    Range dividends = store_range(store, operation.left), divisors = store_range(store, operation.right);
    Range results = quotients(dividends, divisors, wide_divide, wide_divide);
    if (domain_contains(store, operation.right, 0)) results = range_join(results, (Range){0, 0});
    if (!domain_narrow(store, id, results)) return false;
    results = store_range(store, id);
    if (divisors.low == divisors.high && divisors.low) {
        Range positive = divisors.low > 0 ? results : range_scale(results, -1);
        return domain_narrow(store, operation.left, dividends_of(positive, wide_abs(divisors.low)));
    }
    if (!least_magnitude(results)) return true;
    Wide most = wide_divide(range_magnitude(dividends), least_magnitude(results));
    return domain_narrow(store, operation.right, (Range){-most, most});
}

/* Where the quotient is the same for all operands, the remainder is linear in them. */
static Range linear_remainders(Range dividends, Range divisors) {
    Range results = quotients(dividends, divisors, wide_divide, wide_divide);
    if (results.low != results.high) return (Range){-WIDE_INFINITY, WIDE_INFINITY};
    Range multiples = range_scale(divisors, results.low);
    return (Range){dividends.low - multiples.high, dividends.high - multiples.low};
}

bool propagate_remainder(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    Range dividends = store_range(store, operation.left), divisors = store_range(store, operation.right);
    Range results = range_join(dividends, (Range){0, 0});
    bool is_defined = !domain_contains(store, operation.right, 0);
    if (is_defined)
        results = range_meet(results, (Range){1 - range_magnitude(divisors), range_magnitude(divisors) - 1});
    if (is_defined) results = range_meet(results, linear_remainders(dividends, divisors));
    if (!domain_narrow(store, id, results)) return false;
    results = store_range(store, id);
    if (results.low > 0 && !domain_narrow(store, operation.left, (Range){results.low, WIDE_INFINITY})) return false;
    if (results.high < 0 && !domain_narrow(store, operation.left, (Range){-WIDE_INFINITY, results.high})) return false;
    if (!is_defined) return true;
    if (divisors.low != divisors.high) return require_magnitude(store, operation.right, least_magnitude(results) + 1);
    return results.low != results.high || domain_align(store, operation.left, wide_abs(divisors.low), results.low);
}

bool propagate_floor(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    Range dividends = store_range(store, operation.left);
    Wide divisor = store_range(store, operation.right).low;
    if (!domain_narrow(store, id, (Range){wide_floor(dividends.low, divisor), wide_floor(dividends.high, divisor)}))
        return false;
    Range results = store_range(store, id);
    return domain_narrow(store, operation.left, (Range){results.low * divisor, (results.high + 1) * divisor - 1});
}

static Range exact_results(TermOperator operation, Range left, Range right) {
    switch (operation) {
    case TERM_NEGATE: return range_scale(left, -1);
    case TERM_ADD: return (Range){left.low + right.low, left.high + right.high};
    case TERM_SUBTRACT: return (Range){left.low - right.high, left.high - right.low};
    default: return range_multiply(left, right);
    }
}

bool propagate_overflow(Store *store, CellId id) {
    Operation operation = store_cell(store, id)->operation;
    Range all = type_range(operation.type), left = range_meet(store_range(store, operation.left), all);
    Range right = range_meet(store_range(store, operation.right), all);
    Range results = exact_results(operation.operation, left, right);
    if (range_covers(all, results)) return domain_narrow(store, id, (Range){0, 0});
    if (results.low > all.high || results.high < all.low) return domain_narrow(store, id, (Range){1, 1});
    if (store_range(store, id).high || operation.operation != TERM_MULTIPLY) return true;
    return (range_contains(right, 0) ||
            domain_narrow(store, operation.left, quotients(all, right, wide_ceiling, wide_floor))) &&
           (range_contains(left, 0) ||
            domain_narrow(store, operation.right, quotients(all, left, wide_ceiling, wide_floor)));
}
