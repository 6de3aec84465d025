/* A function of one or two small variables, given as a table. It removes every value that no entry supports. */
#include <string.h>

#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/propagators/function.h"

/* With more entries than this still possible, it waits for its operands to shrink. */
enum { SCAN_LIMIT = VALUES_LIMIT };

/* The details of its reasons. */
enum { LOST_ROW, LOST_COLUMN, LOST_RESULT, MOVED_RESULT };

typedef struct Axis {
    View view;
    uint32_t count, open_count;
    uint32_t *open;
    bool *is_marked;
    /* While explaining. */
    uint32_t fixed; /* the place that it had then, or `count` */
    bool is_cited;
} Axis;

typedef struct Lookup {
    Propagator propagator;
    Axis axes[2];
    View result;
    int64_t *entries;
} Lookup;

static Literal place_literal(const Engine *engine, const Axis *axis, uint32_t place) {
    return axis->view ? at_least(2 * (engine->variables[axis->view >> 1].first_value + place), 1) : LITERAL_TRUE;
}

static void list_open(const Engine *engine, Axis *axis) {
    int64_t origin = engine->variables[axis->view >> 1].origin;
    uint32_t last = (uint32_t)(view_high(engine, axis->view) - origin), count = 0;
    for (uint32_t place = (uint32_t)(view_low(engine, axis->view) - origin); place <= last; place++) {
        axis->open[count] = place;
        axis->is_marked[place] = false;
        count += !is_false(engine, place_literal(engine, axis, place));
    }
    axis->open_count = count;
}

static bool drop_unmarked(Engine *engine, const Lookup *table, uint32_t side) {
    const Axis *axis = &table->axes[side];
    for (uint32_t i = 0; i < axis->open_count; i++)
        if (!axis->is_marked[axis->open[i]] && !engine_set(engine, negation(place_literal(engine, axis, axis->open[i])),
                                                           reason_of_propagator(&table->propagator, side)))
            return false;
    return true;
}

static bool narrow_result(Engine *engine, const Lookup *table, int64_t low, int64_t high, const uint64_t *reached) {
    Reason moved = reason_of_propagator(&table->propagator, MOVED_RESULT);
    View result = table->result;
    if (!engine_set(engine, at_least(result, low), moved) || !engine_set(engine, at_most(result, high), moved))
        return false;
    for (int64_t value = low + 1; has_values(engine, result) && value < high; value++) {
        uint64_t place = (uint64_t)(value - engine->variables[result >> 1].origin);
        if (reached[place / 64] >> place % 64 & 1) continue;
        Literal gone = negation(value_literal(engine, (Affine){result}, value));
        if (!engine_set(engine, gone, reason_of_propagator(&table->propagator, LOST_RESULT))) return false;
    }
    return true;
}

