/* Z3's encoding of each operator must give what term_apply gives, and nothing else. */
#include <dlfcn.h>
#include <link.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "tests/unit/solver/generator.h"
#include "vm/solver/logic.h"
#include "vm/solver/oracle.h"
#include "vm/solver/z3/library.h"

enum { ROUNDS = 6 };

/* The operands are constants, which Z3 folds by the rules that it applies to variables. */
static void expect_agreement(Solver *solver, Term *term) {
    Bits value = term_apply(term->operation, term->type, term->left->type, term->left->constant,
                            term->right ? term->right->constant : 0);
    Term *result = named(term->type, "result", NULL), *expected = term_constant(term->type, value);
    if (type_is_floating(term->type)) {
        Condition *same = condition_extend(NULL, RELATION_IDENTICAL, term, expected);
        ck_assert_msg(solver_check(solver, same) == VERDICT_CONSISTENT, "%s", condition_text(same));
        return;
    }
    Condition *other = given(condition_extend(NULL, RELATION_EQUAL, result, term), result, RELATION_NOT_EQUAL, value);
    ck_assert_msg(solver_check(solver, other) == VERDICT_INCONSISTENT, "%s", condition_text(other));
}

static Term *random_constant(Generator *generator, PrimitiveType type) {
    return term_constant(type, random_value(generator, type));
}

START_TEST(binary_operators_agree) {
    PrimitiveType type = _i;
    Generator generator = {.state = type};
    Solver *solver = solver_new((SolverOptions){.z3_only = true});
    for (TermOperator operation = TERM_ADD; operation <= TERM_LESS_EQUAL; operation++) {
        bool is_bitwise = operation >= TERM_SHIFT_LEFT && operation <= TERM_XOR;
        if (is_bitwise && type_is_floating(type)) continue;
        PrimitiveType right = is_bitwise && operation < TERM_AND ? TYPE_INT : type;
        for (int round = 0; round < (operation == TERM_REMAINDER ? 10 * ROUNDS : ROUNDS); round++) {
            Term *left = random_constant(&generator, type);
            expect_agreement(solver, binary(left, operation, random_constant(&generator, right)));
        }
    }
    solver_free(solver);
}
END_TEST

START_TEST(unary_operators_agree) {
    PrimitiveType from = _i;
    Generator generator = {.state = from};
    Solver *solver = solver_new((SolverOptions){.z3_only = true});
    for (int round = 0; round < ROUNDS; round++) {
        for (PrimitiveType type = TYPE_BOOLEAN; type <= TYPE_DOUBLE; type++) {
            Term *operand = random_constant(&generator, from), *cast = term_unary(TERM_CONVERT, type, operand);
            if (cast != operand) expect_agreement(solver, cast);
        }
        PrimitiveType twin = type_is_floating(from) ? from - 2 : from + 2;
        expect_agreement(solver, term_unary(TERM_REINTERPRET, twin, random_constant(&generator, from)));
        expect_agreement(solver, term_unary(TERM_NEGATE, from, random_constant(&generator, from)));
    }
    solver_free(solver);
}
END_TEST

START_TEST(roundings_agree) {
    static const double VALUES[] = {
        0,    1e-40, 0.4,          0.5,          0.6,        1,          1.25, 1.5,      2.5, 3.5,
        3.75, 7.99,  0x1p23 - 0.5, 0x1p52 - 0.5, 0x1p52 + 1, 0x1p23 + 1, 1e30, INFINITY, NAN};
    Solver *solver = solver_new((SolverOptions){.z3_only = true});
    Term *all_agree = term_boolean(true);
    for (size_t i = 0; i < 2 * COUNT_OF(VALUES); i++) {
        for (TermOperator operation = TERM_RINT; operation <= TERM_CEIL; operation++) {
            Term *operand = real(_i, i % 2 ? -VALUES[i / 2] : VALUES[i / 2]);
            Term *expected = term_constant(_i, term_apply(operation, _i, _i, operand->constant, 0));
            all_agree =
                term_and(all_agree, term_relation(RELATION_IDENTICAL, term_unary(operation, _i, operand), expected));
        }
    }
    ck_assert_int_eq(solver_check(solver, condition_require(NULL, all_agree, NULL)), VERDICT_CONSISTENT);
    solver_free(solver);
}
END_TEST

