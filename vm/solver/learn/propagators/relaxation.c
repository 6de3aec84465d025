#include "vm/solver/learn/propagators/relaxation.h"

#include <math.h>
#include <string.h>

#include "vm/solver/learn/propagators/simplex.h"

enum { PIVOTS_PER_RUN = 100, ROOT_PIVOTS = 1000, REFRESH_PIVOTS = 5000, CUT_ROUNDS = 30 };

/* How many of the simplex's steps take as long as one of the engine's. */
enum { STEPS_PER_WORK = 16 };

static const double WHOLE = 1e-4, PERTURBATION = 1e-7;

/* What the simplex knows of a row. */
typedef struct Scale {
    uint32_t row;
    double divisor;   /* its greatest factor */
    double magnitude; /* above its bounds, and the sum of its entries' magnitudes */
    double multiplier;
} Scale;

typedef struct Relaxation {
    Propagator propagator;
    Rows rows;
    View objective;
    int64_t
        floor; /* of the objective. With its present bound, the simplex would often have no reason to prefer anything */
    uint32_t objective_column;
    Cutter *cutter;
    Simplex simplex;
    VECTOR(Scale) scales;
    double *reals;    /* one for each column */
    int64_t *factors; /* of the weighted sum, for each column */
} Relaxation;

void rows_free(Rows *rows) {
    VECTOR_FREE(&rows->columns);
    VECTOR_FREE(&rows->entries);
    VECTOR_FREE(&rows->rows);
}

/* An equation with a wide variable mostly defines that, and then the simplex need not find it out step by step. */
static void load_row(const Engine *engine, Relaxation *relaxation, uint32_t number) {
    Rows *rows = &relaxation->rows;
    Row row = rows->rows.items[number];
    const Entry *entries = rows->entries.items + row.first;
    Scale scale = {number, 1, fmax(fabs((double)row.low), fabs((double)row.high))};
    uint32_t widest = 0;
    int64_t widest_span = 1;
    memset(relaxation->reals, 0, rows->columns.count * sizeof(double));
    for (const Entry *entry = entries; entry < entries + row.count; entry++) {
        const Literal *bounds = &engine->root_lows[rows->columns.items[entry->column]];
        int64_t low = literal_bound(bounds[0]), high = -literal_bound(bounds[1]);
        double size = fabs((double)entry->factor);
        scale.divisor = fmax(scale.divisor, size);
        scale.magnitude += size * (double)(llabs(low) + llabs(high) + 1);
        int64_t span = relaxation->objective && entry->column == relaxation->objective_column ? INT64_MAX : high - low;
        if (span > widest_span && !relaxation->simplex.quantities.items[entry->column].is_basic)
            widest = entry->column, widest_span = span;
    }
    for (const Entry *entry = entries; entry < entries + row.count; entry++)
        relaxation->reals[entry->column] += (double)entry->factor / scale.divisor;
    simplex_add_row(&relaxation->simplex, relaxation->reals, (double)row.low / scale.divisor,
                    (double)row.high / scale.divisor);
    if (row.low == row.high && widest_span > 1) simplex_eliminate(&relaxation->simplex, widest);
    VECTOR_PUSH(&relaxation->scales, scale);
    rows->rows.items[number].is_loaded = true;
}

static bool is_broken(const Relaxation *relaxation, const Row *row) {
    double total = 0;
    for (const Entry *entry = relaxation->rows.entries.items + row->first;
         entry < relaxation->rows.entries.items + row->first + row->count; entry++)
        total += (double)entry->factor * relaxation->simplex.quantities.items[entry->column].value;
    return total > (double)row->high + WHOLE || total < (double)row->low - WHOLE;
}

static bool has_room(const Relaxation *relaxation) {
    return relaxation->scales.count * relaxation->rows.columns.count < 2 * RELAXATION_CELLS;
}

/* Most inequalities never bind, so each joins the simplex only once that has broken it. */
static bool load_broken_rows(const Engine *engine, Relaxation *relaxation) {
    size_t before = relaxation->scales.count;
    for (uint32_t i = 0; i < relaxation->rows.rows.count && has_room(relaxation); i++) {
        const Row *row = &relaxation->rows.rows.items[i];
        if (row->is_loaded) continue;
        relaxation->simplex.work += 2 * row->count;
        if (is_broken(relaxation, row)) load_row(engine, relaxation, i);
    }
    return relaxation->scales.count > before;
}

