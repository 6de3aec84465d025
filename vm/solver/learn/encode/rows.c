/* Chooses the rows of the linear relaxation. The sums come first and decide its columns; then whatever else can be
 * said linearly about those, while there is room. */
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/encode/structure.h"

enum { LONG_SUM = 4, ENTRY_LIMIT = 100000 };

typedef struct Chooser {
    Builder *builder;
    const Engine *engine;
    Rows rows;
    uint32_t *columns; /* for each variable, its column plus one */
    Table index;       /* of the rows, by their entries up to the sign */
    size_t equations;
    /* The row being written, and what its fixed variables and all of it come to. */
    uint32_t first;
    Wide fixed, magnitude;
    Range range;
    bool is_foreign; /* it has a variable without a column */
    bool may_widen;  /* such a variable gets one */
} Chooser;

static bool is_column(const Chooser *chooser, View view) {
    return chooser->columns[view >> 1];
}

static bool is_full(const Chooser *chooser) {
    return chooser->equations * chooser->rows.columns.count > RELAXATION_CELLS || chooser->first > ENTRY_LIMIT;
}

static void put(Chooser *chooser, View view, int64_t factor) {
    Range range = range_scale((Range){view_low(chooser->engine, view), view_high(chooser->engine, view)}, factor);
    chooser->magnitude += range_magnitude(range);
    if (range.low == range.high) {
        chooser->fixed += range.low;
        return;
    }
    if (!is_column(chooser, view) && chooser->may_widen) {
        VECTOR_PUSH(&chooser->rows.columns, view & ~1U);
        chooser->columns[view >> 1] = (uint32_t)chooser->rows.columns.count;
    }
    chooser->is_foreign |= !is_column(chooser, view);
    chooser->range = (Range){chooser->range.low + range.low, chooser->range.high + range.high};
    VECTOR_PUSH(&chooser->rows.entries, (Entry){chooser->columns[view >> 1] - 1, view_signed(view, factor)});
}

/* Puts `factor` times 1 or 0, for whether a literal holds. Only a variable of two values has such a form. */
static void put_literal(Chooser *chooser, Literal literal, int64_t factor) {
    const Engine *engine = chooser->engine;
    View view = literal_view(literal);
    if (is_true(engine, literal) || is_false(engine, literal)) {
        chooser->fixed += is_true(engine, literal) * factor;
        return;
    }
    chooser->is_foreign |= view_high(engine, view) - view_low(engine, view) != 1;
    chooser->fixed -= (Wide)factor * view_low(engine, view);
    put(chooser, view, factor);
}

static bool has_entries(const Chooser *chooser, const Row *row, const Entry *entries, uint32_t count) {
    const Entry *own = chooser->rows.entries.items + row->first;
    for (uint32_t i = 0; i < count && row->count == count; i++)
        if (own[i].column != entries[i].column || own[i].factor != entries[i].factor) return false;
    return row->count == count;
}

/* An equation arrives as two sums, which become one row. */
static bool add_or_merge(Chooser *chooser, Range range) {
    Entry *entries = chooser->rows.entries.items + chooser->first;
    uint32_t count = (uint32_t)chooser->rows.entries.count - chooser->first;
    int64_t sign = entries[0].factor < 0 ? -1 : 1;
    uint64_t hash = 0;
    range = range_scale(range, sign);
    for (uint32_t i = 0; i < count; i++)
        hash = hash_mix(hash_mix(hash, entries[i].column), (uint64_t)(entries[i].factor *= sign));
    uint32_t at = table_find(&chooser->index, hash);
    if (at != TABLE_NONE && has_entries(chooser, &chooser->rows.rows.items[at], entries, count)) {
        Row *row = &chooser->rows.rows.items[at];
        range = range_meet(range, (Range){row->low, row->high});
        chooser->equations += range.low == range.high && row->low != row->high;
        if (range.low <= range.high) *row = (Row){row->first, count, (int64_t)range.low, (int64_t)range.high};
        return false;
    }
    table_push(&chooser->index, hash);
    chooser->equations += range.low == range.high;
    VECTOR_PUSH(&chooser->rows.rows, (Row){chooser->first, count, (int64_t)range.low, (int64_t)range.high});
    return true;
}

