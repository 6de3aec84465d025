#include "vm/solver/learn/propagators/simplex.h"

#include <math.h>
#include <string.h>

static const double FEASIBLE = 1e-6, LEAST_PIVOT = 1e-7, NEGLIGIBLE = 1e-11, COST_SLACK = 1e-9;

static double *line_of(const Simplex *simplex, uint32_t line) {
    return simplex->tableau + (size_t)line * simplex->width;
}

void simplex_free(Simplex *simplex) {
    VECTOR_FREE(&simplex->quantities);
    VECTOR_FREE(&simplex->basics);
    VECTOR_FREE(&simplex->norms);
    free(simplex->others);
    free(simplex->costs);
    free(simplex->tableau);
    free(simplex->nonzero);
    *simplex = (Simplex){0};
}

void simplex_create(Simplex *simplex, const double *costs, uint32_t count) {
    *simplex = (Simplex){.width = count};
    simplex->others = memory_allocate(count * sizeof *simplex->others);
    simplex->nonzero = memory_allocate(count * sizeof *simplex->nonzero);
    simplex->costs = memcpy(memory_allocate(count * sizeof *costs), costs, count * sizeof *costs);
    for (uint32_t i = 0; i < count; i++) {
        VECTOR_PUSH(&simplex->quantities, (Quantity){.place = i});
        simplex->others[i] = i;
    }
}

void simplex_add_row(Simplex *simplex, const double *factors, double low, double high) {
    uint32_t width = simplex->width, place = (uint32_t)simplex->basics.count;
    size_t capacity = simplex->basics.capacity;
    VECTOR_PUSH(&simplex->basics, (uint32_t)simplex->quantities.count);
    VECTOR_PUSH(&simplex->norms, 0);
    if (simplex->basics.capacity != capacity)
        simplex->tableau = memory_resize(simplex->tableau, simplex->basics.capacity * width * sizeof(double));
    double *line = memset(line_of(simplex, place), 0, width * sizeof(double)), value = 0;
    for (uint32_t i = 0; i < width; i++) {
        const Quantity *column = &simplex->quantities.items[i];
        if (factors[i] == 0) continue;
        value += factors[i] * column->value;
        if (!column->is_basic) line[column->place] += factors[i];
        for (uint32_t j = 0; column->is_basic && j < width; j++)
            line[j] += factors[i] * line_of(simplex, column->place)[j];
    }
    VECTOR_PUSH(&simplex->quantities, (Quantity){low, high, value, place, true});
    simplex->work += width;
}

static void shift(Simplex *simplex, uint32_t position, double step) {
    simplex->quantities.items[simplex->others[position]].value += step;
    for (uint32_t i = 0; i < simplex->basics.count; i++)
        simplex->quantities.items[simplex->basics.items[i]].value += step * line_of(simplex, i)[position];
    simplex->work += simplex->basics.count;
}

/* Each quantity outside the basis goes to the bound that its cost favours, which makes any basis dual feasible. */
static void settle_others(Simplex *simplex) {
    for (uint32_t i = 0; i < simplex->width; i++) {
        const Quantity *other = &simplex->quantities.items[simplex->others[i]];
        double cost = simplex->costs[i];
        bool is_high = fabs(cost) > COST_SLACK ? cost < 0 : other->value >= other->high;
        double wanted = is_high ? other->high : other->low;
        if (wanted == other->value) continue;
        shift(simplex, i, wanted - other->value);
        simplex->quantities.items[simplex->others[i]].value = wanted;
    }
}

static double excess_of(const Quantity *quantity) {
    return quantity->value > quantity->high  ? quantity->value - quantity->high
           : quantity->value < quantity->low ? quantity->value - quantity->low
                                             : 0;
}

static double norm_of(Simplex *simplex, uint32_t place) {
    double *norm = &simplex->norms.items[place];
    if (*norm > 0) return *norm;
    const double *line = line_of(simplex, place);
    double sums[2] = {1, 0};
    for (uint32_t i = 0; i + 1 < simplex->width; i += 2)
        sums[0] += line[i] * line[i], sums[1] += line[i + 1] * line[i + 1];
    simplex->work += simplex->width / 2;
    return *norm = sums[0] + sums[1];
}

/* The line that is furthest outside its bounds for its length, or the number of lines. */
static uint32_t leaving_line(Simplex *simplex) {
    uint32_t worst = (uint32_t)simplex->basics.count;
    double most = 0;
    for (uint32_t i = 0; i < simplex->basics.count; i++) {
        double excess = excess_of(&simplex->quantities.items[simplex->basics.items[i]]), square = excess * excess;
        if (fabs(excess) > FEASIBLE && square > most && square > most * norm_of(simplex, i))
            most = square / norm_of(simplex, i), worst = i;
    }
    return worst;
}

/* Of the positions that can move the line towards its bound at nearly the least cost, the one with the largest
 * factor. The width if there is none. */