static bool run_table(Engine *engine, Propagator *propagator) {
    Lookup *table = (Lookup *)propagator;
    Axis *rows = &table->axes[0], *columns = &table->axes[1];
    if (view_size(engine, rows->view) * view_size(engine, columns->view) > SCAN_LIMIT) return true;
    list_open(engine, rows);
    list_open(engine, columns);
    engine->work += rows->open_count * columns->open_count / 8;
    const Variable *result = &engine->variables[table->result >> 1];
    int64_t least = view_low(engine, table->result), greatest = view_high(engine, table->result);
    int64_t low = greatest, high = least;
    uint64_t reached[VALUES_LIMIT / 64];
    memset(reached, 0, (result->value_count + 63) / 64 * sizeof *reached);
    for (const uint32_t *row = rows->open; row < rows->open + rows->open_count; row++) {
        const int64_t *entries = table->entries + (size_t)*row * columns->count;
        for (const uint32_t *column = columns->open; column < columns->open + columns->open_count; column++) {
            int64_t value = entries[*column];
            if (value < least || value > greatest) continue;
            if (result->value_count) {
                uint32_t place = (uint32_t)(value - result->origin);
                if (is_false(engine, at_least(2 * (result->first_value + place), 1))) continue;
                reached[place / 64] |= UINT64_C(1) << place % 64;
            }
            rows->is_marked[*row] = columns->is_marked[*column] = true;
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
    }
    return drop_unmarked(engine, table, LOST_ROW) && drop_unmarked(engine, table, LOST_COLUMN) &&
           narrow_result(engine, table, low, high, reached);
}

typedef struct Explanation {
    Engine *engine;
    uint32_t position;
    Literals *out;
    Literal bounds[2]; /* of the result, as far as they are needed; or 0 */
} Explanation;

static void prepare_axis(const Explanation *explanation, Axis *axis) {
    const Engine *engine = explanation->engine;
    uint32_t place = (uint32_t)(view_low(engine, axis->view) - engine->variables[axis->view >> 1].origin);
    axis->fixed = was_true(engine, place_literal(engine, axis, place), explanation->position) ? place : axis->count;
    axis->is_cited = false;
    for (place = 0; place < axis->count; place++)
        axis->is_marked[place] = is_true_at_root(engine, negation(place_literal(engine, axis, place)));
}

static bool is_ruled_out(const Axis *axis, uint32_t place) {
    return axis->is_marked[place] || (axis->is_cited && place != axis->fixed);
}

static bool cite_fixed(const Explanation *explanation, Axis *axis, uint32_t place) {
    if (axis->fixed == axis->count || axis->fixed == place) return false;
    VECTOR_PUSH(explanation->out, place_literal(explanation->engine, axis, axis->fixed));
    return axis->is_cited = true;
}

static bool cite_lost(const Explanation *explanation, Axis *axis, uint32_t place) {
    Literal gone = negation(place_literal(explanation->engine, axis, place));
    if (!was_true(explanation->engine, gone, explanation->position)) return false;
    VECTOR_PUSH(explanation->out, gone);
    return axis->is_marked[place] = true;
}

static void cite_result(Explanation *explanation, View result, int64_t value) {
    for (uint32_t side = 0; side < 2; side++) {
        Literal beyond = at_least(result ^ side, view_signed(side, value) + 1);
        if (!was_true(explanation->engine, beyond, explanation->position)) continue;
        if (beyond > explanation->bounds[side]) explanation->bounds[side] = beyond;
        return;
    }
    VECTOR_PUSH(explanation->out, negation(value_literal(explanation->engine, (Affine){result}, value)));
}

/* Names, for each entry that would contradict the literal, something that had ruled it out. */
static void explain_table(Engine *engine, Propagator *propagator, uint32_t detail, Literal literal, uint32_t position,
                          Literals *out) {
    Lookup *table = (Lookup *)propagator;
    Axis *rows = &table->axes[0], *columns = &table->axes[1];
    Explanation explanation = {engine, position, out};
    prepare_axis(&explanation, rows);
    prepare_axis(&explanation, columns);
    View view = literal_view(literal);
    const Variable *owner = &engine->variables[engine->audiences[view].owner];
    uint32_t place = (view >> 1) - owner->first_value, first[2] = {0, 0}, end[2] = {rows->count, columns->count};
    if (detail <= LOST_COLUMN) first[detail] = place, end[detail] = place + 1;
    for (uint32_t row = first[0]; row < end[0]; row++) {
        for (uint32_t column = first[1]; column < end[1] && !is_ruled_out(rows, row); column++) {
            int64_t value = table->entries[(size_t)row * columns->count + column];
            if (detail == LOST_RESULT && value != owner->origin + place) continue;
            if (detail == MOVED_RESULT && view_signed(view, value) >= literal_bound(literal)) continue;
            if (!is_ruled_out(columns, column) && !cite_fixed(&explanation, rows, row) &&
                !cite_fixed(&explanation, columns, column) && !cite_lost(&explanation, rows, row) &&
                !cite_lost(&explanation, columns, column))
                cite_result(&explanation, table->result, value);
        }
    }
    for (uint32_t side = 0; side < 2; side++)
        if (explanation.bounds[side]) VECTOR_PUSH(out, explanation.bounds[side]);
}

static void release_table(Propagator *propagator) {
    Lookup *table = (Lookup *)propagator;
    for (Axis *axis = table->axes; axis < table->axes + 2; axis++) {
        free(axis->open);
        free(axis->is_marked);
    }
    free(table->entries);
}

void table_add(Engine *engine, View rows, View columns, int64_t *entries, View result) {
    static const PropagatorKind KIND = {run_table, explain_table, release_table, PRIORITY_DEAR};
    Lookup *table = engine_propagator(engine, &KIND, sizeof *table);
    table->result = result;
    table->entries = entries;
    for (uint32_t side = 0; side < 2; side++) {
        View view = side ? columns : rows;
        uint32_t count = view ? engine->variables[view >> 1].value_count : 1;
        table->axes[side] = (Axis){view, count, 0, memory_allocate(count * sizeof(uint32_t)), memory_allocate(count)};
        values_subscribe(engine, view, &table->propagator);
    }
    values_subscribe(engine, result, &table->propagator);
    engine_wake(engine, &table->propagator);
}
