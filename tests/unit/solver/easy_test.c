/* Questions that a person finds easy, and that the chain must answer on its own and in linear time. Work is counted in
 * the store's steps, so no test here reads a clock. */
#include <gc.h>

#include "tests/unit/solver/generator.h"
#include "vm/solver/logic.h"
#include "vm/solver/oracle.h"

static uint64_t steps_of(const Solver *solver) {
    return solver->chain.store.work + solver->chain.store.chores;
}

static void expect_without_z3(Condition *condition, Verdict expected) {
    Solver *solver = solver_new((SolverOptions){0});
    Verdict verdict = chain_decide(&solver->chain, condition, &solver->patience, &solver->hard);
    ck_assert_msg(verdict == expected, "verdict %d for %s", verdict, condition_text(condition));
    for (; condition && verdict == VERDICT_CONSISTENT; condition = condition->parent)
        ck_assert(evaluate_constraint(&solver->model, condition));
    solver_free(solver);
}

static Condition *comparing(Condition *condition, Term *left, Relation relation, double right) {
    TermOperator order = relation == RELATION_LESS || relation == RELATION_LESS_EQUAL ? TERM_COMPARE_G : TERM_COMPARE_L;
    return given(condition, binary(left, order, real(left->type, right)), relation, 0);
}

START_TEST(floating_remainders_need_no_z3) {
    Term *a = named(_i, "a", NULL), *b = named(_i, "b", a);
    Term *angle = binary(a, TERM_REMAINDER, real(_i, 360)), *rest = binary(a, TERM_REMAINDER, b);
    expect_without_z3(comparing(NULL, angle, RELATION_GREATER, 180), VERDICT_CONSISTENT);
    expect_without_z3(comparing(NULL, angle, RELATION_GREATER_EQUAL, 360), VERDICT_INCONSISTENT);
    expect_without_z3(comparing(comparing(NULL, a, RELATION_GREATER, 1000), angle, RELATION_EQUAL, 45.5),
                      VERDICT_CONSISTENT);
    Condition *second_turn = comparing(comparing(NULL, a, RELATION_GREATER, 300), a, RELATION_LESS, 400);
    expect_without_z3(comparing(comparing(second_turn, angle, RELATION_GREATER, 50), angle, RELATION_LESS, 290),
                      VERDICT_INCONSISTENT);
    expect_without_z3(comparing(NULL, rest, RELATION_LESS, 0), VERDICT_CONSISTENT);
    expect_without_z3(comparing(comparing(NULL, a, RELATION_GREATER_EQUAL, 0), rest, RELATION_LESS, 0),
                      VERDICT_INCONSISTENT);
    Term *two_turns = binary(a, TERM_REMAINDER, real(_i, 720));
    Condition *far_side = comparing(NULL, angle, RELATION_GREATER, 180);
    expect_without_z3(comparing(far_side, two_turns, RELATION_LESS, 100), VERDICT_INCONSISTENT);
    expect_without_z3(comparing(far_side, two_turns, RELATION_GREATER, 400), VERDICT_CONSISTENT);
    Term *root = term_unary(TERM_SQRT, _i, a);
    expect_without_z3(comparing(NULL, root, RELATION_EQUAL, 12.5), VERDICT_CONSISTENT);
    expect_without_z3(comparing(NULL, root, RELATION_LESS, 0), VERDICT_INCONSISTENT);
}
END_TEST

START_TEST(products_and_remainders_are_compared_with_their_operands) {
    Term *x = named(TYPE_LONG, "x", NULL), *y = named(TYPE_LONG, "y", x);
    Condition *positive = between(between(NULL, x, 1, 1000000000), y, 1, 1000000000);
    Term *product = binary(x, TERM_MULTIPLY, y), *rest = binary(x, TERM_REMAINDER, y);
    expect_without_z3(condition_extend(positive, RELATION_LESS, product, x), VERDICT_INCONSISTENT);
    expect_without_z3(condition_extend(positive, RELATION_LESS_EQUAL, product, x), VERDICT_CONSISTENT);
    expect_without_z3(condition_extend(positive, RELATION_GREATER_EQUAL, rest, y), VERDICT_INCONSISTENT);
    expect_without_z3(condition_extend(positive, RELATION_GREATER, rest, x), VERDICT_INCONSISTENT);
    expect_without_z3(condition_extend(positive, RELATION_GREATER, binary(x, TERM_DIVIDE, y), x), VERDICT_INCONSISTENT);
}
END_TEST

