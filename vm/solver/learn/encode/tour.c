/* A round is mostly written as a permutation, the city at each position, with a table of distances between neighbours.
 * That form has hardly any bounds. The same round as arcs between cities has very good ones. */
#include <string.h>

#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/encode/structure.h"

enum { LEAST_STOPS = 4, STOP_LIMIT = 48, CUTS_PER_ROUND = 8 };

static const double CUT_TOLERANCE = 0.02;

typedef struct Route {
    uint32_t count;                    /* of stops, and of the values that they share out */
    View stops[STOP_LIMIT];            /* in the order of the route, once that is known */
    const Tabulated *legs[STOP_LIMIT]; /* from each stop to the next; the last is NULL unless it is a cycle */
    int64_t values[STOP_LIMIT];
    int64_t costs[STOP_LIMIT][STOP_LIMIT];
    bool has_cost[STOP_LIMIT][STOP_LIMIT];
} Route;

static Literal is_at(const Engine *engine, const Route *route, uint32_t stop, uint32_t city) {
    return value_literal(engine, (Affine){route->stops[stop % route->count]}, route->values[city]);
}

/* Whether the group's open members are plain variables that take each of their values. */
static bool read_permutation(const Builder *builder, Group group, Route *route) {
    const Engine *engine = builder->engine;
    uint32_t cities = 0;
    for (const Affine *each = builder->grouped.items + group.first;
         each < builder->grouped.items + group.first + group.count; each++) {
        if (view_is_fixed(engine, each->view)) continue;
        if (each->offset || each->view & 1 || !has_values(engine, each->view) || route->count == STOP_LIMIT)
            return false;
        route->stops[route->count++] = each->view;
        for (int64_t value = view_low(engine, each->view); value <= view_high(engine, each->view); value++) {
            uint32_t city = 0;
            while (city < cities && route->values[city] != value) city++;
            if (city < cities || !affine_allows(engine, *each, value)) continue;
            if (cities == STOP_LIMIT) return false;
            route->values[cities++] = value;
        }
    }
    return cities == route->count && cities >= LEAST_STOPS;
}

static const Tabulated *table_between(const Builder *builder, View one, View other) {
    VECTOR_EACH (table, &builder->tables)
        if ((table->operands[0] == one && table->operands[1] == other) ||
            (table->operands[0] == other && table->operands[1] == one))
            return table;
    return NULL;
}

static void swap_stops(Route *route, uint32_t one, uint32_t other) {
    View stop = route->stops[one];
    route->stops[one] = route->stops[other];
    route->stops[other] = stop;
}

/* Puts the stops in the order in which tables join them, from an end if there is one. */
static bool find_legs(const Builder *builder, Route *route) {
    for (uint32_t i = 0; i < route->count; i++) {
        uint32_t degree = 0;
        for (uint32_t j = 0; j < route->count; j++)
            degree += table_between(builder, route->stops[i], route->stops[j]) != NULL;
        if (!degree || degree > 2) return false;
        if (degree == 1) swap_stops(route, 0, i);
    }
    for (uint32_t i = 0; i + 1 < route->count; i++) {
        uint32_t next = i + 1;
        while (next < route->count && !(route->legs[i] = table_between(builder, route->stops[i], route->stops[next])))
            next++;
        if (next == route->count) return false;
        swap_stops(route, i + 1, next);
    }
    route->legs[route->count - 1] = table_between(builder, route->stops[route->count - 1], route->stops[0]);
    return true;
}

static int64_t leg_entry(const Engine *engine, const Route *route, uint32_t leg, uint32_t from, uint32_t to) {
    const Tabulated *table = route->legs[leg];
    const Variable *rows = &engine->variables[table->operands[0] >> 1],
                   *columns = &engine->variables[table->operands[1] >> 1];
    bool is_forward = table->operands[0] == route->stops[leg];
    int64_t row = route->values[is_forward ? from : to] - rows->origin;
    return table->entries[row * columns->value_count + route->values[is_forward ? to : from] - columns->origin];
}