/* Ends a row, whose parts come to between `low` and `high`. */
static void finish(Chooser *chooser, Wide low, Wide high) {
    Range range = range_meet(chooser->range, (Range){low - chooser->fixed, high - chooser->fixed});
    bool is_useful = !chooser->is_foreign && chooser->rows.entries.count > chooser->first + 1 &&
                     range.low <= range.high && !range_covers(range, chooser->range) &&
                     chooser->magnitude < (Wide)1 << 50 && !is_full(chooser);
    if (!is_useful || !add_or_merge(chooser, range)) chooser->rows.entries.count = chooser->first;
    chooser->first = (uint32_t)chooser->rows.entries.count;
    chooser->fixed = chooser->magnitude = 0;
    chooser->range = (Range){0, 0};
    chooser->is_foreign = false;
}

/* A condition that does not hold makes room for all that the sum can come to. */
static void put_sum(Chooser *chooser, const Sum *sum) {
    for (uint32_t i = 0; i < sum->count; i++) put(chooser, sum->addends[i].view, sum->addends[i].factor);
    Wide excess = wide_max(0, chooser->fixed + chooser->range.high - sum->limit);
    put_literal(chooser, sum->condition, (int64_t)excess);
    finish(chooser, -WIDE_INFINITY, sum->limit + excess);
}

static bool is_seed(const Engine *engine, const Sum *sum) {
    return sum && is_true(engine, sum->condition) &&
           (sum->count > 2 || sum->addends[0].factor != sum->addends[1].factor);
}

static void put_table(Chooser *chooser, const Tabulated *table) {
    const Variable *operand = &chooser->engine->variables[table->operands[0] >> 1];
    for (uint32_t i = 0; i < operand->value_count; i++) put(chooser, 2 * (operand->first_value + i), table->entries[i]);
    put(chooser, table->result, -1);
    finish(chooser, 0, 0);
}

/* A variable takes one value, and is the sum of its values times their booleans. */
static void put_values(Chooser *chooser, uint32_t owner) {
    const Variable *variable = &chooser->engine->variables[owner];
    bool is_complete = true;
    for (uint32_t i = 0; i < variable->value_count; i++) {
        View boolean = 2 * (variable->first_value + i);
        if (is_column(chooser, boolean) || view_is_fixed(chooser->engine, boolean))
            put(chooser, boolean, 1);
        else
            is_complete = false;
    }
    finish(chooser, is_complete, 1);
    if (!is_complete || !is_column(chooser, 2 * owner)) return;
    for (uint32_t i = 0; i < variable->value_count; i++) put(chooser, 2 * (variable->first_value + i), i);
    put(chooser, 2 * owner, -1);
    finish(chooser, -variable->origin, -variable->origin);
}

/* Each value is taken at most once, so the total is at least that of the least values and at most that of the greatest.
 */
static void put_group(Chooser *chooser, const Affine *affines, uint32_t count) {
    const Engine *engine = chooser->engine;
    Range range = {VALUE_LIMIT, -VALUE_LIMIT};
    for (uint32_t i = 0; i < count; i++) {
        range = range_join(range, (Range){affine_low(engine, affines[i]), affine_high(engine, affines[i])});
        put(chooser, affines[i].view, 1);
        chooser->fixed += affines[i].offset;
    }
    Wide steps = (Wide)count * (count - 1) / 2;
    finish(chooser, range.low * count + steps, range.high * count - steps);
    for (int64_t value = (int64_t)range.low; value <= range.high && range.high - range.low < VALUES_LIMIT; value++) {
        for (uint32_t i = 0; i < count; i++) {
            Literal literal =
                has_values(engine, affines[i].view) ? value_literal(engine, affines[i], value) : LITERAL_FALSE;
            if (is_column(chooser, literal_view(literal))) put_literal(chooser, literal, 1);
        }
        finish(chooser, 0, 1);
    }
}