/* Euclid takes 14 steps for the Fibonacci numbers 987 and 610, and no more for any two numbers up to 1000. */
START_TEST(a_chain_of_remainders_is_swept) {
    Term *larger = named(TYPE_INT, "a", NULL), *smaller = named(TYPE_INT, "b", larger);
    Condition *condition = between(between(NULL, larger, 900, 1000), smaller, 1, 899);
    for (int step = 1; step < 14 + _i; step++) {
        Term *rest = binary(larger, TERM_REMAINDER, smaller);
        condition = given(condition, rest, RELATION_NOT_EQUAL, 0);
        larger = smaller;
        smaller = rest;
    }
    expect_without_z3(condition, _i ? VERDICT_INCONSISTENT : VERDICT_CONSISTENT);
}
END_TEST

START_TEST(a_remainder_of_doubles_gets_a_short_label) {
    Term *a = named(TYPE_DOUBLE, "a", NULL), *rest = binary(a, TERM_REMAINDER, real(TYPE_DOUBLE, 3));
    Condition *condition = comparing(comparing(NULL, a, RELATION_GREATER, 10), rest, RELATION_EQUAL, 2.25);
    Solver *solver = solver_new((SolverOptions){0});
    Bits label;
    ck_assert_int_eq(solver_label(solver, condition, &a, 1, &label), VERDICT_CONSISTENT);
    ck_assert_double_eq(real_of_bits(TYPE_DOUBLE, label), 11.25);
    ck_assert_uint_eq(solver_z3_calls(solver), 0);
    solver_free(solver);
}
END_TEST

static Bits assigned(void *values, const Term *variable) {
    return ((Bits *)values)[variable->variable.index];
}

START_TEST(envelopes_keep_every_solution) {
    static const TermOperator OPERATORS[] = {TERM_MULTIPLY, TERM_DIVIDE, TERM_REMAINDER};
    for (unsigned seed = 0; seed < 3000; seed++) {
        Generator generator = {.state = seed};
        Solver *solver = solver_new((SolverOptions){0});
        Store *store = &solver->chain.store;
        Bits values[2];
        Condition *condition = NULL;
        for (int i = 0; i < 2; i++) {
            values[i] = (Bits)random_below(&generator, 9) - 4;
            condition = between(condition, random_variable(&generator, TYPE_INT),
                                values[i] - random_below(&generator, 4), values[i] + random_below(&generator, 4));
        }
        Term *result = binary(generator.variables[0], OPERATORS[seed % 3], generator.variables[1]);
        condition = given(condition, result, RELATION_LESS, 100);
        ck_assert_int_eq(oracle_begin(solver, condition), VERDICT_CONSISTENT);
        for (CellId id = 0; id < 2; id++) component_add(&solver->chain.workspace.component, store, id);
        envelopes_add(store, &solver->chain.workspace);
        for (CellId id = 0; id < 2; id++) domain_narrow(store, id, (Range){values[id], values[id]});
        ck_assert_msg(store_propagate(store, 100), "%s", condition_text(condition));
        solver_free(solver);
    }
}
END_TEST

START_TEST(a_shortcut_has_the_value_of_its_term) {
    unsigned shortcuts = 0;
    for (unsigned seed = 0; seed < 80; seed++) {
        Generator generator = {.state = seed, .last_operator = TERM_MULTIPLY, .is_linear = seed % 4};
        PrimitiveType type = TYPE_INT + seed % 3 % 2;
        Bits values[3];
        for (size_t i = 0; i < COUNT_OF(values); i++)
            values[i] = random_value(&generator, random_variable(&generator, TYPE_INT)->type);
        Evaluation plain = {.value_of = assigned, .context = values}, quick = plain;
        quick.walk.takes_shortcuts = true;
        Term *sum = random_term(&generator, type, 0), *all_fit = term_boolean(true);
        for (unsigned step = 0; step < 150; step++) {
            Term *part = step % 50 ? random_term(&generator, type, seed % 2) : sum;
            sum = binary(sum, step % 3 ? TERM_ADD : TERM_SUBTRACT, part);
            shortcuts += sum->has_shortcut;
            ck_assert_int_eq(evaluate_term(&quick, sum), evaluate_term(&plain, sum));
            Term *fits = term_relation(RELATION_NO_OVERFLOW, sum, NULL);
            ck_assert_int_eq(evaluate_term(&quick, fits), evaluate_term(&plain, fits));
            all_fit = term_and(all_fit, fits);
        }
        GC_reachable_here(all_fit);
        GC_reachable_here(sum);
        evaluation_free(&plain);
        evaluation_free(&quick);
    }
    ck_assert_uint_gt(shortcuts, 80);
}
END_TEST