/* Rounding errors pile up in a tableau. Tiny unequal costs keep the simplex from stalling on ties. */
static void start_afresh(const Engine *engine, Relaxation *relaxation) {
    uint32_t count = (uint32_t)relaxation->rows.columns.count;
    for (uint32_t i = 0; i < count; i++) {
        View view = relaxation->rows.columns.items[i];
        relaxation->reals[i] = view == (relaxation->objective & ~1U)
                                   ? (double)view_signed(relaxation->objective, 1)
                                   : PERTURBATION * (1 + (double)(i * 2654435761U >> 22) / 1024);
    }
    simplex_free(&relaxation->simplex);
    simplex_create(&relaxation->simplex, relaxation->reals, count);
    relaxation->scales.count = 0;
    for (uint32_t i = 0; i < relaxation->rows.rows.count; i++) {
        Row *row = &relaxation->rows.rows.items[i];
        row->is_loaded = false;
        if (row->low == row->high) load_row(engine, relaxation, i);
    }
}

/* Forms the sum of the rows with whole multipliers. Returns its limit. */
static int64_t combine_rows(Relaxation *relaxation, SimplexOutcome outcome) {
    const Rows *rows = &relaxation->rows;
    double total = 1, greatest = 0;
    for (uint32_t i = 0; i < relaxation->scales.count; i++) {
        Scale *scale = &relaxation->scales.items[i];
        scale->multiplier = simplex_multiplier(&relaxation->simplex, outcome, i) / scale->divisor;
        if (!isfinite(scale->multiplier)) scale->multiplier = 0;
        total += fabs(scale->multiplier) * scale->magnitude;
        if (fabs(scale->multiplier) > greatest) greatest = fabs(scale->multiplier);
    }
    double stretch = greatest > 0 ? fmin(0x1p58 / total, 0x1p24 / greatest) : 0;
    int64_t limit = 0;
    memset(relaxation->factors, 0, rows->columns.count * sizeof(int64_t));
    for (uint32_t i = 0; i < relaxation->scales.count; i++) {
        double real = relaxation->scales.items[i].multiplier * stretch;
        int64_t multiplier = (int64_t)(real + (real < 0 ? -0.5 : 0.5));
        if (!multiplier) continue;
        Row row = rows->rows.items[relaxation->scales.items[i].row];
        limit += multiplier * (multiplier > 0 ? row.high : row.low);
        for (const Entry *entry = rows->entries.items + row.first; entry < rows->entries.items + row.first + row.count;
             entry++)
            relaxation->factors[entry->column] += multiplier * entry->factor;
        relaxation->simplex.work += row.count;
    }
    return limit;
}

static View view_in_sum(const Relaxation *relaxation, size_t column) {
    return relaxation->rows.columns.items[column] | (relaxation->factors[column] < 0);
}

/* The bounds that the sum rests on, without some that together make up no more than `excess`. */
static Reason cite_bounds(Engine *engine, Relaxation *relaxation, int64_t excess) {
    size_t first = engine->stored.count, count = relaxation->rows.columns.count;
    for (int is_last = 0; is_last < 2; is_last++) {
        for (size_t i = 0; i < count; i++) {
            View view = view_in_sum(relaxation, i);
            int64_t rise = (int64_t)(engine->lows[view] - engine->root_lows[view]) * llabs(relaxation->factors[i]);
            if (rise && rise <= (is_last ? excess : excess / 8)) {
                excess -= rise;
                relaxation->factors[i] = 0;
            } else if (rise && is_last) {
                because(engine, engine->lows[view]);
            }
        }
    }
    return reason_since(engine, first);
}

static bool propagate_sum(Engine *engine, Relaxation *relaxation, int64_t slack) {
    size_t count = relaxation->rows.columns.count;
    for (size_t i = 0; i < count; i++)
        slack -= llabs(relaxation->factors[i]) * view_low(engine, view_in_sum(relaxation, i));
    if (slack < 0) return engine_assign(engine, LITERAL_FALSE, cite_bounds(engine, relaxation, -slack - 1));
    Reason reason = 0;
    for (size_t i = 0; i < count; i++) {
        View view = view_in_sum(relaxation, i);
        int64_t factor = llabs(relaxation->factors[i]), low = view_low(engine, view);
        bool is_objective = (view ^ 1) == relaxation->objective;
        if (factor * (view_high(engine, view) - low) <= slack || (is_objective && engine_level(engine))) continue;
        if (!reason) reason = cite_bounds(engine, relaxation, 0);
        engine_assign(engine, at_most(view, low + slack / factor), reason);
    }
    return true;
}

/* Suggests the nearer side of the narrow column that is furthest from whole. If all are whole, it suggests their
 * values, and first those that rule out the most. */