/* A refutation, since a model would only show that the rough encoding allows the value. */
START_TEST(remainders_agree) {
    static const double DIVISORS[] = {1, 2, 0.5, 3, 360, -10, 86400, 0.1, 1e-30, 65537};
    Generator generator = {.state = _i};
    Solver *solver = solver_new((SolverOptions){.z3_only = true});
    Term *all_agree = term_boolean(true);
    for (size_t i = 0; i < 20 * COUNT_OF(DIVISORS); i++) {
        Term *divisor = i % 7 ? real(_i, DIVISORS[i % COUNT_OF(DIVISORS)]) : random_constant(&generator, _i);
        Term *dividend =
            i % 3 ? real(_i, ldexp(random_below(&generator, 1 << 30) / 7.0, (int)random_below(&generator, 80) - 30))
                  : random_constant(&generator, _i);
        Term *expected = term_constant(_i, term_apply(TERM_REMAINDER, _i, _i, dividend->constant, divisor->constant));
        all_agree =
            term_and(all_agree, term_relation(RELATION_IDENTICAL, binary(dividend, TERM_REMAINDER, divisor), expected));
    }
    ck_assert_int_eq(solver_check(solver, condition_require(NULL, term_not(all_agree), NULL)), VERDICT_INCONSISTENT);
    solver_free(solver);
}
END_TEST

static void expect_verdict(SolverOptions options, Condition *condition, Verdict expected) {
    Solver *solver = solver_new(options);
    ck_assert_msg(solver_check(solver, condition) == expected, "%s", condition_text(condition));
    ck_assert_uint_gt(solver_z3_calls(solver), 0);
    solver_free(solver);
}

START_TEST(z3_alone_finds_a_double_by_its_square) {
    Term *x = named(TYPE_DOUBLE, "x", NULL), *square = binary(x, TERM_MULTIPLY, x);
    Condition *condition = given(NULL, binary(square, TERM_COMPARE_L, real(TYPE_DOUBLE, 2.5)), RELATION_GREATER, 0);
    condition = given(condition, binary(x, TERM_COMPARE_G, real(TYPE_DOUBLE, 2)), RELATION_LESS, 0);
    expect_verdict((SolverOptions){.z3_only = true}, condition, VERDICT_CONSISTENT);
    /* No value with few digits is a solution, which is no refutation. */
    Term *small = named(TYPE_FLOAT, "small", NULL);
    condition = condition_extend(NULL, RELATION_IDENTICAL, binary(small, TERM_MULTIPLY, real(TYPE_FLOAT, 2)),
                                 real(TYPE_FLOAT, 0.1));
    expect_verdict((SolverOptions){.z3_only = true}, condition, VERDICT_CONSISTENT);
}
END_TEST

START_TEST(polynomials_are_refuted_but_not_where_they_overflow) {
    Term *x = named(TYPE_LONG, "x", NULL), *y = named(TYPE_LONG, "y", x), *z = named(TYPE_LONG, "z", y);
    Condition *condition = condition_extend(between(NULL, x, 1, 1000000000), RELATION_LESS, x, y);
    condition = between(between(condition, y, 1, 1000000000), z, 1, _i ? INT64_MAX : 1000000000);
    condition =
        condition_extend(condition, RELATION_GREATER_EQUAL, binary(x, TERM_MULTIPLY, z), binary(y, TERM_MULTIPLY, z));
    Solver *solver = solver_new((SolverOptions){0});
    ck_assert_int_eq(solver_check(solver, condition), _i ? VERDICT_CONSISTENT : VERDICT_INCONSISTENT);
    solver_free(solver);
}
END_TEST

START_TEST(a_floating_remainder_is_below_its_divisor) {
    Term *a = named(TYPE_FLOAT, "a", NULL), *b = named(TYPE_FLOAT, "b", a);
    Condition *positive = given(NULL, binary(b, TERM_COMPARE_L, real(TYPE_FLOAT, 0)), RELATION_GREATER, 0);
    Term *order = binary(binary(a, TERM_REMAINDER, b), TERM_COMPARE_L, b);
    expect_verdict((SolverOptions){0}, given(positive, order, RELATION_GREATER_EQUAL, 0), VERDICT_INCONSISTENT);
}
END_TEST

