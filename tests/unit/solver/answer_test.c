/* What the solver answers on known conditions, and that it does so without Z3 where it should. */
#include <gc.h>
#include <math.h>

#include "tests/unit/solver/suite.h"

static Solver *solver;
static Term *x, *y, *z;

static void set_up(void) {
    solver = solver_new((SolverOptions){0});
    x = named(TYPE_INT, "x", NULL);
    y = named(TYPE_INT, "y", x);
    z = named(TYPE_INT, "z", y);
}

static void tear_down_without_z3(void) {
    ck_assert_uint_eq(solver_z3_calls(solver), 0);
    solver_free(solver);
}

static Condition *less(Condition *condition, Term *smaller, Term *larger) {
    return condition_extend(condition, RELATION_LESS, smaller, larger);
}

static Bits label_of(Condition *condition, Term *term) {
    Bits value;
    ck_assert_int_eq(solver_label(solver, condition, &term, 1, &value), VERDICT_CONSISTENT);
    return value;
}

static void expect_description(Condition *condition, Term *term, const char *expected, bool expects_single) {
    Buffer text = {0};
    bool is_single;
    ck_assert_int_eq(solver_describe(solver, condition, term, &text, &is_single), VERDICT_CONSISTENT);
    ck_assert_str_eq(buffer_text(&text), expected);
    ck_assert_int_eq(is_single, expects_single);
    buffer_free(&text);
}

START_TEST(labels_are_nearest_to_zero_in_order_of_declaration) {
    ck_assert_int_eq(label_of(given(NULL, x, RELATION_NOT_EQUAL, 0), x), 1);
    ck_assert_int_eq(label_of(given(NULL, x, RELATION_LESS, -7), x), -8);
    Condition *ordered = less(less(NULL, z, y), y, x);
    ck_assert_int_eq(label_of(ordered, z), -2);
    ck_assert_int_eq(label_of(ordered, x), 0);
    ck_assert_int_eq(label_of(given(NULL, binary(x, TERM_REMAINDER, integer(1000)), RELATION_EQUAL, 999), x), 999);
    ck_assert_int_eq(label_of(less(NULL, binary(x, TERM_ADD, integer(1)), x), x), INT32_MAX);
}
END_TEST

START_TEST(labels_avoid_overflow) {
    Condition *condition = given(given(NULL, y, RELATION_GREATER, 0), binary(x, TERM_ADD, y), RELATION_LESS, 0);
    ck_assert_int_eq(label_of(condition, x), -2);
    ck_assert_int_eq(label_of(condition, y), 1);
}
END_TEST

START_TEST(floating_labels_are_plain) {
    Term *d = named(TYPE_DOUBLE, "d", NULL), *limit = real(TYPE_DOUBLE, 7.5);
    Condition *above = given(NULL, binary(d, TERM_COMPARE_L, limit), RELATION_GREATER, 0);
    ck_assert_int_eq(label_of(above, d), bits_of_real(TYPE_DOUBLE, 8));
    Condition *close = given(above, binary(d, TERM_COMPARE_G, real(TYPE_DOUBLE, 8)), RELATION_LESS, 0);
    ck_assert_int_eq(label_of(close, d), bits_of_real(TYPE_DOUBLE, 7.75));
    Condition *unordered = given(NULL, binary(d, TERM_COMPARE_G, limit), RELATION_GREATER_EQUAL, 0);
    unordered = given(unordered, binary(d, TERM_COMPARE_L, limit), RELATION_LESS, 0);
    ck_assert_int_eq(label_of(unordered, d), bits_of_real(TYPE_DOUBLE, NAN));
}
END_TEST