static uint32_t entering_position(Simplex *simplex, const double *line, bool must_rise) {
    uint32_t count = 0, best = simplex->width;
    double limit = INFINITY;
    for (uint32_t i = 0; i < simplex->width; i++) {
        if (fabs(line[i]) < LEAST_PIVOT) continue;
        const Quantity *other = &simplex->quantities.items[simplex->others[i]];
        if ((line[i] > 0) == must_rise ? other->value >= other->high : other->value <= other->low) continue;
        simplex->nonzero[count++] = i;
        double ratio = (fabs(simplex->costs[i]) + COST_SLACK) / fabs(line[i]);
        if (ratio < limit) limit = ratio;
    }
    for (const uint32_t *at = simplex->nonzero; at < simplex->nonzero + count; at++)
        if (fabs(simplex->costs[*at]) <= limit * fabs(line[*at]) &&
            (best == simplex->width || fabs(line[*at]) > fabs(line[best])))
            best = *at;
    return best;
}

typedef double Pair __attribute__((vector_size(16), aligned(8)));

/* Returns whether the target has changed. */
static bool eliminate(Simplex *simplex, double *target, const double *line, uint32_t position, uint32_t count) {
    double factor = target[position];
    target[position] = 0;
    if (fabs(factor) < NEGLIGIBLE) return false;
    if (3 * count > simplex->width) {
        uint32_t i = 0;
        for (; i + 4 <= simplex->width; i += 4) {
            *(Pair *)(target + i) += factor * *(const Pair *)(line + i);
            *(Pair *)(target + i + 2) += factor * *(const Pair *)(line + i + 2);
        }
        for (; i < simplex->width; i++) target[i] += factor * line[i];
        simplex->work += simplex->width / 3;
        return true;
    }
    for (const uint32_t *at = simplex->nonzero; at < simplex->nonzero + count; at++) target[*at] += factor * line[*at];
    simplex->work += count;
    return true;
}

static void pivot(Simplex *simplex, uint32_t place, uint32_t position) {
    double *line = line_of(simplex, place), inverse = 1 / line[position];
    Quantity *leaving = &simplex->quantities.items[simplex->basics.items[place]];
    Quantity *entering = &simplex->quantities.items[simplex->others[position]];
    double excess = excess_of(leaving), bound = leaving->value - excess;
    if (excess != 0) bound = excess > 0 ? leaving->high : leaving->low;
    shift(simplex, position, -excess * inverse);
    line[position] = -1;
    uint32_t count = 0;
    for (uint32_t i = 0; i < simplex->width; i++) {
        line[i] = fabs(line[i]) < NEGLIGIBLE ? 0 : line[i] * -inverse;
        simplex->nonzero[count] = i;
        count += line[i] != 0;
    }
    for (uint32_t i = 0; i < simplex->basics.count; i++)
        if (i == place || eliminate(simplex, line_of(simplex, i), line, position, count)) simplex->norms.items[i] = 0;
    eliminate(simplex, simplex->costs, line, position, count);
    uint32_t swapped = simplex->basics.items[place];
    simplex->basics.items[place] = simplex->others[position];
    simplex->others[position] = swapped;
    *leaving = (Quantity){leaving->low, leaving->high, bound, position, false};
    entering->place = place;
    entering->is_basic = true;
    simplex->pivots++;
    simplex->work += 4 * (simplex->width + simplex->basics.count);
}

void simplex_eliminate(Simplex *simplex, uint32_t column) {
    const Quantity *own = &simplex->quantities.items[column];
    uint32_t place = (uint32_t)simplex->basics.count - 1;
    if (!own->is_basic && fabs(line_of(simplex, place)[own->place]) > LEAST_PIVOT) pivot(simplex, place, own->place);
}

SimplexOutcome simplex_solve(Simplex *simplex, unsigned pivots) {
    settle_others(simplex);
    for (;;) {
        uint32_t place = leaving_line(simplex);
        if (place == simplex->basics.count) return SIMPLEX_OPTIMAL;
        if (!pivots--) return SIMPLEX_UNFINISHED;
        bool must_rise = excess_of(&simplex->quantities.items[simplex->basics.items[place]]) < 0;
        uint32_t position = entering_position(simplex, line_of(simplex, place), must_rise);
        if (position == simplex->width) {
            simplex->failed = place;
            return SIMPLEX_INFEASIBLE;
        }
        pivot(simplex, place, position);
    }
}

double simplex_multiplier(const Simplex *simplex, SimplexOutcome outcome, uint32_t row) {
    const Quantity *own = &simplex->quantities.items[simplex->width + row];
    if (outcome != SIMPLEX_INFEASIBLE) return own->is_basic ? 0 : -simplex->costs[own->place];
    double sign = excess_of(&simplex->quantities.items[simplex->basics.items[simplex->failed]]) > 0 ? 1 : -1;
    if (own->is_basic) return own->place == simplex->failed ? sign : 0;
    return -sign * line_of(simplex, simplex->failed)[own->place];
}
