/* What is derived from a model's structure must lose no solution. Small models are never hard enough to have it
 * derived, so here it is forced, and the optimum compared with that of a search without it. */
#include <gc.h>

#include "tests/unit/learn/models.h"
#include "vm/solver/learn/blame.h"
#include "vm/solver/learn/holder.h"

static Patience endless(void) {
    static const SolverOptions options;
    return (Patience){&options};
}

/* INT64_MAX if there is no solution. Counts the models that got a relaxation. */
static int64_t least_cost(const Problem *problem, bool is_strengthened, unsigned *relaxed) {
    Holder holder = {0};
    Patience patience = endless();
    holder_rebuild(&holder, problem->condition, &(Assignment){0});
    Affine cost = holder_affine(&holder, problem->cost);
    if (is_strengthened) {
        holder_strengthen(&holder, &(Assignment){0});
        holder_relax(&holder, problem->cost, false);
    }
    Searcher *searcher = &holder.encoding.searcher;
    if (searcher->engine.adviser) {
        order_set_style(&searcher->order, &searcher->engine, STYLE_ADVISED);
        ++*relaxed;
    }
    int64_t least = INT64_MAX;
    while (searcher_run(searcher, UINT64_MAX, &patience) == VERDICT_CONSISTENT) {
        least = affine_low(&searcher->engine, cost);
        searcher_rewind(searcher);
        engine_assert(&searcher->engine, affine_at_most(cost, least - 1));
    }
    ck_assert(searcher->engine.is_refuted && !searcher->engine.is_exhausted);
    holder_free(&holder);
    return least;
}

START_TEST(derived_constraints_keep_the_optimum) {
    Generator generator = {.state = (uint64_t)_i + 300};
    unsigned relaxed = 0;
    for (unsigned round = case_count(30); round--;) {
        Problem problem = random_problem(&generator, (unsigned)_i, random_between(&generator, 6, 11));
        ck_assert_int_eq(least_cost(&problem, true, &relaxed), least_cost(&problem, false, &relaxed));
    }
    if (_i == KIND_KNAPSACK || _i == KIND_TOUR || _i == KIND_MIXTURE) ck_assert_uint_gt(relaxed, 10);
}
END_TEST

START_TEST(blame_keeps_an_inconsistent_part) {
    Generator generator = {.state = (uint64_t)_i + 400};
    size_t before = 0, after = 0;
    for (unsigned round = case_count(10); round--;) {
        Problem problem = random_problem(&generator, (unsigned)_i, 10);
        int64_t least = least_cost(&problem, false, NULL);
        Condition *whole = given(problem.condition, problem.cost, RELATION_LESS, least < INT32_MAX ? least : 0);
        ConstraintList constraints = {0};
        Patience patience = endless();
        constraints_of(whole, &constraints);
        before += constraints.count;
        Condition *part = blame_constraints(&constraints, &patience);
        after += constraints.count;
        ck_assert_uint_eq(condition_length(part), constraints.count);
        Solver *solver = solver_new((SolverOptions){0});
        ck_assert_int_eq(solver_check(solver, part), VERDICT_INCONSISTENT);
        solver_free(solver);
        VECTOR_FREE(&constraints);
        GC_reachable_here(whole);
    }
    if (_i == KIND_SCHEDULE || _i == KIND_COLOURING) ck_assert_uint_lt(after, before);
}
END_TEST

TCase *structure_tests(void) {
    TCase *tests = tcase_create("structure");
    tcase_add_loop_test(tests, derived_constraints_keep_the_optimum, 0, MODEL_KINDS);
    tcase_add_loop_test(tests, blame_keeps_an_inconsistent_part, 0, MODEL_KINDS);
    return tests;
}