/* Whether all legs have the same costs, as far as each can be travelled. */
static bool read_costs(const Engine *engine, Route *route) {
    for (uint32_t leg = 0; leg < route->count && route->legs[leg]; leg++) {
        for (uint32_t arc = 0; arc < route->count * route->count; arc++) {
            uint32_t from = arc / route->count, to = arc % route->count;
            if (from == to || is_false(engine, is_at(engine, route, leg, from)) ||
                is_false(engine, is_at(engine, route, leg + 1, to)))
                continue;
            int64_t cost = leg_entry(engine, route, leg, from, to);
            if (cost < view_low(engine, route->legs[leg]->result) || cost > view_high(engine, route->legs[leg]->result))
                continue;
            if (route->has_cost[from][to] && route->costs[from][to] != cost) return false;
            route->has_cost[from][to] = true;
            route->costs[from][to] = cost;
        }
    }
    return true;
}

static Literal new_arc(Engine *engine, const Route *route, uint32_t from, uint32_t to) {
    if (from == route->count) return to == route->count ? LITERAL_FALSE : is_at(engine, route, 0, to);
    if (to == route->count) return is_at(engine, route, route->count - 1, from);
    if (!route->has_cost[from][to]) return LITERAL_FALSE;
    Literal arc = engine_boolean(engine);
    for (uint32_t leg = 0; leg < route->count && route->legs[leg]; leg++) {
        Literal here = is_at(engine, route, leg, from), there = is_at(engine, route, leg + 1, to);
        CLAUSE_ADD(engine, negation(here), negation(there), arc);
        CLAUSE_ADD(engine, negation(arc), negation(here), there);
        CLAUSE_ADD(engine, negation(arc), here, negation(there));
    }
    return arc;
}

/* A route with two ends becomes a cycle through one more city. */
static Tour state_arcs(Builder *builder, const Route *route) {
    uint32_t count = route->count + !route->legs[route->count - 1];
    Tour tour = {count, memory_allocate((size_t)count * count * sizeof(Literal))};
    for (uint32_t arc = 0; arc < count * count; arc++)
        tour.arcs[arc] = new_arc(builder->engine, route, arc / count, arc % count);
    Linear total = linear_constant(0);
    for (uint32_t city = 0; city < count; city++) {
        Linear leaving = linear_constant(-1), arriving = leaving, cost = linear_constant(0);
        for (uint32_t other = 0; other < count; other++) {
            Linear away = linear_indicator(builder, tour.arcs[city * count + other]);
            leaving = linear_combine(builder, leaving, 1, away, 1);
            arriving =
                linear_combine(builder, arriving, 1, linear_indicator(builder, tour.arcs[other * count + city]), 1);
            if (city < route->count && other < route->count)
                cost = linear_combine(builder, cost, 1, away, route->costs[city][other]);
        }
        imply_equal(builder, LITERAL_TRUE, leaving);
        imply_equal(builder, LITERAL_TRUE, arriving);
        total = linear_combine(builder, total, 1, cost, 1);
        if (city < route->count && route->legs[city])
            total = linear_subtract(builder, total, linear_of_affine(builder, (Affine){route->legs[city]->result}));
    }
    imply_equal(builder, LITERAL_TRUE, total);
    return tour;
}

Tour structure_find_tour(Builder *builder) {
    Tour tour = {0};
    Route *route = memory_allocate(sizeof *route);
    for (size_t i = 0; i < builder->groups.count && builder->tables.count && !tour.count; i++) {
        memset(route, 0, sizeof *route);
        if (read_permutation(builder, builder->groups.items[i], route) && find_legs(builder, route) &&
            read_costs(builder->engine, route))
            tour = state_arcs(builder, route);
    }
    free(route);
    return tour;
}

typedef struct TourCutter {
    Cutter cutter;
    uint32_t count;
    uint32_t columns[STOP_LIMIT + 1][STOP_LIMIT + 1]; /* plus one; 0 for an arc that is fixed */
    bool is_taken[STOP_LIMIT + 1][STOP_LIMIT + 1];    /* of those */
    double weights[STOP_LIMIT + 1][STOP_LIMIT + 1];   /* between sets of cities, in both directions */
} TourCutter;

