#include "tests/unit/learn/models.h"

#include "vm/solver/logic.h"

static Term *declare(Problem *problem, int low, int high) {
    Term *previous = problem->count ? problem->variables[problem->count - 1] : NULL;
    Term *variable = problem->variables[problem->count] = term_variable(TYPE_INT, "x", problem->count + 1, previous);
    problem->ranges[problem->count++] = (Range){low, high};
    problem->condition = between(problem->condition, variable, low, high);
    return variable;
}

static void require(Problem *problem, Term *test) {
    static char origin;
    problem->condition = condition_require(problem->condition, test, &origin);
}

static Term *plus(Term *one, Term *other) {
    return binary(one, TERM_ADD, other);
}

static Term *at_most(Term *one, Term *other) {
    return term_relation(RELATION_LESS_EQUAL, one, other);
}

static Term *any_variable(Generator *generator, const Problem *problem) {
    return problem->variables[random_below(generator, problem->count)];
}

static Term *weighted_sum(Generator *generator, const Problem *problem, int lightest, int heaviest) {
    Term *sum = integer(0);
    for (unsigned i = 0; i < problem->count; i++)
        sum = plus(
            sum, binary(problem->variables[i], TERM_MULTIPLY, integer(random_between(generator, lightest, heaviest))));
    return sum;
}

static void require_distinct(Problem *problem, Term *const *items, int count) {
    require(problem, term_distinct(term_list(TYPE_INT, items, (size_t)count, NULL)));
}

static void pose_knapsack(Generator *generator, Problem *problem, int size) {
    for (int i = 0; i < size; i++) declare(problem, 0, i % 5 ? 1 : 3);
    for (int side = 0; side < 3; side++)
        require(problem, at_most(weighted_sum(generator, problem, -3, 30), integer(7 * size)));
    problem->cost = weighted_sum(generator, problem, -40, -10);
}

static void pose_schedule(Generator *generator, Problem *problem, int size) {
    Term *ends[MODEL_VARIABLES];
    int machines[MODEL_VARIABLES];
    problem->cost = integer(0);
    for (int i = 0; i < size; i++) {
        Term *start = declare(problem, 0, 2 * size);
        ends[i] = plus(start, integer(random_between(generator, 1, 4)));
        machines[i] = random_between(generator, 0, 1);
        if (i % 2) require(problem, at_most(ends[i - 1], start));
        for (int j = 0; j < i; j++)
            if (machines[i] == machines[j])
                require(problem, term_or(at_most(ends[i], problem->variables[j]), at_most(ends[j], start)));
        problem->cost = term_conditional(TYPE_INT, at_most(ends[i], problem->cost), problem->cost, ends[i]);
    }
}

static void pose_colouring(Generator *generator, Problem *problem, int size) {
    for (int i = 0; i < size; i++) {
        Term *colour = declare(problem, 0, size / 3 + 1);
        for (int j = 0; j < i; j++)
            if (random_below(generator, 5) < 3)
                require(problem, term_relation(RELATION_NOT_EQUAL, colour, problem->variables[j]));
        problem->cost = i ? binary(problem->cost, TERM_MAX, colour) : colour;
    }
}

static void pose_tour(Generator *generator, Problem *problem, int size) {
    Term *distances[MODEL_VARIABLES * MODEL_VARIABLES];
    size = size / 3 + 3;
    for (int i = 0; i < size * size; i++) distances[i] = integer(random_between(generator, 1, 30));
    Term *table = term_list(TYPE_INT, distances, (size_t)size * (size_t)size, NULL);
    for (int i = 0; i < size; i++) declare(problem, 0, size - 1);
    require_distinct(problem, problem->variables, size);
    if (random_below(generator, 2)) require(problem, at_most(problem->variables[0], integer(0)));
    problem->cost = integer(0);
    for (int i = (int)random_below(generator, 2); i < size; i++) {
        Term *row = binary(problem->variables[i], TERM_MULTIPLY, integer(size));
        problem->cost = plus(problem->cost, term_element(table, plus(row, problem->variables[(i + 1) % size])));
    }
}

static void pose_ruler(Generator *generator, Problem *problem, int size) {
    Term *gaps[MODEL_VARIABLES * MODEL_VARIABLES];
    int count = 0;
    size = size / 4 + 3;
    for (int i = 0; i < size; i++) {
        problem->cost = declare(problem, 0, i ? size * (size - 1) / 2 + random_between(generator, 0, 5) : 0);
        if (i) require(problem, at_most(plus(problem->variables[i - 1], integer(1)), problem->cost));
        for (int j = 0; j < i; j++)
            if (random_below(generator, 8)) gaps[count++] = binary(problem->cost, TERM_SUBTRACT, problem->variables[j]);
    }
    if (count) require_distinct(problem, gaps, count);
}

static Term *count_of(const Problem *problem, int value) {
    Term *count = integer(0);
    for (unsigned i = 0; i < problem->count; i++) {
        Term *is_equal = term_relation(RELATION_EQUAL, problem->variables[i], integer(value));
        count = term_conditional(TYPE_INT, is_equal, plus(count, integer(1)), count);
    }
    return count;
}

static void pose_mixture(Generator *generator, Problem *problem, int size) {
    for (int i = 0; i < size; i++) declare(problem, -1, 2);
    for (int value = -1; value <= 2; value++)
        require(problem, term_relation(random_below(generator, 2) ? RELATION_EQUAL : RELATION_LESS_EQUAL,
                                       count_of(problem, value),
                                       plus(any_variable(generator, problem), integer(size / 4 + (value > 0)))));
    for (int i = 0; i < size / 2; i++) {
        Term *one = any_variable(generator, problem), *other = any_variable(generator, problem);
        Term *gap = term_unary(TERM_ABS, TYPE_INT, binary(one, TERM_SUBTRACT, other));
        Term *item = term_element(term_list(TYPE_INT, problem->variables, 3, NULL), any_variable(generator, problem));
        require(problem, term_or(at_most(integer(2), gap), at_most(plus(one, other), item)));
    }
    problem->cost = weighted_sum(generator, problem, -5, 5);
}

Problem random_problem(Generator *generator, unsigned kind, int size) {
    static void (*const POSES[MODEL_KINDS])(Generator *, Problem *, int) = {
        pose_knapsack, pose_schedule, pose_colouring, pose_tour, pose_ruler, pose_mixture};
    Problem problem = {0};
    POSES[kind](generator, &problem, size);
    return problem;
}
