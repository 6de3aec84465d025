/* Each propagator against brute force. On random decisions, whatever it sets and every conflict that it reports must
 * follow from its explanation in all solutions; and when every variable is fixed, they must be a solution. */
#include "tests/unit/learn/suite.h"
#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/propagate.h"
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/propagators/apart.h"
#include "vm/solver/learn/propagators/function.h"
#include "vm/solver/learn/propagators/relaxation.h"
#include "vm/solver/learn/propagators/sum.h"

enum { MOST = 6, DIVES = 12 };

typedef struct Point {
    int64_t values[MOST + 1]; /* by the variable's number */
} Point;

typedef struct Trial Trial;
struct Trial {
    Generator *generator;
    Engine engine;
    unsigned count;
    Affine affines[MOST];
    int64_t numbers[MOST * MOST * 2], limit;
    Literal literals[MOST];
    bool (*holds)(const Trial *trial, const Point *point);
    Point low, high;
    VECTOR(Point) solutions;
    unsigned inferences;
    bool may_miss; /* it need not notice that fixed variables are no solution */
};

static int draw(Trial *trial, int low, int high) {
    return random_between(trial->generator, low, high);
}

static int64_t at(const Point *point, Affine affine) {
    return view_signed(affine.view, point->values[affine.view >> 1]) + affine.offset;
}

static bool satisfies(const Trial *trial, const Point *point, Literal literal) {
    View view = literal_view(literal);
    uint32_t owner = trial->engine.audiences[view].owner;
    const Variable *variable = &trial->engine.variables[owner];
    int64_t value = owner ? point->values[owner] == variable->origin + ((view >> 1) - variable->first_value)
                          : point->values[view >> 1];
    return view_signed(view, value) >= literal_bound(literal);
}

/* All of a trial's variables come before any booleans for values. */
static Affine add_variable(Trial *trial, int low, int high) {
    View view = engine_variable(&trial->engine, low, high);
    trial->low.values[view >> 1] = low;
    trial->high.values[view >> 1] = high;
    return trial->affines[trial->count++] = (Affine){view};
}

/* Affines that lie in about `low..high`, with either sign and some offset. */
static void add_affines(Trial *trial, int count, int low, int high) {
    while (count--) {
        int first = draw(trial, low, (low + high) / 2), last = draw(trial, first + 1, high),
            offset = draw(trial, -3, 3);
        bool is_negated = draw(trial, 0, 1);
        Affine affine = is_negated ? add_variable(trial, offset - last, offset - first)
                                   : add_variable(trial, first - offset, last - offset);
        trial->affines[trial->count - 1] = (Affine){affine.view | is_negated, offset};
    }
}

static void add_values(Trial *trial, unsigned count) {
    for (unsigned i = 0; i < count; i++) ck_assert(values_create(&trial->engine, trial->affines[i].view));
}

static Literal random_literal(Trial *trial) {
    View view = (View)draw(trial, 2, 2 * (int)trial->engine.variable_count - 1);
    int low = (int)view_low(&trial->engine, view), high = (int)view_high(&trial->engine, view);
    return low == high ? LITERAL_TRUE : at_least(view, draw(trial, low + 1, high));
}

static bool sum_holds(const Trial *trial, const Point *point) {
    int64_t total = 0;
    for (unsigned i = 0; i < trial->count; i++)
        total += trial->numbers[i] * at(point, (Affine){trial->affines[i].view});
    return total <= trial->limit || !satisfies(trial, point, trial->literals[0]);
}

static void pose_weighted_sum(Trial *trial, int count, int heaviest) {
    Addend addends[MOST];
    add_affines(trial, count + 1, -2, 3);
    for (int i = 0; i < count; i++) {
        addends[i] = (Addend){trial->affines[i].view, trial->numbers[i] = draw(trial, 1, heaviest)};
        trial->limit += addends[i].factor * (view_low(&trial->engine, addends[i].view) + draw(trial, 0, 2));
    }
    trial->literals[0] = draw(trial, 0, 2) ? random_literal(trial) : LITERAL_TRUE;
    trial->holds = sum_holds;
    sum_add(&trial->engine, trial->literals[0], addends, (size_t)count, trial->limit);
}

static void pose_sum(Trial *trial) {
    pose_weighted_sum(trial, draw(trial, 2, 4), 5);
}

static void pose_difference(Trial *trial) {
    pose_weighted_sum(trial, 2, 1);
}

static bool clause_holds(const Trial *trial, const Point *point) {
    for (int64_t i = 0; i < trial->limit; i++)
        if (satisfies(trial, point, trial->literals[i])) return true;
    return false;
}

static void pose_clause(Trial *trial) {
    add_affines(trial, 4, 0, 4);
    add_values(trial, 2);
    Literal literals[MOST];
    trial->limit = draw(trial, 2, MOST);
    for (int64_t i = 0; i < trial->limit; i++) literals[i] = trial->literals[i] = random_literal(trial);
    trial->holds = clause_holds;
    clause_add(&trial->engine, literals, (size_t)trial->limit);
}