START_TEST(descriptions_list_ranges_holes_and_sets) {
    Condition *digit = between(NULL, x, 1, 9);
    expect_description(NULL, x, "any int", false);
    expect_description(given(NULL, x, RELATION_NOT_EQUAL, 0), x, "any int, ≠ 0", false);
    expect_description(given(digit, x, RELATION_NOT_EQUAL, 4), x, "1..9, ≠ 4", false);
    expect_description(given(digit, binary(x, TERM_REMAINDER, integer(4)), RELATION_EQUAL, 1), x, "{1, 5, 9}", false);
    expect_description(given(digit, x, RELATION_GREATER, 8), binary(x, TERM_ADD, integer(1)), "10", true);
    expect_description(less(given(NULL, x, RELATION_GREATER, 0), x, y), y, "2..2147483647", false);
    expect_description(between(NULL, x, 0, 2), binary(x, TERM_MULTIPLY, integer(1000)), "{0, 1000, 2000}", false);
    expect_description(between(NULL, x, 0, 500), binary(x, TERM_MULTIPLY, x), "within 0..250000", false);
    Term *d = named(TYPE_DOUBLE, "d", NULL);
    expect_description(given(NULL, binary(d, TERM_COMPARE_L, real(TYPE_DOUBLE, 1.5)), RELATION_LESS_EQUAL, 0), d,
                       "within Double.NEGATIVE_INFINITY..1.5, or NaN", false);
}
END_TEST

START_TEST(a_conflict_is_minimal_and_oldest_first) {
    Condition *first = less(given(NULL, x, RELATION_NOT_EQUAL, 3), x, y);
    Condition *second = less(given(first, z, RELATION_GREATER, 0), y, z), *third = less(second, z, x);
    Condition **conflict;
    size_t count;
    ck_assert_int_eq(solver_conflict(solver, given(third, y, RELATION_LESS, 9), &conflict, &count),
                     VERDICT_INCONSISTENT);
    ck_assert_uint_eq(count, 3);
    ck_assert(conflict[0] == first && conflict[1] == second && conflict[2] == third);
    ck_assert_int_eq(solver_conflict(solver, second, &conflict, &count), VERDICT_CONSISTENT);
}
END_TEST

START_TEST(linear_constraints_on_wide_domains_are_refuted) {
    Condition *wide = between(between(between(NULL, x, 0, 1000000), y, 0, 1000000), z, 0, 1000000);
    Term *xy = binary(x, TERM_ADD, y), *yz = binary(y, TERM_ADD, z), *twice = binary(y, TERM_ADD, y);
    Condition *cycle = less(less(less(wide, xy, yz), binary(x, TERM_ADD, z), twice), xy, binary(x, TERM_ADD, x));
    ck_assert_int_eq(solver_check(solver, cycle->parent), VERDICT_CONSISTENT);
    ck_assert_int_eq(solver_check(solver, cycle), VERDICT_INCONSISTENT);
    Condition *ring = condition_extend(NULL, RELATION_LESS_EQUAL, x, y);
    ring = condition_extend(condition_extend(ring, RELATION_LESS_EQUAL, y, z), RELATION_LESS_EQUAL, z, x);
    ck_assert_int_eq(solver_check(solver, condition_extend(ring, RELATION_NOT_EQUAL, x, y)), VERDICT_INCONSISTENT);
}
END_TEST

START_TEST(variables_with_one_index_stay_apart) {
    Term *twin = named(TYPE_INT, "twin", NULL);
    Condition *condition = given(given(NULL, x, RELATION_EQUAL, 1), twin, RELATION_EQUAL, 2);
    ck_assert_int_eq(solver_check(solver, condition->parent), VERDICT_CONSISTENT);
    ck_assert_int_eq(label_of(condition, binary(twin, TERM_SUBTRACT, x)), 1);
    ck_assert_int_eq(solver_check(solver, given(condition, x, RELATION_EQUAL, 2)), VERDICT_INCONSISTENT);
}
END_TEST

START_TEST(long_conditions_take_linear_time) {
    enum { LENGTH = 200000 };
    Condition *condition = NULL;
    Term *last = x;
    for (int i = 0; i < LENGTH; i++) {
        Term *next = named(TYPE_INT, "next", last);
        condition = less(condition, last, next);
        last = next;
        if (solver_check(solver, condition) != VERDICT_CONSISTENT) ck_abort_msg("inconsistent at %d", i);
    }
    ck_assert_int_eq(solver_check(solver, less(condition, last, x)), VERDICT_INCONSISTENT);
}
END_TEST

