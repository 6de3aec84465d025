/* Whole models through solver.h: against Z3, and against themselves in another order. */
#include "tests/unit/learn/models.h"
#include "vm/solver/logic.h"
#include "vm/solver/z3/session.h"

static Solver *new_solver(void) {
    return solver_new((SolverOptions){0});
}

static Range declared_range(void *problem, const Term *variable) {
    return ((Problem *)problem)->ranges[variable->variable.index];
}

/* With the ranges, Z3 can use integers, on which it is far quicker than on bit-vectors. */
static Verdict ask_z3(Session *session, Problem *problem, Condition *condition) {
    ConstraintList constraints = {0};
    Patience patience = {&(SolverOptions){0}};
    constraints_of(condition, &constraints);
    Verdict verdict = session_check(session, (Question){&constraints, declared_range, problem}, &patience);
    VECTOR_FREE(&constraints);
    return verdict;
}

static Bits labelled_value(void *values, const Term *variable) {
    return ((Bits *)values)[variable->variable.index];
}

static void check_label(Solver *solver, const Problem *problem, Condition *condition) {
    Bits values[MODEL_VARIABLES];
    ck_assert_int_eq(solver_label(solver, condition, problem->variables, problem->count, values), VERDICT_CONSISTENT);
    Evaluation evaluation = {labelled_value, values};
    for (const Condition *each = condition; each; each = each->parent)
        ck_assert(evaluate_constraint(&evaluation, each));
    evaluation_free(&evaluation);
}

/* Asks as a search does. Returns the condition under which nothing better is left. */
static Condition *optimise(Solver *solver, const Problem *problem, Term *cost, bool is_maximum) {
    Condition *condition = problem->condition;
    Bits value;
    while (solver_improve(solver, condition, cost, is_maximum, &value) == VERDICT_CONSISTENT) {
        check_label(solver, problem, given(condition, cost, RELATION_EQUAL, value));
        condition = given(condition, cost, is_maximum ? RELATION_GREATER : RELATION_LESS, value);
    }
    ck_assert_int_eq(solver_check(solver, condition), VERDICT_INCONSISTENT);
    return condition;
}

START_TEST(z3_finds_nothing_better_than_the_optimum) {
    Generator generator = {.state = (uint64_t)_i};
    Session *z3 = session_new();
    for (unsigned round = case_count(6); round--;) {
        Problem problem = random_problem(&generator, (unsigned)_i, random_between(&generator, 5, 9));
        Solver *solver = new_solver();
        Term *cost = round % 2 ? term_unary(TERM_NEGATE, TYPE_INT, problem.cost) : problem.cost;
        Condition *last = optimise(solver, &problem, cost, round % 2);
        ck_assert_uint_eq(solver_z3_calls(solver), 0);
        ck_assert_msg(ask_z3(z3, &problem, last) == VERDICT_INCONSISTENT, "Z3 satisfies%s", condition_text(last));
        solver_free(solver);
    }
    session_free(z3);
}
END_TEST

/* The same constraints as plain choices would have made them, which go to the chain. */
static Condition *without_origins(const Condition *condition) {
    return condition ? condition_extend(without_origins(condition->parent), condition->relation, condition->left,
                                        condition->right)
                     : NULL;
}

START_TEST(labels_and_least_values_are_those_of_the_chain) {
    Generator generator = {.state = (uint64_t)_i + 100};
    for (unsigned round = case_count(10); round--;) {
        Problem problem = random_problem(&generator, (unsigned)_i, 5);
        Bits values[2][MODEL_VARIABLES + 1] = {0};
        Verdict verdicts[2];
        for (int is_plain = 0; is_plain < 2; is_plain++) {
            Solver *solver = new_solver();
            Condition *condition = is_plain ? without_origins(problem.condition) : problem.condition;
            verdicts[is_plain] = solver_least(solver, condition, problem.cost, &values[is_plain][MODEL_VARIABLES]);
            solver_label(solver, condition, problem.variables, problem.count, values[is_plain]);
            solver_free(solver);
        }
        ck_assert_int_eq(verdicts[0], verdicts[1]);
        ck_assert_mem_eq(values[0], values[1], sizeof values[0]);
    }
}
END_TEST

typedef struct Tally {
    unsigned solutions;
    Bits least;
    uint64_t tree; /* a hash of its branches that does not depend on the order of the visits */
} Tally;

/* Visits the tree of solver_branch depth first, or else in a random order. */
static Tally list_all(const Problem *problem, unsigned count, Generator *generator) {
    enum { OPEN_LIMIT = 4096 };
    Condition *open[OPEN_LIMIT] = {problem->condition};
    Solver *solver = new_solver();
    Tally tally = {0, INT64_MAX};
    for (unsigned size = 1; size;) {
        unsigned place = generator && size < OPEN_LIMIT / 2 ? random_below(generator, size) : size - 1;
        Condition *condition = open[place];
        open[place] = open[--size];
        Bits values[MODEL_VARIABLES];
        size_t chosen;
        if (solver_check(solver, condition) == VERDICT_INCONSISTENT) continue;
        if (solver_branch(solver, condition, problem->variables, count, values, &chosen) != VERDICT_CONSISTENT)
            ck_abort_msg("no branch for%s", condition_text(condition));
        if (chosen < count) {
            Term *term = problem->variables[chosen], *value = solver_branch_constant(term, values[chosen]);
            tally.tree += hash_mix(hash_mix(condition->length, chosen), (uint64_t)values[chosen]);
            open[size++] = condition_extend(condition, RELATION_NOT_EQUAL, term, value);
            open[size++] = condition_extend(condition, RELATION_EQUAL, term, value);
            continue;
        }
        tally.solutions++;
        if (count < problem->count) continue;
        Evaluation evaluation = {labelled_value, values};
        tally.least = (Bits)wide_min(tally.least, evaluate_term(&evaluation, problem->cost));
        evaluation_free(&evaluation);
    }
    solver_free(solver);
    return tally;
}

