/* What an all-different means for the constraints around it. */
#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/propagate.h"
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/encode/structure.h"

enum { PATH_WORK = 1 << 20, GAP_LIMIT = 256 };

/* A member of a group that is `to - from`. */
typedef struct Gap {
    View from, to, view;
    uint32_t steps; /* the most gaps that lead from the present start to its end, with itself the last */
} Gap;

typedef VECTOR(Gap) Gaps;

typedef struct Grouping {
    Builder *builder;
    Engine *engine;
    Table members; /* by variable: the places in Builder.grouped, from `first` on */
    uint32_t first;
    uint32_t *groups; /* for each entry of `members` */
    Table reached;    /* a search for paths: the views, and how far above its start each must be */
    VECTOR(int64_t) distances;
    uint64_t work;
    Table differences; /* by variable: the members that are one */
    Gaps definitions;
} Grouping;

static Affine member_at(const Grouping *grouping, uint32_t entry) {
    return grouping->builder->grouped.items[grouping->first + entry];
}

/* The entries of a table in which two members of a group would be equal get a value that its result cannot have. */
static void strike_diagonal(Engine *engine, const Tabulated *table, Affine one, Affine other) {
    const Variable *rows = &engine->variables[one.view >> 1], *columns = &engine->variables[other.view >> 1];
    for (uint32_t row = 0; row < rows->value_count; row++) {
        int64_t value = view_signed(one.view, rows->origin + row) + one.offset;
        uint64_t column = (uint64_t)(view_signed(other.view, value - other.offset) - columns->origin);
        if (column < columns->value_count)
            table->entries[(size_t)row * columns->value_count + column] = view_low(engine, table->result) - 1;
    }
    VECTOR_EACH (listener, &rows->listeners) engine_wake(engine, *listener);
}

static void strike_diagonals(const Grouping *grouping) {
    const Table *members = &grouping->members;
    VECTOR_EACH (table, &grouping->builder->tables) {
        if (!table->operands[1]) continue;
        for (uint32_t i = table_find(members, table->operands[0] >> 1); i != TABLE_NONE; i = table_next(members, i))
            for (uint32_t j = table_find(members, table->operands[1] >> 1); j != TABLE_NONE; j = table_next(members, j))
                if (grouping->groups[i] == grouping->groups[j])
                    strike_diagonal(grouping->engine, table, member_at(grouping, i), member_at(grouping, j));
    }
}

/* Follows the unconditional edges breadth first. A path that it finds need not be the longest to be a bound. */
static bool find_distance(Grouping *grouping, View from, View to, int64_t *distance) {
    table_truncate(&grouping->reached, 0);
    grouping->distances.count = 0;
    table_push(&grouping->reached, from);
    VECTOR_PUSH(&grouping->distances, 0);
    for (uint32_t i = 0; i < grouping->reached.count && grouping->work < PATH_WORK; i++) {
        VECTOR_EACH (edge, &grouping->engine->audiences[grouping->reached.entries[i].key].edges) {
            grouping->work++;
            *distance = grouping->distances.items[i] + edge->offset;
            if (edge->condition != LITERAL_TRUE || llabs(*distance) > VALUE_LIMIT) continue;
            if (edge->target == to) return true;
            if (table_find(&grouping->reached, edge->target) != TABLE_NONE) continue;
            table_push(&grouping->reached, edge->target);
            VECTOR_PUSH(&grouping->distances, *distance);
        }
    }
    return false;
}

/* Bounds alone never show that y - x is positive because x < y. */
static void bound_differences(Grouping *grouping) {
    Engine *engine = grouping->engine;
    VECTOR_EACH (memo, &grouping->builder->memos) {
        if (memo->kind != MEMO_VARIABLE || memo->key.count != 2) continue;
        View view = (View)memo->result;
        Summand one = linear_summand(grouping->builder, memo->key, 0),
                other = linear_summand(grouping->builder, memo->key, 1);
        if (one.factor != 1 || llabs(other.factor) != 1 || table_find(&grouping->members, view >> 1) == TABLE_NONE)
            continue;
        View subtrahend = other.view | (other.factor > 0);
        table_push(&grouping->differences, view >> 1);
        VECTOR_PUSH(&grouping->definitions, (Gap){subtrahend, one.view, view});
        int64_t distance;
        if (find_distance(grouping, subtrahend, one.view, &distance)) engine_assert(engine, at_least(view, distance));
        if (find_distance(grouping, one.view, subtrahend, &distance)) engine_assert(engine, at_most(view, -distance));
        if (has_values(engine, view) && has_values(engine, one.view) && has_values(engine, other.view))
            shift_add(engine, (View[]){view, subtrahend, one.view ^ 1});
    }
}