START_TEST(deep_and_shared_terms_take_linear_time) {
    Term *deep = x;
    for (int i = 0; i < 300000; i++) deep = binary(binary(deep, TERM_ADD, deep), TERM_SUBTRACT, deep);
    ck_assert_int_eq(label_of(given(NULL, deep, RELATION_EQUAL, 42), x), 42);
}
END_TEST

START_TEST(finished_paths_are_collected) {
    for (int i = 0; i < 1000000; i++) {
        Term *toss = named(TYPE_INT, "toss", NULL);
        if (solver_check(solver, between(NULL, toss, i, i)) != VERDICT_CONSISTENT)
            ck_abort_msg("inconsistent at %d", i);
    }
    ck_assert_uint_lt(GC_get_heap_size(), 16 << 20);
}
END_TEST

static uint64_t count_placements(Condition *condition, Term **rows, int count) {
    if (!count) return 1;
    uint64_t total = 0;
    for (Bits row; solver_least(solver, condition, rows[0], &row) == VERDICT_CONSISTENT;) {
        total += count_placements(given(condition, rows[0], RELATION_EQUAL, row), rows + 1, count - 1);
        condition = given(condition, rows[0], RELATION_NOT_EQUAL, row);
    }
    return total;
}

START_TEST(eight_queens_have_92_placements) {
    enum { SIZE = 8 };
    Term *rows[SIZE];
    Condition *condition = NULL;
    for (int i = 0; i < SIZE; i++) {
        rows[i] = named(TYPE_INT, "row", i ? rows[i - 1] : NULL);
        condition = between(condition, rows[i], 0, SIZE - 1);
        for (int j = 0; j < i; j++) {
            condition = condition_extend(condition, RELATION_NOT_EQUAL, rows[i], rows[j]);
            condition = given(condition, binary(rows[i], TERM_SUBTRACT, rows[j]), RELATION_NOT_EQUAL, i - j);
            condition = given(condition, binary(rows[j], TERM_SUBTRACT, rows[i]), RELATION_NOT_EQUAL, i - j);
        }
    }
    ck_assert_uint_eq(count_placements(condition, rows, SIZE), 92);
}
END_TEST

static Condition *all_different(Condition *condition, Term **terms, int count, int stride) {
    for (int i = 0; i < count * stride; i += stride)
        for (int j = 0; j < i; j += stride)
            condition = condition_extend(condition, RELATION_NOT_EQUAL, terms[i], terms[j]);
    return condition;
}

static Condition *declare_between(Term **terms, int count, Bits low, Bits high) {
    Condition *condition = NULL;
    for (int i = 0; i < count; i++) {
        terms[i] = named(TYPE_INT, "cell", i ? terms[i - 1] : NULL);
        condition = between(condition, terms[i], low, high);
    }
    return condition;
}

START_TEST(thirty_pigeons_need_thirty_holes) {
    Term *pigeons[30];
    ck_assert_int_eq(solver_check(solver, all_different(declare_between(pigeons, 30, 1, 29), pigeons, 30, 1)),
                     VERDICT_INCONSISTENT);
    /* Only the last pigeon can take the last hole, which no single pair shows. */
    Condition *condition = all_different(declare_between(pigeons, 30, 1, 30), pigeons, 30, 1);
    for (int i = 0; i < 29; i++) condition = given(condition, pigeons[i], RELATION_LESS, 30);
    expect_description(condition, pigeons[29], "30", true);
}
END_TEST

START_TEST(a_hard_label_does_not_depend_on_earlier_questions) {
    enum { SIDE = 21, CELLS = SIDE * SIDE };
    Term *square[CELLS];
    Condition *condition = declare_between(square, CELLS, 1, SIDE);
    Solver *other = solver_new((SolverOptions){0});
    for (size_t i = 0; i < SIDE; i++) {
        condition = all_different(all_different(condition, square + i * SIDE, SIDE, 1), square + i, SIDE, SIDE);
        ck_assert_int_eq(solver_check(other, given(condition, square[i], RELATION_EQUAL, 7)), VERDICT_CONSISTENT);
    }
    Bits values[CELLS];
    ck_assert_int_eq(solver_label(other, condition, square, CELLS, values), VERDICT_CONSISTENT);
    for (int i = CELLS; i--;) ck_assert_int_eq(label_of(condition, square[i]), values[i]);
    solver_free(other);
}
END_TEST

