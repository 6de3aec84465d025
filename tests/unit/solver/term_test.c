/* Terms: their arithmetic and their text. */
#include <math.h>

#include "tests/unit/solver/suite.h"

static void expect_term(const Term *term, const char *expected) {
    Buffer text = {0};
    term_format(&text, term);
    ck_assert_str_eq(buffer_text(&text), expected);
    buffer_free(&text);
}

static void expect_constraint(const Term *left, Relation relation, const Term *right, const char *expected) {
    Buffer text = {0};
    constraint_format(&text, relation, left, right);
    ck_assert_str_eq(buffer_text(&text), expected);
    buffer_free(&text);
}

START_TEST(integers_compute_as_in_java) {
    static const struct {
        TermOperator operation;
        PrimitiveType type;
        Bits left, right, expected;
    } CASES[] = {
        {TERM_ADD, TYPE_INT, INT32_MAX, 1, INT32_MIN},
        {TERM_DIVIDE, TYPE_INT, INT32_MIN, -1, INT32_MIN},
        {TERM_DIVIDE, TYPE_LONG, INT64_MIN, -1, INT64_MIN},
        {TERM_REMAINDER, TYPE_LONG, INT64_MIN, -1, 0},
        {TERM_DIVIDE, TYPE_INT, -7, 2, -3},
        {TERM_REMAINDER, TYPE_INT, -7, 2, -1},
        {TERM_SHIFT_LEFT, TYPE_INT, 1, 33, 2},
        {TERM_SHIFT_LEFT, TYPE_LONG, 1, 33, INT64_C(1) << 33},
        {TERM_SHIFT_RIGHT, TYPE_INT, -8, -31, -4},
        {TERM_SHIFT_RIGHT_UNSIGNED, TYPE_INT, -1, 28, 15},
        {TERM_SHIFT_RIGHT_UNSIGNED, TYPE_INT, -1, 32, -1},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Bits result = term_apply(CASES[i].operation, CASES[i].type, CASES[i].type, CASES[i].left, CASES[i].right);
        ck_assert_int_eq(result, CASES[i].expected);
    }
}
END_TEST

START_TEST(casts_saturate_and_round_once) {
    ck_assert_int_eq(term_apply(TERM_CONVERT, TYPE_INT, TYPE_DOUBLE, bits_of_real(TYPE_DOUBLE, 1e30), 0), INT32_MAX);
    ck_assert_int_eq(term_apply(TERM_CONVERT, TYPE_BYTE, TYPE_DOUBLE, bits_of_real(TYPE_DOUBLE, 1e30), 0), -1);
    ck_assert_int_eq(term_apply(TERM_CONVERT, TYPE_LONG, TYPE_FLOAT, bits_of_real(TYPE_FLOAT, NAN), 0), 0);
    ck_assert_int_eq(term_apply(TERM_CONVERT, TYPE_CHAR, TYPE_INT, -1, 0), 65535);
    Bits just_above_a_tie = (INT64_C(1) << 60) + (INT64_C(1) << 36) + 1;
    ck_assert_int_eq(term_apply(TERM_CONVERT, TYPE_FLOAT, TYPE_LONG, just_above_a_tie, 0), 0x5d800001);
}
END_TEST

START_TEST(terms_print_with_the_fewest_parentheses) {
    Term *x = named(TYPE_INT, "x", NULL), *again = term_variable(TYPE_INT, "x", 2, x);
    Term *sum = binary(x, TERM_ADD, integer(1));
    expect_term(binary(binary(integer(0), TERM_ADD, x), TERM_MULTIPLY, x), "x * x");
    expect_term(binary(sum, TERM_MULTIPLY, again), "(x + 1) * x#2");
    expect_term(binary(sum, TERM_SUBTRACT, sum), "x + 1 - (x + 1)");
    expect_term(term_unary(TERM_NEGATE, TYPE_INT, term_unary(TERM_NEGATE, TYPE_INT, x)), "-(-x)");
    expect_term(term_unary(TERM_CONVERT, TYPE_BYTE, sum), "(byte) (x + 1)");
    expect_term(term_constant(TYPE_LONG, 5000000000), "5000000000L");
    expect_term(real(TYPE_FLOAT, 1e9), "1.0E9f");
    expect_term(real(TYPE_DOUBLE, 0.1), "0.1");
    expect_term(real(TYPE_DOUBLE, 100), "100.0");
    expect_constraint(binary(x, TERM_AND, integer(1)), RELATION_EQUAL, integer(0), "(x & 1) == 0");
    expect_constraint(x, RELATION_OUTSIDE, integer(3), "x < 0 || x >= 3");
}
END_TEST

START_TEST(constraints_print_as_they_were_written) {
    Term *heads = named(TYPE_BOOLEAN, "heads", NULL), *tails = named(TYPE_BOOLEAN, "tails", heads);
    Term *letter = named(TYPE_CHAR, "c", tails), *d = named(TYPE_DOUBLE, "d", letter);
    Term *below = binary(d, TERM_COMPARE_G, real(TYPE_DOUBLE, 1.5));
    expect_constraint(heads, RELATION_NOT_EQUAL, integer(0), "heads");
    expect_constraint(heads, RELATION_EQUAL, integer(0), "!heads");
    expect_constraint(binary(heads, TERM_XOR, tails), RELATION_EQUAL, integer(0), "!(heads ^ tails)");
    expect_constraint(letter, RELATION_LESS, integer('a'), "c < 'a'");
    expect_constraint(letter, RELATION_EQUAL, integer('\n'), "c == '\\n'");
    expect_constraint(below, RELATION_LESS, integer(0), "d < 1.5");
    expect_constraint(below, RELATION_GREATER_EQUAL, integer(0), "!(d < 1.5)");
    expect_constraint(below, RELATION_NOT_EQUAL, integer(0), "d != 1.5");
    expect_constraint(d, RELATION_IDENTICAL, real(TYPE_DOUBLE, NAN), "Double.isNaN(d)");
}
END_TEST

START_TEST(huge_terms_print_briefly) {
    Term *term = named(TYPE_INT, "x", NULL);
    for (int i = 0; i < 1000000; i++) term = binary(term, TERM_ADD, term);
    Buffer text = {0};
    term_format(&text, term);
    ck_assert_uint_lt(text.length, 1000);
    ck_assert_ptr_nonnull(strstr(buffer_text(&text), "…"));
    buffer_free(&text);
}
END_TEST

TCase *term_tests(void) {
    TCase *tests = tcase_create("terms");
    tcase_add_test(tests, integers_compute_as_in_java);
    tcase_add_test(tests, casts_saturate_and_round_once);
    tcase_add_test(tests, terms_print_with_the_fewest_parentheses);
    tcase_add_test(tests, constraints_print_as_they_were_written);
    tcase_add_test(tests, huge_terms_print_briefly);
    return tests;
}