static void put_clauses(Chooser *chooser) {
    const Engine *engine = chooser->engine;
    for (size_t place = 1; 2 * place < engine->clauses.count; place += 1 + (clause_at(engine, place)->count + 1) / 2) {
        const Clause *clause = clause_at(engine, place);
        for (uint32_t i = 0; i < clause->count && !clause->glue; i++) put_literal(chooser, clause->literals[i], 1);
        finish(chooser, 1, WIDE_INFINITY);
    }
    for (View view = 2; view < 2 * engine->variable_count; view++) {
        VECTOR_EACH (watch, &engine->audiences[view].watches) {
            if (watch->clause || !is_column(chooser, view) || literal_view(watch->blocker) < view) continue;
            put_literal(chooser, negation((Literal)view << BOUND_BITS | (uint64_t)watch->bound), 1);
            put_literal(chooser, watch->blocker, 1);
            finish(chooser, 1, WIDE_INFINITY);
        }
    }
}

/* False if there is no long sum, or no room. */
static bool choose_columns(Chooser *chooser) {
    const Engine *engine = chooser->engine;
    bool has_long_sum = false;
    chooser->may_widen = true;
    VECTOR_EACH (propagator, &engine->propagators) {
        const Sum *sum = sum_of(*propagator);
        if (!is_seed(engine, sum)) continue;
        has_long_sum |= sum->count >= LONG_SUM;
        put_sum(chooser, sum);
    }
    VECTOR_EACH (table, &chooser->builder->tables)
        if (!table->operands[1] && is_column(chooser, table->result)) put_table(chooser, table);
    chooser->may_widen = false;
    return has_long_sum && chooser->rows.rows.count && !is_full(chooser);
}

/* Where the cost is a sum over things that are taken or left, fixing how many are taken tightens the relaxation a lot.
 * Returns a variable for that number, or 0. */
static View count_taken(Builder *builder, View objective) {
    const Engine *engine = builder->engine;
    const Memo *cost = NULL;
    VECTOR_EACH (memo, &builder->memos)
        if (memo->kind == MEMO_VARIABLE && memo->result == (objective & ~1U)) cost = memo;
    if (!cost) return 0;
    Linear key = cost->key, count = {(uint32_t)builder->summands.count};
    for (uint32_t i = 0; i < key.count; i++) {
        View view = linear_summand(builder, key, i).view;
        if (engine->audiences[view].owner || view_high(engine, view) - view_low(engine, view) != 1) continue;
        VECTOR_PUSH(&builder->summands, (Summand){view, 1});
        count.count++;
    }
    return count.count >= 2 * LONG_SUM ? linear_affine(builder, count).view & ~1U : 0;
}

void structure_relax(Builder *builder, View objective, Tour tour) {
    Engine *engine = builder->engine;
    View leader = objective ? count_taken(builder, objective) : 0;
    Chooser chooser = {
        builder, engine, {.leader = leader}, .columns = memory_allocate(engine->variable_count * sizeof(uint32_t))};
    if (choose_columns(&chooser)) {
        for (uint32_t owner = 1; owner < engine->variable_count; owner++)
            if (has_values(engine, 2 * owner)) put_values(&chooser, owner);
        VECTOR_EACH (group, &builder->groups) put_group(&chooser, builder->grouped.items + group->first, group->count);
        VECTOR_EACH (propagator, &engine->propagators)
            if (sum_of(*propagator) && !is_seed(engine, sum_of(*propagator))) put_sum(&chooser, sum_of(*propagator));
        if (!tour.count) put_clauses(&chooser);
        Cutter *cutter = tour.count ? tour_cutter(engine, tour, chooser.columns) : NULL;
        relaxation_add(engine, chooser.rows, is_column(&chooser, objective) ? objective : 0, cutter);
    } else {
        rows_free(&chooser.rows);
    }
    table_free(&chooser.index);
    free(chooser.columns);
}