/* Each way out of a loop compares what it has added up. */
static uint64_t steps_for_loop(int length) {
    Solver *solver = solver_new((SolverOptions){0});
    Term *x = named(TYPE_INT, "x", NULL), *sum = x;
    Condition *bounded = between(NULL, x, 0, 1000);
    for (int i = 1; i <= length; i++) {
        sum = binary(sum, TERM_ADD, i % 2 ? x : integer(1));
        ck_assert_int_eq(solver_check(solver, given(bounded, sum, RELATION_LESS, i / 2)), VERDICT_INCONSISTENT);
    }
    uint64_t steps = steps_of(solver);
    solver_free(solver);
    return steps;
}

static uint64_t steps_for_digits(int length) {
    Solver *solver = solver_new((SolverOptions){0});
    Term *digit = NULL, *sum = integer(0);
    Condition *condition = NULL;
    for (int i = 0; i < length; i++) {
        condition = between(condition, digit = named(TYPE_INT, "digit", digit), 0, 9);
        sum = binary(sum, TERM_ADD, digit);
    }
    ck_assert_int_eq(solver_check(solver, given(condition, sum, RELATION_EQUAL, 4L * length)), VERDICT_CONSISTENT);
    ck_assert_int_eq(oracle_value(solver, sum), 4L * length);
    uint64_t steps = steps_of(solver);
    solver_free(solver);
    return steps;
}

START_TEST(ten_times_the_length_takes_far_less_than_a_hundred_times_the_steps) {
    uint64_t (*steps_for)(int) = _i ? steps_for_digits : steps_for_loop;
    ck_assert_uint_lt(steps_for(10000), 20 * steps_for(1000));
}
END_TEST

START_TEST(queens_beyond_a_bit_set_are_placed) {
    enum { SIZE = 80 };
    Term *rows[SIZE];
    Condition *condition = NULL;
    for (int i = 0; i < SIZE; i++) {
        condition = between(condition, rows[i] = named(TYPE_INT, "row", i ? rows[i - 1] : NULL), 0, SIZE - 1);
        for (int j = 0; j < i; j++)
            for (int slope = -1; slope <= 1; slope++)
                condition = given(condition, binary(rows[i], TERM_SUBTRACT, rows[j]), RELATION_NOT_EQUAL,
                                  (Bits)slope * (i - j));
    }
    expect_without_z3(condition, VERDICT_CONSISTENT);
    expect_without_z3(given(condition, binary(rows[3], TERM_SUBTRACT, rows[70]), RELATION_EQUAL, 75),
                      VERDICT_CONSISTENT);
}
END_TEST

static bool always(void *context) {
    (void)context;
    return true;
}

/* None of these takes long enough to poll on its own. */
START_TEST(many_quick_questions_poll_too) {
    Solver *solver = solver_new((SolverOptions){.poll = always});
    Term *x = named(TYPE_INT, "x", NULL), *sum = x;
    for (int i = 0; i < 1000; i++) sum = binary(sum, TERM_XOR, integer(i));
    Condition *small = between(NULL, x, 0, 9);
    Verdict verdict = VERDICT_INCONSISTENT;
    for (int i = 0; i < 10000 && verdict == VERDICT_INCONSISTENT; i++)
        verdict = solver_check(solver, given(small, sum, RELATION_LESS, 0));
    ck_assert_int_eq(verdict, VERDICT_INTERRUPTED);
    solver_free(solver);
}
END_TEST

TCase *easy_tests(void) {
    TCase *tests = tcase_create("easy");
    tcase_add_loop_test(tests, floating_remainders_need_no_z3, TYPE_FLOAT, TYPE_DOUBLE + 1);
    tcase_add_test(tests, products_and_remainders_are_compared_with_their_operands);
    tcase_add_loop_test(tests, a_chain_of_remainders_is_swept, 0, 2);
    tcase_add_test(tests, a_remainder_of_doubles_gets_a_short_label);
    tcase_add_test(tests, envelopes_keep_every_solution);
    tcase_add_test(tests, a_shortcut_has_the_value_of_its_term);
    tcase_add_loop_test(tests, ten_times_the_length_takes_far_less_than_a_hundred_times_the_steps, 0, 2);
    tcase_add_test(tests, queens_beyond_a_bit_set_are_placed);
    tcase_add_test(tests, many_quick_questions_poll_too);
    return tests;
}