/* The lengths are in `numbers`. */
static bool tasks_hold(const Trial *trial, const Point *point) {
    for (unsigned i = 0; i < trial->count; i++)
        for (unsigned j = 0; j < i; j++)
            if (at(point, trial->affines[i]) + trial->numbers[i] > at(point, trial->affines[j]) &&
                at(point, trial->affines[j]) + trial->numbers[j] > at(point, trial->affines[i]))
                return false;
    return true;
}

static void pose_small_group(Trial *trial) {
    add_affines(trial, draw(trial, 3, 5), 0, 5);
    add_values(trial, trial->count);
    for (unsigned i = 0; i < trial->count; i++) trial->numbers[i] = 1;
    trial->holds = tasks_hold;
}

static void pose_group(Trial *trial) {
    pose_small_group(trial);
    values_keep_apart(&trial->engine, trial->affines, trial->count);
}

static void pose_matching(Trial *trial) {
    pose_small_group(trial);
    matching_add(&trial->engine, trial->affines, trial->count);
}

static void pose_timeline(Trial *trial) {
    Task tasks[MOST];
    int longest = draw(trial, 1, 3);
    add_affines(trial, 4, 0, 2 + 2 * longest);
    for (unsigned i = 0; i < trial->count; i++)
        tasks[i] = (Task){trial->affines[i], trial->numbers[i] = draw(trial, 1, longest)};
    trial->holds = tasks_hold;
    timeline_add(&trial->engine, tasks, trial->count);
}

static bool table_holds(const Trial *trial, const Point *point) {
    return point->values[3] == trial->numbers[point->values[1] * trial->limit + point->values[2]];
}

static void pose_table(Trial *trial) {
    int rows = draw(trial, 2, 5), columns = draw(trial, 1, 5);
    trial->limit = columns;
    View row = add_variable(trial, 0, rows - 1).view, column = add_variable(trial, 0, columns - 1).view;
    View result = add_variable(trial, -3, 3).view;
    add_values(trial, (unsigned)draw(trial, 2, 3));
    int64_t *entries = memory_allocate((size_t)rows * (size_t)columns * sizeof *entries);
    for (int i = 0; i < rows * columns; i++) entries[i] = trial->numbers[i] = draw(trial, -4, 4);
    trial->holds = table_holds;
    table_add(&trial->engine, row, columns > 1 ? column : 0, entries, result);
}

static bool product_holds(const Trial *trial, const Point *point) {
    return at(point, trial->affines[0]) * at(point, trial->affines[1]) == point->values[3];
}

static void pose_product(Trial *trial) {
    add_affines(trial, 2, 0, 7);
    trial->holds = product_holds;
    product_add(&trial->engine, trial->affines[0], trial->affines[1], add_variable(trial, 0, draw(trial, 5, 49)).view);
}

static bool hull_holds(const Trial *trial, const Point *point) {
    return point->values[5] == at(point, trial->affines[point->values[4]]);
}

static void pose_hull(Trial *trial) {
    Engine *engine = &trial->engine;
    add_affines(trial, 3, -2, 4);
    Affine index = add_variable(trial, 0, 2), result = add_variable(trial, -3, 5);
    ck_assert(values_create(engine, index.view));
    Option options[3];
    for (int i = 0; i < 3; i++) {
        Affine value = trial->affines[i];
        options[i] = (Option){value_literal(engine, index, i), value};
        sum_add(engine, options[i].condition, (Addend[]){{result.view, 1}, {value.view ^ 1, 1}}, 2, value.offset);
        sum_add(engine, options[i].condition, (Addend[]){{result.view ^ 1, 1}, {value.view, 1}}, 2, -value.offset);
    }
    trial->holds = hull_holds;
    hull_add(engine, options, 3, result.view);
}

static bool shift_holds(const Trial *trial, const Point *point) {
    int64_t total = 0;
    for (unsigned i = 0; i < 3; i++) total += at(point, (Affine){trial->affines[i].view});
    return !total;
}

static void pose_shift(Trial *trial) {
    add_affines(trial, 3, -4, 5);
    add_values(trial, 3);
    View views[3] = {trial->affines[0].view, trial->affines[1].view, trial->affines[2].view};
    for (View side = 0; side < 2; side++)
        sum_add(&trial->engine, LITERAL_TRUE,
                (Addend[]){{views[0] ^ side, 1}, {views[1] ^ side, 1}, {views[2] ^ side, 1}}, 3, 0);
    trial->holds = shift_holds;
    shift_add(&trial->engine, views);
}

/* Each of the rows has MOST numbers: its factors, and its two bounds. */
static bool rows_hold(const Trial *trial, const Point *point) {
    for (const int64_t *row = trial->numbers; row < trial->numbers + MOST * trial->limit; row += MOST) {
        int64_t total = 0;
        for (unsigned i = 0; i < trial->count; i++) total += row[i] * point->values[i + 1];
        if (total < row[MOST - 2] || total > row[MOST - 1]) return false;
    }
    return true;
}

