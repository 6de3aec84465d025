/* The parser of watch expressions: how it groups, what literals mean, and what it says about bad input. */
#include "vm/inspect/expression.h"

#include <stdlib.h>
#include <string.h>

#include "tests/unit/main.h"

/* NOLINTNEXTLINE(misc-no-recursion) */
static void write_tree(Buffer *out, const Expression *tree) {
    static const char *const kinds[] = {"",       "", "", "",  ".",     "[]",  "call ",  "new ",
                                        "array ", "", "", "?", "cast ", "is ", "lambda", "::"};
    if (tree->kind <= EXPRESSION_NAME) {
        buffer_append(out, tree->text, (size_t)tree->length);
        return;
    }
    bool has_operator = tree->kind == EXPRESSION_UNARY || tree->kind == EXPRESSION_BINARY;
    buffer_format(out, "(%s%s", kinds[tree->kind],
                  has_operator ? operator_spelling(tree->operation)
                  : tree->name ? tree->name
                               : "");
    const Expression *parts[] = {tree->left, tree->right, tree->otherwise, tree->arguments};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        for (const Expression *part = parts[i]; part; part = part->next_argument) {
            buffer_add_char(out, ' ');
            write_tree(out, part);
        }
    }
    buffer_add_char(out, ')');
}

/* The tree in prefix form, or the error. */
static char *outcome_of(const char *text) {
    Arena arena = {0};
    Buffer out = {0};
    char *error = NULL;
    const Expression *tree = expression_parse(&arena, text, strlen(text), &error);
    if (tree) write_tree(&out, tree);
    arena_free(&arena);
    return tree ? buffer_take(&out) : error;
}

static const char *const outcomes[][2] = {
    {"a + b * c - d", "(- (+ a (* b c)) d)"},
    {"a || b && c | d ^ e & f == g < h << i", "(|| a (&& b (| c (^ d (& e (== f (< g (<< h i))))))))"},
    {"a >>> 1 >= b", "(>= (>>> a 1) b)"},
    {"a ? b : c ? d : e", "(? a b (? c d e))"},
    {"-a.b[1].c(2, x#2)", "(- (call c ([] (.b a) 1) 2 x#2))"},
    {"(int) -a", "(cast int (- a))"},
    {"(a) - b", "(- (a) b)"},
    {"(a) != b", "(!= (a) b)"},
    {"(a < b) == (c > d)", "(== (< a b) (> c d))"},
    {"(java.util.Map<String, List<int[]>>) a", "(cast java.util.Map a)"},
    {"!(a) instanceof B && c", "(&& (is B (! (a))) c)"},
    {"new ArrayList<>(a).size();", "(call size (new ArrayList a))"},
    {"new int[] {1, 2}", "(array int 1 2)"},
    {"", "expected a value (at the end)"},
    {"a +", "expected a value (at the end)"},
    {"f(a b)", "expected ')' (column 5)"},
    {"\"é\" é", "expected an operator (column 5)"},
    {"a += 1", "an expression cannot assign, because inspecting never changes a search (column 3)"},
    {"f(x -> x + 1, (a, b) -> a, () -> { return 1; })", "(call f (lambda (+ x 1) x) (lambda a a b) (lambda 1))"},
    {"f(String::length, a.b::c, int[]::new)", "(call f (::length String) (::c (.b a)) (::int))"},
    {"(F) x -> y -> x < y", "(cast F (lambda (lambda (< x y) y) x))"},
    {"x -> { f(); }", "a lambda's block can only return an expression (column 8)"},
    {"a::", "expected a method's name (at the end)"},
    {"2147483648", "this number is too large for an int; add an L (column 1)"},
    {"-2147483648", "(- 2147483648)"},
    {"09", "this is not a number (column 1)"},
    {"'ab'", "single quotes hold exactly one character (column 4)"},
    {"\"a\\", "this quotation has no end (column 1)"},
    {"\"\\q\"", "this is not one of Java's escape sequences (column 3)"},
};

START_TEST(groups_or_explains) {
    char *outcome = outcome_of(outcomes[_i][0]);
    ck_assert_str_eq(outcome, outcomes[_i][1]);
    free(outcome);
}
END_TEST

static const struct {
    const char *text;
    PrimitiveType type;
    Bits bits;
} literals[] = {
    {"1_000", TYPE_INT, 1000},
    {"0xFFFFFFFF", TYPE_INT, -1},
    {"0x1e", TYPE_INT, 30},
    {"0b101L", TYPE_LONG, 5},
    {"017", TYPE_INT, 15},
    {"1f", TYPE_FLOAT, 0x3F800000},
    {".5", TYPE_DOUBLE, 0x3FE0000000000000},
    {"20e-1", TYPE_DOUBLE, 0x4000000000000000},
    {"'\\u00e9'", TYPE_CHAR, 0xE9},
    {"'\\101'", TYPE_CHAR, 'A'},
    {"'\\''", TYPE_CHAR, '\''},
    {"true", TYPE_BOOLEAN, 1},
};

START_TEST(reads_literals) {
    Arena arena = {0};
    char *error = NULL;
    const Expression *tree = expression_parse(&arena, literals[_i].text, strlen(literals[_i].text), &error);
    ck_assert_ptr_nonnull(tree);
    ck_assert_int_eq(tree->type, literals[_i].type);
    ck_assert_int_eq(tree->bits, literals[_i].bits);
    arena_free(&arena);
}
END_TEST

static const char *const repeated[] = {"(", "!", "a+", "a.", "a[", "f(", "a?b:", "(int)"};

START_TEST(limits_depth) {
    Buffer text = {0};
    for (int i = 0; i < 1000; i++) buffer_add(&text, repeated[_i]);
    char *outcome = outcome_of(buffer_text(&text));
    ck_assert_ptr_nonnull(strstr(outcome, "nested more than 200 deep"));
    free(outcome);
    buffer_free(&text);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("expression");
    TCase *cases = tcase_create("parser");
    tcase_add_loop_test(cases, groups_or_explains, 0, COUNT_OF(outcomes));
    tcase_add_loop_test(cases, reads_literals, 0, COUNT_OF(literals));
    tcase_add_loop_test(cases, limits_depth, 0, COUNT_OF(repeated));
    suite_add_tcase(suite, cases);
    return suite;
}
