/* Propagates a linear sum: by bounds, and value by value once at most two small operands are open. */
#include "vm/solver/chain/store.h"

typedef struct Survey {
    Range range;
    Wide fixed_part;
    Wide widest;  /* the most that one operand can move the sum */
    Wide divisor; /* of the open coefficients */
    uint32_t open_count;
    const Monomial *open[2];
} Survey;

static Survey survey_sum(const Store *store, Sum sum) {
    Survey survey = {.fixed_part = sum.constant};
    const Monomial *monomial = sum_monomials(store, sum);
    for (uint32_t i = 0; i < sum.count; i++, monomial++) {
        const Cell *cell = store_cell(store, monomial->cell);
        if (cell_is_fixed(cell)) {
            survey.fixed_part += monomial->coefficient * cell->domain.low;
            continue;
        }
        Range part = range_scale(cell_range(cell), monomial->coefficient);
        survey.range.low += part.low;
        survey.range.high += part.high;
        survey.widest = wide_max(survey.widest, part.high - part.low);
        survey.divisor = wide_gcd(monomial->coefficient, survey.divisor);
        survey.open[survey.open_count++ & 1] = monomial;
    }
    survey.range.low += survey.fixed_part;
    survey.range.high += survey.fixed_part;
    return survey;
}

static bool filter_last(Store *store, CellId id, const Survey *survey) {
    const Monomial *last = survey->open[0];
    Domain domain = store_cell(store, last->cell)->domain, total = store_cell(store, id)->domain;
    uint64_t supported = 0, reached = 0;
    EACH_BIT (bit, domain.bits) {
        Wide value = survey->fixed_part + last->coefficient * (domain.low + bit);
        if (!domain_contains(store, id, value)) continue;
        supported |= UINT64_C(1) << bit;
        if (total.bits) reached |= UINT64_C(1) << (int)(value - total.low);
    }
    return domain_keep(store, last->cell, supported) && (!total.bits || domain_keep(store, id, reached));
}

static bool filter_pair(Store *store, const Survey *survey, Wide total) {
    const Monomial *one = survey->open[0], *other = survey->open[1];
    Domain domain = store_cell(store, one->cell)->domain;
    Wide other_low = store_range(store, other->cell).low;
    uint64_t supported = 0, partners = 0;
    EACH_BIT (bit, domain.bits) {
        Wide rest = total - survey->fixed_part - one->coefficient * (domain.low + bit);
        Wide partner = wide_divide(rest, other->coefficient);
        if (partner * other->coefficient != rest || !domain_contains(store, other->cell, partner)) continue;
        supported |= UINT64_C(1) << bit;
        partners |= UINT64_C(1) << (int)(partner - other_low);
    }
    return domain_keep(store, one->cell, supported) && domain_keep(store, other->cell, partners);
}

static bool bound_operands(Store *store, Sum sum, Wide room_above, Wide room_below) {
    const Monomial *monomial = sum_monomials(store, sum);
    for (uint32_t i = 0; i < sum.count; i++, monomial++) {
        Range range = store_range(store, monomial->cell), bounds = range;
        Wide step = wide_abs(monomial->coefficient), span = step * (range.high - range.low);
        Wide rise = monomial->coefficient > 0 ? room_above : room_below;
        Wide fall = monomial->coefficient > 0 ? room_below : room_above;
        if (span > rise) bounds.high = range.low + wide_divide(rise, step);
        if (span > fall) bounds.low = range.high - wide_divide(fall, step);
        if ((span > rise || span > fall) && !domain_narrow(store, monomial->cell, bounds)) return false;
    }
    return true;
}

/* The sum moves from its least value in steps of the coefficients' common divisor. */
static Range reachable(const Survey *survey, Range range) {
    range = range_meet(range, survey->range);
    if (survey->divisor <= 1) return range;
    Wide least = survey->range.low, step = survey->divisor;
    return (Range){least + wide_ceiling(range.low - least, step) * step,
                   least + wide_floor(range.high - least, step) * step};
}

static bool is_small(const Store *store, const Monomial *monomial) {
    return cell_is_small(store_cell(store, monomial->cell));
}

bool propagate_sum(Store *store, CellId id) {
    Cell *cell = store_cell(store, id);
    Survey survey = survey_sum(store, cell->sum);
    /* What follows takes this change into account, so it need not wake this sum again. */
    bool was_queued = cell->is_queued;
    cell->is_queued = true;
    bool is_possible = domain_narrow(store, id, reachable(&survey, cell_range(cell)));
    cell->is_queued = was_queued;
    if (!is_possible || !survey.open_count) return is_possible;

    if (survey.open_count == 1 && is_small(store, survey.open[0])) return filter_last(store, id, &survey);
    if (survey.open_count == 2 && cell_is_fixed(cell) && is_small(store, survey.open[0]) &&
        is_small(store, survey.open[1]))
        return filter_pair(store, &survey, cell->domain.low);
    Wide room_above = cell->domain.high - survey.range.low, room_below = survey.range.high - cell->domain.low;
    return survey.widest <= wide_min(room_above, room_below) ||
           bound_operands(store, cell->sum, room_above, room_below);
}