/* Within some of the cities, a tour has fewer arcs than they are many. */
static void add_cut(const TourCutter *cutter, uint64_t cities, Rows *rows) {
    if (2 * (uint32_t)__builtin_popcountll(cities) > cutter->count) cities ^= (UINT64_C(1) << cutter->count) - 1;
    Row row = {(uint32_t)rows->entries.count, 0, 0, __builtin_popcountll(cities) - 1};
    for (uint32_t from = 0; from < cutter->count; from++) {
        for (uint32_t to = 0; cities >> from & 1 && to < cutter->count; to++) {
            if (!(cities >> to & 1)) continue;
            row.high -= cutter->is_taken[from][to];
            if (cutter->columns[from][to]) VECTOR_PUSH(&rows->entries, (Entry){cutter->columns[from][to] - 1, 1});
        }
    }
    row.count = (uint32_t)rows->entries.count - row.first;
    row.low = row.high < 0 ? row.high : 0;
    VECTOR_PUSH(&rows->rows, row);
}

/* One phase of Stoer and Wagner's minimum cut among the sets that `alive` names. Returns the weight around the last
 * set that it reaches. */
static double order_sets(const TourCutter *cutter, uint64_t alive, uint32_t *last, uint32_t *previous) {
    double pulls[STOP_LIMIT + 1] = {0};
    for (*last = (uint32_t)__builtin_ctzll(alive); (alive ^= UINT64_C(1) << *last);) {
        *previous = *last;
        *last = (uint32_t)__builtin_ctzll(alive);
        for (uint64_t rest = alive; rest; rest &= rest - 1) {
            uint32_t set = (uint32_t)__builtin_ctzll(rest);
            pulls[set] += cutter->weights[*previous][set];
            if (pulls[set] > pulls[*last]) *last = set;
        }
    }
    return pulls[*last];
}

static double arc_value(const TourCutter *cutter, const double *values, uint32_t from, uint32_t to) {
    return cutter->columns[from][to] ? values[cutter->columns[from][to] - 1] : cutter->is_taken[from][to];
}

static void cut_subtours(Cutter *base, const double *values, Rows *rows) {
    TourCutter *cutter = (TourCutter *)base;
    uint64_t members[STOP_LIMIT + 1], alive = (UINT64_C(1) << cutter->count) - 1;
    for (uint32_t one = 0; one < cutter->count; one++) {
        members[one] = UINT64_C(1) << one;
        for (uint32_t other = 0; other < cutter->count; other++)
            cutter->weights[one][other] = arc_value(cutter, values, one, other) + arc_value(cutter, values, other, one);
    }
    for (size_t limit = rows->rows.count + CUTS_PER_ROUND; alive & (alive - 1) && rows->rows.count < limit;) {
        uint32_t last, previous = 0;
        if (order_sets(cutter, alive, &last, &previous) < 2 - CUT_TOLERANCE) add_cut(cutter, members[last], rows);
        alive ^= UINT64_C(1) << last;
        members[previous] |= members[last];
        for (uint32_t other = 0; other < cutter->count; other++)
            cutter->weights[other][previous] = cutter->weights[previous][other] += cutter->weights[last][other];
    }
}

Cutter *tour_cutter(const Engine *engine, Tour tour, const uint32_t *columns) {
    TourCutter *cutter = memory_allocate(sizeof *cutter);
    cutter->cutter.cut = cut_subtours;
    cutter->count = tour.count;
    for (uint32_t arc = 0; arc < tour.count * tour.count; arc++) {
        Literal literal = tour.arcs[arc];
        cutter->is_taken[arc / tour.count][arc % tour.count] = is_true(engine, literal);
        if (is_true(engine, literal) || is_false(engine, literal)) continue;
        if (!(cutter->columns[arc / tour.count][arc % tour.count] = columns[literal_view(literal) >> 1])) {
            free(cutter);
            return NULL;
        }
    }
    return &cutter->cutter;
}