/* Refuting this takes any solver far longer than the tests run: the number is a prime. */
static Condition *hard_condition(void) {
    Term *x = named(TYPE_LONG, "x", NULL), *y = named(TYPE_LONG, "y", x);
    Condition *condition = between(between(NULL, x, 2, 3000000000), y, 2, 3000000000);
    return given(condition, binary(x, TERM_MULTIPLY, y), RELATION_EQUAL, (INT64_C(1) << 61) - 1);
}

START_TEST(a_question_that_takes_too_long_is_undecided) {
    Solver *solver = solver_new((SolverOptions){.z3_only = _i, .timeout = 0.2});
    Condition *condition = hard_condition();
    ck_assert_int_eq(solver_check(solver, condition), VERDICT_UNDECIDED);
    solver->options.timeout = 0;
    ck_assert_int_eq(solver_check(solver, condition->parent), VERDICT_CONSISTENT);
    solver_free(solver);
}
END_TEST

START_TEST(a_description_that_takes_too_long_gives_the_known_bounds) {
    Solver *solver = solver_new((SolverOptions){.timeout = 0.2});
    Condition *hard = hard_condition();
    Term *is_found = term_binary(TERM_EQUAL, TYPE_BOOLEAN, hard->left, hard->right);
    Buffer text = {0};
    bool is_single;
    ck_assert_int_eq(solver_describe(solver, hard->parent, binary(is_found, TERM_ADD, integer(5)), &text, &is_single),
                     VERDICT_CONSISTENT);
    ck_assert_str_eq(buffer_text(&text), "within 5..6");
    buffer_free(&text);
    solver_free(solver);
}
END_TEST

static bool give_up_at_the_tenth_poll(void *polls) {
    return ++*(int *)polls == 10;
}

START_TEST(polling_interrupts_a_question) {
    int polls = 0;
    Solver *solver = solver_new((SolverOptions){.z3_only = _i, .poll = give_up_at_the_tenth_poll, .context = &polls});
    ck_assert_int_eq(solver_check(solver, hard_condition()), VERDICT_INTERRUPTED);
    ck_assert_int_eq(polls, 10);
    solver_free(solver);
}
END_TEST

/* Each test is a process of its own, so none has loaded Z3 yet. The second round has an empty folder. */
START_TEST(z3_is_loaded_from_a_folder_under_any_version) {
    char folder[] = "/tmp/muli [z3]-XXXXXX", link[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(link, sizeof link, "%s/libz3.so.99.1", folder);
    void *installed = dlopen("libz3.so", RTLD_LAZY);
    struct link_map *library;
    ck_assert(installed && !dlinfo(installed, RTLD_DI_LINKMAP, (void *)&library));
    if (!_i) ck_assert_int_eq(symlink(library->l_name, link), 0);
    setenv("MULI_Z3", folder, 1);
    const char *version = solver_z3_version();
    unlink(link);
    rmdir(folder);
    ck_assert_int_eq(version == NULL, _i);
    if (_i) ck_assert_ptr_nonnull(strstr(z3_library_problem(), folder));
}
END_TEST

TCase *encoding_tests(void) {
    TCase *tests = tcase_create("encoding");
    tcase_add_loop_test(tests, binary_operators_agree, TYPE_INT, TYPE_DOUBLE + 1);
    tcase_add_loop_test(tests, unary_operators_agree, TYPE_INT, TYPE_DOUBLE + 1);
    tcase_add_loop_test(tests, roundings_agree, TYPE_FLOAT, TYPE_DOUBLE + 1);
    tcase_add_loop_test(tests, remainders_agree, TYPE_FLOAT, TYPE_DOUBLE + 1);
    tcase_add_test(tests, z3_alone_finds_a_double_by_its_square);
    tcase_add_loop_test(tests, polynomials_are_refuted_but_not_where_they_overflow, 0, 2);
    tcase_add_test(tests, a_floating_remainder_is_below_its_divisor);
    tcase_add_loop_test(tests, a_question_that_takes_too_long_is_undecided, 0, 2);
    tcase_add_loop_test(tests, polling_interrupts_a_question, 0, 2);
    tcase_add_test(tests, a_description_that_takes_too_long_gives_the_known_bounds);
    tcase_add_loop_test(tests, z3_is_loaded_from_a_folder_under_any_version, 0, 2);
    return tests;
}