static Term *sum_of(Term **terms, size_t count, size_t stride) {
    Term *sum = terms[0];
    for (size_t i = 1; i < count; i++) sum = binary(sum, TERM_ADD, terms[i * stride]);
    return sum;
}

START_TEST(a_magic_square_of_six_needs_no_z3) {
    enum { SIDE = 6, CELLS = SIDE * SIDE, TOTAL = SIDE * (CELLS + 1) / 2 };
    Term *square[CELLS];
    Condition *condition = all_different(declare_between(square, CELLS, 1, CELLS), square, CELLS, 1);
    for (size_t i = 0; i < SIDE; i++) {
        condition = given(condition, sum_of(square + i * SIDE, SIDE, 1), RELATION_EQUAL, TOTAL);
        condition = given(condition, sum_of(square + i, SIDE, SIDE), RELATION_EQUAL, TOTAL);
    }
    condition = given(condition, sum_of(square, SIDE, SIDE + 1), RELATION_EQUAL, TOTAL);
    condition = given(condition, sum_of(square + SIDE - 1, SIDE, SIDE - 1), RELATION_EQUAL, TOTAL);
    Solver *patient = solver_new((SolverOptions){0});
    ck_assert_int_eq(solver_check(patient, condition), VERDICT_CONSISTENT);
    ck_assert_uint_eq(solver_z3_calls(patient), 0);
    solver_free(patient);
}
END_TEST

START_TEST(the_last_row_of_a_magic_square_follows_from_the_others) {
    Term *square[25];
    Condition *condition = all_different(declare_between(square, 25, 1, 25), square, 25, 1);
    for (int row = 0; row < 5; row++) {
        Term *sum = sum_of(square + row, 5, 5);
        Verdict expected = row < 4 ? VERDICT_CONSISTENT : VERDICT_INCONSISTENT;
        ck_assert_int_eq(solver_check(solver, given(condition, sum, RELATION_NOT_EQUAL, 65)), expected);
        condition = given(condition, sum, RELATION_EQUAL, 65);
    }
    ck_assert_int_eq(solver_check(solver, condition), VERDICT_CONSISTENT);
}
END_TEST

START_TEST(an_odd_factor_is_inverted) {
    Term *scrambled = binary(x, TERM_MULTIPLY, integer(1103515245));
    ck_assert_int_eq(label_of(given(NULL, scrambled, RELATION_EQUAL, 777 - 12345), x), -1899815920);
}
END_TEST

TCase *answer_tests(void) {
    TCase *tests = tcase_create("answers");
    tcase_add_checked_fixture(tests, set_up, tear_down_without_z3);
    tcase_add_test(tests, labels_are_nearest_to_zero_in_order_of_declaration);
    tcase_add_test(tests, labels_avoid_overflow);
    tcase_add_test(tests, floating_labels_are_plain);
    tcase_add_test(tests, descriptions_list_ranges_holes_and_sets);
    tcase_add_test(tests, a_conflict_is_minimal_and_oldest_first);
    tcase_add_test(tests, linear_constraints_on_wide_domains_are_refuted);
    tcase_add_test(tests, variables_with_one_index_stay_apart);
    tcase_add_test(tests, long_conditions_take_linear_time);
    tcase_add_test(tests, deep_and_shared_terms_take_linear_time);
    tcase_add_test(tests, finished_paths_are_collected);
    tcase_add_test(tests, eight_queens_have_92_placements);
    tcase_add_test(tests, thirty_pigeons_need_thirty_holes);
    tcase_add_test(tests, a_hard_label_does_not_depend_on_earlier_questions);
    tcase_add_test(tests, a_magic_square_of_six_needs_no_z3);
    tcase_add_test(tests, the_last_row_of_a_magic_square_follows_from_the_others);
    tcase_add_test(tests, an_odd_factor_is_inverted);
    return tests;
}