/* Counts the assignments of the first `count` variables by trying all of every variable's values. */
static unsigned count_by_evaluation(const Problem *problem, unsigned count, unsigned next, Bits *values) {
    Evaluation evaluation = {labelled_value, values};
    const Condition *each = problem->condition;
    for (; each; each = each->parent) {
        uint32_t horizon = each->left->horizon > each->right->horizon ? each->left->horizon : each->right->horizon;
        if (horizon == next && !evaluate_constraint(&evaluation, each)) break;
    }
    evaluation_free(&evaluation);
    if (each || next == problem->count) return !each;
    unsigned found = 0;
    for (values[next] = -1; values[next] <= 12 && !(found && next >= count); values[next]++)
        found += count_by_evaluation(problem, count, next + 1, values);
    return found;
}

START_TEST(branches_list_every_assignment_once_in_any_order) {
    Generator generator = {.state = (uint64_t)_i + 200};
    for (unsigned round = case_count(4); round--;) {
        Problem problem = random_problem(&generator, (unsigned)_i, _i == 1 ? 4 : 6);
        unsigned count = problem.count - round % 2;
        Tally first = list_all(&problem, count, NULL), second = list_all(&problem, count, &generator);
        ck_assert_uint_eq(first.solutions, count_by_evaluation(&problem, count, 0, (Bits[MODEL_VARIABLES]){0}));
        ck_assert_uint_eq(second.solutions, first.solutions);
        ck_assert_uint_eq(second.tree, first.tree);
    }
}
END_TEST

/* With the first bit 0, three later ones must all differ. Propagation does not see that, so a plain search fails under
 * every assignment of the bits between, and the learner has to lead the way. */
START_TEST(branches_do_not_depend_on_the_order_where_the_learner_leads) {
    enum { LISTED = 12 };
    Problem problem = {.count = LISTED + 3};
    for (unsigned i = 0; i < problem.count; i++) {
        problem.variables[i] = named(TYPE_INT, "bit", i ? problem.variables[i - 1] : NULL);
        problem.condition = between(problem.condition, problem.variables[i], 0, 1);
    }
    Term *distinct = term_distinct(term_list(TYPE_INT, problem.variables + LISTED, 3, NULL));
    problem.condition = condition_require(problem.condition, term_or(problem.variables[0], distinct), &problem);

    Solver *solver = new_solver();
    Bits values[LISTED];
    size_t chosen;
    ck_assert_int_eq(solver_branch(solver, problem.condition, problem.variables, LISTED, values, &chosen),
                     VERDICT_CONSISTENT);
    ck_assert_uint_eq(chosen, 0);
    ck_assert_int_eq(values[0], 1);
    solver_free(solver);

    Tally first = list_all(&problem, LISTED, NULL), second = list_all(&problem, LISTED, &(Generator){0});
    ck_assert_uint_eq(first.solutions, 1 << (LISTED - 1));
    ck_assert_uint_eq(second.solutions, first.solutions);
    ck_assert_uint_eq(second.tree, first.tree);
}
END_TEST

START_TEST(a_wide_cost_takes_few_improvements) {
    Term *x = named(TYPE_INT, "x", NULL), *y = named(TYPE_INT, "y", x);
    Condition *condition = between(between(NULL, x, 0, 1000000000), y, 7, 1000000000);
    condition = given(condition, binary(x, TERM_ADD, y), RELATION_LESS, 1000000000);
    Solver *solver = new_solver();
    Bits value = 0;
    unsigned steps = 0;
    for (; solver_improve(solver, condition, x, true, &value) == VERDICT_CONSISTENT && steps < 5; steps++)
        condition = given(condition, x, RELATION_GREATER, value);
    ck_assert_uint_lt(steps, 5);
    ck_assert_int_eq(condition->right->constant, 999999992);
    solver_free(solver);
}
END_TEST

START_TEST(a_cost_is_plainly_one_value_only_if_it_has_no_other) {
    Term *x = named(TYPE_INT, "x", NULL);
    for (Bits high = 3; high <= 4; high++) {
        Condition *condition = between(NULL, x, 3, high);
        Solver *solver = new_solver();
        Bits value;
        ck_assert_int_eq(solver_improve(solver, condition, x, false, &value), VERDICT_CONSISTENT);
        ck_assert_int_eq(solver_is_plainly(solver, condition, x, value), high == 3);
        solver_free(solver);
    }
}
END_TEST

TCase *question_tests(void) {
    TCase *tests = tcase_create("questions");
    tcase_add_loop_test(tests, z3_finds_nothing_better_than_the_optimum, 0, MODEL_KINDS);
    tcase_add_loop_test(tests, labels_and_least_values_are_those_of_the_chain, 0, MODEL_KINDS);
    tcase_add_loop_test(tests, branches_list_every_assignment_once_in_any_order, 0, MODEL_KINDS);
    tcase_add_test(tests, branches_do_not_depend_on_the_order_where_the_learner_leads);
    tcase_add_test(tests, a_wide_cost_takes_few_improvements);
    tcase_add_test(tests, a_cost_is_plainly_one_value_only_if_it_has_no_other);
    return tests;
}