static void advise(Engine *engine, Relaxation *relaxation) {
    Simplex *simplex = &relaxation->simplex;
    double best = -1;
    for (uint32_t i = 0; i < simplex->width; i++) {
        const Quantity *column = &simplex->quantities.items[i];
        View view = relaxation->rows.columns.items[i];
        double span = column->high - column->low, above = column->value - column->low;
        if (span == 0 || view == (relaxation->objective & ~1U) || !(above > -WHOLE && above < span + WHOLE)) continue;
        int64_t nearest = (int64_t)column->low + (int64_t)(above + 0.5);
        double gap = column->value - (double)nearest;
        bool is_whole = fabs(gap) < WHOLE, is_lower = is_whole ? above < 0.5 : gap > 0;
        double score = is_whole                          ? !is_lower * WHOLE * WHOLE / span
                       : view == relaxation->rows.leader ? 1
                                                         : fabs(gap) / span;
        engine->phases[view >> 1] = nearest;
        if (score <= best) continue;
        best = score;
        engine->advice = is_lower ? at_most(view, nearest) : at_least(view, nearest);
    }
}

static bool find_cuts(const Engine *engine, Relaxation *relaxation) {
    if (load_broken_rows(engine, relaxation)) return true;
    if (!relaxation->cutter || !has_room(relaxation)) return false;
    for (size_t i = 0; i < relaxation->rows.columns.count; i++)
        relaxation->reals[i] = relaxation->simplex.quantities.items[i].value;
    relaxation->cutter->cut(relaxation->cutter, relaxation->reals, &relaxation->rows);
    relaxation->simplex.work += 32 * relaxation->rows.columns.count;
    return load_broken_rows(engine, relaxation);
}

static void lower_floor(Relaxation *relaxation) {
    Quantity *objective = &relaxation->simplex.quantities.items[relaxation->objective_column];
    *(relaxation->objective & 1 ? &objective->high : &objective->low) =
        (double)view_signed(relaxation->objective, relaxation->floor);
}

static bool run_relaxation(Engine *engine, Propagator *propagator) {
    Relaxation *relaxation = (Relaxation *)propagator;
    Simplex *simplex = &relaxation->simplex;
    if (simplex->pivots > REFRESH_PIVOTS) start_afresh(engine, relaxation);
    for (size_t i = 0; i < relaxation->rows.columns.count; i++) {
        simplex->quantities.items[i].low = (double)view_low(engine, relaxation->rows.columns.items[i]);
        simplex->quantities.items[i].high = (double)view_high(engine, relaxation->rows.columns.items[i]);
    }
    if (relaxation->objective) lower_floor(relaxation);
    SimplexOutcome outcome;
    unsigned rounds = 0;
    do outcome = simplex_solve(simplex, engine_level(engine) ? PIVOTS_PER_RUN : ROOT_PIVOTS);
    while (outcome == SIMPLEX_OPTIMAL && rounds++ < CUT_ROUNDS && find_cuts(engine, relaxation));
    engine->advice = 0;
    if (outcome == SIMPLEX_OPTIMAL && engine->is_advised) advise(engine, relaxation);
    int64_t limit = combine_rows(relaxation, outcome);
    engine->work += (simplex->work + 8 * simplex->width + 4 * simplex->basics.count) / STEPS_PER_WORK;
    simplex->work = 0;
    return propagate_sum(engine, relaxation, limit);
}

static void release_relaxation(Propagator *propagator) {
    Relaxation *relaxation = (Relaxation *)propagator;
    rows_free(&relaxation->rows);
    simplex_free(&relaxation->simplex);
    VECTOR_FREE(&relaxation->scales);
    free(relaxation->cutter);
    free(relaxation->reals);
    free(relaxation->factors);
}

void relaxation_add(Engine *engine, Rows rows, View objective, Cutter *cutter) {
    static const PropagatorKind KIND = {run_relaxation, NULL, release_relaxation, PRIORITY_LAST};
    Relaxation *relaxation = engine_propagator(engine, &KIND, sizeof *relaxation);
    relaxation->rows = rows;
    relaxation->objective = objective;
    relaxation->floor = view_low(engine, objective) - (view_high(engine, objective) - view_low(engine, objective));
    while (objective && rows.columns.items[relaxation->objective_column] != (objective & ~1U))
        relaxation->objective_column++;
    relaxation->cutter = cutter;
    relaxation->reals = memory_allocate(rows.columns.count * sizeof(double));
    relaxation->factors = memory_allocate(rows.columns.count * sizeof(int64_t));
    start_afresh(engine, relaxation);
    VECTOR_EACH (view, &rows.columns) engine_subscribe_bounds(engine, *view, &relaxation->propagator);
    engine->adviser = &relaxation->propagator;
    engine_wake(engine, &relaxation->propagator);
}