static void list_gaps(const Grouping *grouping, uint32_t group, Gaps *gaps) {
    const Builder *builder = grouping->builder;
    gaps->count = 0;
    for (uint32_t i = 0; i < builder->groups.items[group].count; i++) {
        Affine member = builder->grouped.items[builder->groups.items[group].first + i];
        if (member.offset || view_low(grouping->engine, member.view) < 1) continue;
        Gap gap = {0, member.view, member.view};
        uint32_t place = table_find(&grouping->differences, member.view >> 1);
        if (place != TABLE_NONE) {
            Gap difference = grouping->definitions.items[place];
            gap = member.view & 1 ? (Gap){difference.to, difference.from, member.view} : difference;
        }
        VECTOR_PUSH(gaps, gap);
    }
}

/* A span that k different gaps make up is at least 1 + 2 + ... + k long. */
static void bound_spans(Grouping *grouping, Gaps *gaps) {
    Engine *engine = grouping->engine;
    for (size_t start = 0; start < gaps->count && gaps->count <= GAP_LIMIT; start++) {
        View from = gaps->items[start].from;
        size_t earlier = 0;
        while (gaps->items[earlier].from != from) earlier++;
        if (earlier < start) continue;
        VECTOR_EACH (gap, gaps) gap->steps = gap->from == from;
        for (bool is_growing = true; is_growing && grouping->work < PATH_WORK;) {
            is_growing = false;
            grouping->work += gaps->count * gaps->count / 16;
            VECTOR_EACH (gap, gaps)
                VECTOR_EACH (next, gaps)
                    if (gap->steps && gap->to == next->from && next->steps <= gap->steps && gap->steps < gaps->count)
                        next->steps = gap->steps + 1, is_growing = true;
        }
        VECTOR_EACH (span, gaps)
            VECTOR_EACH (last, gaps)
                if (span->from == from && last->to == span->to)
                    engine_assert(engine, at_least(span->view, (int64_t)last->steps * (last->steps + 1) / 2));
    }
}

/* Where there are only as many values as variables, each value is taken. */
static void require_each_taken(Engine *engine, const Affine *affines, size_t count) {
    Range range = {VALUE_LIMIT, -VALUE_LIMIT};
    for (size_t i = 0; i < count; i++) {
        if (!has_values(engine, affines[i].view)) return;
        range = range_join(range, (Range){affine_low(engine, affines[i]), affine_high(engine, affines[i])});
    }
    if (range.high - range.low > 2 * (Wide)count) return;
    Literals takers = {0};
    VECTOR(size_t) ends = {0};
    for (int64_t value = (int64_t)range.low; value <= range.high && ends.count <= count; value++) {
        size_t before = takers.count;
        for (size_t i = 0; i < count; i++)
            if (affine_allows(engine, affines[i], value))
                VECTOR_PUSH(&takers, value_literal(engine, affines[i], value));
        if (takers.count > before) VECTOR_PUSH(&ends, takers.count);
    }
    if (ends.count < count) engine_assert(engine, LITERAL_FALSE);
    for (size_t i = 0, first = 0; ends.count == count && i < count; first = ends.items[i++])
        clause_add(engine, takers.items + first, ends.items[i] - first);
    VECTOR_FREE(&takers);
    VECTOR_FREE(&ends);
}

void structure_use_groups(Builder *builder, size_t first) {
    if (first == builder->groups.count || !engine_propagate(builder->engine)) return;
    Grouping grouping = {builder, builder->engine, .first = builder->groups.items[first].first};
    grouping.groups = memory_allocate(builder->grouped.count * sizeof(uint32_t));
    for (size_t i = grouping.first; i < builder->grouped.count; i++)
        table_push(&grouping.members, builder->grouped.items[i].view >> 1);
    for (size_t i = first; i < builder->groups.count; i++)
        for (uint32_t j = 0; j < builder->groups.items[i].count; j++)
            grouping.groups[builder->groups.items[i].first - grouping.first + j] = (uint32_t)i;
    strike_diagonals(&grouping);
    bound_differences(&grouping);
    Gaps gaps = {0};
    for (size_t i = first; i < builder->groups.count && grouping.differences.count && engine_propagate(builder->engine);
         i++) {
        list_gaps(&grouping, (uint32_t)i, &gaps);
        bound_spans(&grouping, &gaps);
    }
    VECTOR_FREE(&gaps);
    VECTOR_FREE(&grouping.definitions);
    table_free(&grouping.differences);
    for (size_t i = first; i < builder->groups.count && engine_propagate(builder->engine); i++)
        require_each_taken(builder->engine, builder->grouped.items + builder->groups.items[i].first,
                           builder->groups.items[i].count);
    table_free(&grouping.members);
    table_free(&grouping.reached);
    VECTOR_FREE(&grouping.distances);
    free(grouping.groups);
}