static void pose_relaxation(Trial *trial) {
    Rows rows = {0};
    add_affines(trial, MOST - 2, -2, 3);
    for (View view = 2; view <= 2 * trial->count; view += 2) VECTOR_PUSH(&rows.columns, view);
    trial->limit = draw(trial, 1, 4);
    for (int64_t *row = trial->numbers; row < trial->numbers + MOST * trial->limit; row += MOST) {
        int64_t middle = 0;
        for (uint32_t i = 0; i < trial->count; i++) {
            VECTOR_PUSH(&rows.entries, (Entry){i, row[i] = draw(trial, -9, 9)});
            middle += row[i] * (trial->low.values[i + 1] + 1);
        }
        row[MOST - 2] = middle - (draw(trial, 0, 3) ? draw(trial, 0, 30) : 0);
        row[MOST - 1] = middle + (draw(trial, 0, 1) ? draw(trial, 0, 10) : 0);
        VECTOR_PUSH(&rows.rows,
                    (Row){(uint32_t)rows.entries.count - trial->count, trial->count, row[MOST - 2], row[MOST - 1]});
    }
    trial->holds = rows_hold;
    trial->may_miss = true;
    relaxation_add(&trial->engine, rows, draw(trial, 0, 3) ? (View)draw(trial, 2, 3) : 0, NULL);
}

static void find_solutions(Trial *trial) {
    for (Point point = trial->low;;) {
        if (trial->holds(trial, &point)) VECTOR_PUSH(&trial->solutions, point);
        unsigned i = 1;
        for (; i <= trial->count && point.values[i] == trial->high.values[i]; i++)
            point.values[i] = trial->low.values[i];
        if (i > trial->count) return;
        point.values[i]++;
    }
}

static void check_implication(Trial *trial, const Literals *causes, Literal effect, uint32_t position) {
    VECTOR_EACH (cause, causes)
        if (!was_true(&trial->engine, *cause, position)) ck_abort_msg("an explanation cites what did not hold yet");
    VECTOR_EACH (solution, &trial->solutions) {
        size_t met = 0;
        while (met < causes->count && satisfies(trial, solution, causes->items[met])) met++;
        if (met == causes->count && !satisfies(trial, solution, effect)) ck_abort_msg("an explanation is wrong");
    }
}

/* Asks about every bound that an event passed, since analysis may need any of them. */
static void check_events(Trial *trial) {
    Engine *engine = &trial->engine;
    Literals causes = {0};
    for (uint32_t position = 0; position < engine->trail.count; position++) {
        Event event = engine->trail.items[position];
        for (Literal literal = event.literal; event.reason && literal > event.previous; literal--) {
            causes.count = 0;
            engine_explain(engine, event.reason, literal, position, &causes);
            check_implication(trial, &causes, literal, position);
            trial->inferences++;
        }
    }
    VECTOR_FREE(&causes);
}

static bool propagate_fully(Engine *engine) {
    VECTOR_EACH (propagator, &engine->propagators) (*propagator)->rests_until = 0;
    return engine_propagate(engine);
}

static bool read_point(const Trial *trial, Point *point) {
    for (unsigned i = 1; i <= trial->count; i++) {
        if (!view_is_fixed(&trial->engine, 2 * i)) return false;
        point->values[i] = view_low(&trial->engine, 2 * i);
    }
    return true;
}

static void dive(Trial *trial) {
    Engine *engine = &trial->engine;
    Point point = {0};
    bool is_possible = true;
    while (is_possible && !read_point(trial, &point)) {
        engine_decide(engine, random_literal(trial));
        is_possible = propagate_fully(engine);
    }
    check_events(trial);
    if (is_possible)
        ck_assert(trial->may_miss || trial->holds(trial, &point));
    else
        check_implication(trial, &engine->conflict, LITERAL_FALSE, (uint32_t)engine->trail.count);
    engine_backtrack(engine, 0);
}

static void run_trial(Trial *trial) {
    Engine *engine = &trial->engine;
    find_solutions(trial);
    if (!propagate_fully(engine)) {
        ck_assert_uint_eq(trial->solutions.count, 0);
        return;
    }
    for (View view = 0; view < 2 * engine->variable_count; view++)
        check_implication(trial, &(Literals){0}, engine->lows[view], 0);
    for (int i = 0; i < DIVES; i++) dive(trial);
}

static void (*const POSES[])(Trial *trial) = {pose_sum,      pose_difference, pose_clause,    pose_group,
                                              pose_matching, pose_timeline,   pose_table,     pose_product,
                                              pose_hull,     pose_shift,      pose_relaxation};

START_TEST(propagators_and_explanations_agree_with_brute_force) {
    Generator generator = {.state = (uint64_t)_i};
    unsigned inferences = 0;
    for (unsigned i = case_count(200); i--;) {
        Trial trial = {&generator};
        engine_create(&trial.engine, true);
        POSES[_i](&trial);
        run_trial(&trial);
        inferences += trial.inferences;
        engine_free(&trial.engine);
        VECTOR_FREE(&trial.solutions);
    }
    ck_assert_uint_gt(inferences, 300);
}
END_TEST

TCase *propagator_tests(void) {
    TCase *tests = tcase_create("propagators");
    tcase_add_loop_test(tests, propagators_and_explanations_agree_with_brute_force, 0, COUNT_OF(POSES));
    return tests;
}
