/* Conditionals, booleans, look-ups and the methods of Math: their values, their text and their encodings. */
#include <math.h>

#include "tests/unit/solver/generator.h"
#include "vm/solver/logic.h"
#include "vm/solver/piecewise.h"
#include "vm/solver/substitute.h"
#include "vm/solver/z3/choice.h"

enum { VARIABLES = 3, DEPTH = 100000 };

static const Piece DIGITS[] = {{'0', '9', -'0', true}, {'A', 'F', 10 - 'A', true}, {'a', 'f', 10 - 'a', true}};
static const Piecewise DIGIT = {"Character.digit", ", 16", TYPE_INT, DIGITS, COUNT_OF(DIGITS), {.value = -1}};

static void expect_text(const Term *term, const char *expected) {
    Buffer text = {0};
    term_format(&text, term);
    ck_assert_str_eq(buffer_text(&text), expected);
    buffer_free(&text);
}

static Term *compared(Term *left, Relation relation, Bits right) {
    return term_relation(relation, left, integer(right));
}

START_TEST(terms_read_like_java) {
    Term *x = named(TYPE_INT, "x", NULL), *c = named(TYPE_CHAR, "c", x), *d = named(TYPE_DOUBLE, "d", c);
    Term *big = compared(x, RELATION_GREATER, 5), *letter = compared(c, RELATION_EQUAL, 'a');
    expect_text(term_and(term_or(big, letter), term_not(big)), "(x > 5 || c == 'a') && x <= 5");
    expect_text(term_not(term_and(big, letter)), "!(x > 5 && c == 'a')");
    expect_text(binary(x, TERM_ADD, term_conditional(TYPE_INT, big, x, integer(2))), "x + (x > 5 ? x : 2)");
    Term *indicator = term_conditional(TYPE_INT, letter, integer(0), integer(1));
    expect_text(term_conditional(TYPE_INT, big, indicator, integer(0)), "x > 5 && c != 'a' ? 1 : 0");
    expect_text(term_conditional(TYPE_CHAR, big, c, integer('z')), "x > 5 ? c : 'z'");
    expect_text(compared(binary(d, TERM_COMPARE_G, real(TYPE_DOUBLE, 1.5)), RELATION_GREATER_EQUAL, 0), "!(d < 1.5)");
    Term *items[] = {x, integer(4), binary(x, TERM_ADD, x)};
    expect_text(term_element(term_list(TYPE_INT, items, 3, NULL), x), "{x, 4, x + x}[x]");
    expect_text(term_element(term_list(TYPE_INT, items, 3, "cost"), x), "cost[x]");
    expect_text(term_distinct(term_list(TYPE_INT, items, 3, NULL)), "allDifferent(x, 4, x + x)");
    expect_text(term_piecewise(&DIGIT, c), "Character.digit(c, 16)");
    expect_text(term_fma(TYPE_DOUBLE, d, term_unary(TERM_SQRT, TYPE_DOUBLE, d), d), "Math.fma(d, Math.sqrt(d), d)");
    expect_text(term_unary(TERM_BIT_COUNT, TYPE_INT, x), "Integer.bitCount(x)");
}
END_TEST

static bool name_as_start(void *variable, const Term *term, Buffer *out) {
    if (term == variable) buffer_add(out, "start[3]");
    return term == variable;
}

START_TEST(a_constraint_keeps_its_origin_and_takes_other_names) {
    Term *x = named(TYPE_INT, "x", NULL), *y = named(TYPE_INT, "y", x);
    Condition *required = condition_require(NULL, term_relation(RELATION_GREATER, y, x), &required);
    ck_assert_ptr_eq(condition_origin(condition_repeat(NULL, required)), &required);
    ck_assert_ptr_null(condition_origin(given(required, x, RELATION_LESS, 3)));
    Buffer text = {0};
    constraint_format_named(&text, required, (Namer){name_as_start, x});
    ck_assert_str_eq(buffer_text(&text), "y > start[3]");
    TermList variables = {0};
    constraint_variables(required, &variables);
    ck_assert(variables.count == 2 && variables.items[0] == x && variables.items[1] == y);
    VECTOR_FREE(&variables);
    buffer_free(&text);
}
END_TEST

static Bits applied(TermOperator operation, double left, double right) {
    return term_apply(operation, TYPE_DOUBLE, TYPE_DOUBLE, bits_of_real(TYPE_DOUBLE, left),
                      bits_of_real(TYPE_DOUBLE, right));
}

START_TEST(library_methods_have_javas_values) {
    static const struct {
        TermOperator operation;
        double left, right, result;
    } CASES[] = {{TERM_RINT, 2.5, 0, 2},    {TERM_RINT, -0.5, 0, -0.0}, {TERM_CEIL, -0.5, 0, -0.0},
                 {TERM_FLOOR, -0.5, 0, -1}, {TERM_SQRT, -0.0, 0, -0.0}, {TERM_SQRT, -1, 0, NAN},
                 {TERM_MIN, 0, -0.0, -0.0}, {TERM_MAX, -0.0, 0, 0},     {TERM_MAX, 1, NAN, NAN},
                 {TERM_ABS, -0.0, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        ck_assert_int_eq(applied(CASES[i].operation, CASES[i].left, CASES[i].right),
                         bits_of_real(TYPE_DOUBLE, CASES[i].result));
    ck_assert_int_eq(term_apply(TERM_ABS, TYPE_INT, TYPE_INT, INT32_MIN, 0), INT32_MIN);
    ck_assert_int_eq(term_apply(TERM_BIT_COUNT, TYPE_INT, TYPE_INT, -1, 0), 32);
    ck_assert_int_eq(term_apply(TERM_LEADING_ZEROS, TYPE_INT, TYPE_LONG, 1, 0), 63);
    ck_assert_int_eq(term_apply(TERM_TRAILING_ZEROS, TYPE_INT, TYPE_INT, 0, 0), 32);
    ck_assert_int_eq(piecewise_apply(&DIGIT, 'b'), 11);
    ck_assert_int_eq(piecewise_apply(&DIGIT, 'g'), -1);
}
END_TEST

static Bits assigned(void *values, const Term *variable) {
    return ((Bits *)values)[variable->variable.index];
}

START_TEST(a_relation_as_a_term_means_the_same) {
    for (unsigned seed = 0; seed < 3000; seed++) {
        Generator generator = {.state = seed, .last_operator = TERM_XOR, .has_floats = true, .has_functions = true};
        Bits values[VARIABLES];
        for (unsigned i = 0; i < VARIABLES; i++)
            values[i] = random_value(&generator, random_variable(&generator, random_below(&generator, 8))->type);
        Evaluation evaluation = {.value_of = assigned, .context = values};
        Relation relation = random_below(&generator, RELATION_NO_OVERFLOW + 1);
        PrimitiveType type = relation == RELATION_IDENTICAL ? TYPE_INT + seed % 4 : TYPE_INT;
        Term *left = seed % 3 || type != TYPE_INT ? random_term(&generator, type, 2) : random_boolean(&generator, 2);
        Term *right = term_constant(type, seed % 2 ? evaluate_term(&evaluation, left) : 0);
        bool holds = evaluate_constraint(&evaluation, condition_extend(NULL, relation, left, right));
        Term *test = term_relation(relation, left, right);
        ck_assert_int_eq(evaluate_term(&evaluation, test), holds);
        ck_assert_int_eq(evaluate_constraint(&evaluation, condition_require(NULL, term_not(test), NULL)), !holds);
        evaluation_free(&evaluation);
    }
}
END_TEST

static Term *all_but_the_first(void *values, Term *variable) {
    return variable->variable.index ? term_constant(variable->type, assigned(values, variable)) : variable;
}

START_TEST(substituting_values_keeps_the_value) {
    for (unsigned seed = 0; seed < 3000; seed++) {
        Generator generator = {.state = seed, .last_operator = TERM_XOR, .has_floats = true, .has_functions = true};
        Bits values[VARIABLES];
        for (unsigned i = 0; i < VARIABLES; i++)
            values[i] = random_value(&generator, random_variable(&generator, random_below(&generator, 8))->type);
        Evaluation evaluation = {.value_of = assigned, .context = values};
        Term *term = random_term(&generator, TYPE_INT + seed % 4, 3), *result = term;
        terms_substitute(&result, 1, all_but_the_first, values);
        ck_assert_int_eq(evaluate_term(&evaluation, result), evaluate_term(&evaluation, term));
        ck_assert(result->horizon == 1 || result->operation == TERM_CONSTANT || result == term);
        if (term->horizon == 1) ck_assert_ptr_eq(result, term);
        evaluation_free(&evaluation);
    }
}
END_TEST

static Range assigned_range(void *values, const Term *variable) {
    return (Range){assigned(values, variable), assigned(values, variable)};
}

/* With its variables pinned, Z3 must give a term the value that evaluation does, in each of the three encodings. */
START_TEST(encodings_agree_with_evaluation) {
    Session *session = session_new();
    unsigned as_chosen = 0;
    for (unsigned seed = 0; seed < (_i == ENCODING_FLOATS ? 30 : 80); seed++) {
        Generator generator = {.state = seed, .last_operator = TERM_SUBTRACT, .has_functions = true};
        PrimitiveType type = (_i == ENCODING_FLOATS ? TYPE_FLOAT : TYPE_INT) + seed % 2;
        Bits values[VARIABLES];
        Condition *condition = NULL;
        for (unsigned i = 0; i < VARIABLES; i++) {
            values[i] = random_value(&generator, type);
            Term *variable = random_variable(&generator, type);
            condition = condition_extend(condition, RELATION_IDENTICAL, variable, term_constant(type, values[i]));
            /* Z3 would take long to work out a pinned double, and folds a constant by the same rules. */
            if (_i == ENCODING_FLOATS) generator.variables[i] = condition->right;
        }
        Evaluation evaluation = {.value_of = assigned, .context = values};
        Term *term = random_term(&generator, type, 2);
        Term *same = term_relation(RELATION_IDENTICAL, term, term_constant(type, evaluate_term(&evaluation, term)));
        condition = condition_require(condition, term_not(same), NULL);
        ConstraintList constraints = {0};
        constraints_of(condition, &constraints);
        VECTOR_EACH (constraint, &constraints) walk_add_constraint(&evaluation.walk, *constraint);
        Question question = {&constraints, _i == ENCODING_INTEGERS ? assigned_range : NULL, values};
        as_chosen += encoding_for(question, &evaluation.walk) == (Encoding)_i;
        Verdict verdict = session_check(session, question, &(Patience){.options = &(SolverOptions){0}});
        ck_assert_msg(verdict == VERDICT_INCONSISTENT, "%s", condition_text(condition));
        VECTOR_FREE(&constraints);
        evaluation_free(&evaluation);
    }
    ck_assert_uint_gt(as_chosen, 15);
    session_free(session);
}
END_TEST

static void expect_description(Solver *solver, Condition *condition, Term *term, const char *expected) {
    Buffer text = {0};
    bool is_single;
    ck_assert_int_eq(solver_describe(solver, condition, term, &text, &is_single), VERDICT_CONSISTENT);
    ck_assert_str_eq(buffer_text(&text), expected);
    buffer_free(&text);
}

START_TEST(the_chain_describes_and_explains_them) {
    Solver *solver = solver_new((SolverOptions){0});
    Term *c = named(TYPE_CHAR, "c", NULL), *x = named(TYPE_INT, "x", c), *digit = term_piecewise(&DIGIT, c);
    Condition *eleven = given(NULL, digit, RELATION_EQUAL, 11);
    expect_description(solver, eleven, c, "{'B', 'b'}");
    Term *outside = term_or(compared(x, RELATION_EQUAL, -1000), compared(x, RELATION_EQUAL, 1000));
    Condition *either = condition_require(eleven, outside, NULL);
    expect_description(solver, either, x, "{-1000, 1000}");
    Condition *equal = condition_extend(either, RELATION_EQUAL, x, c), **conflict;
    size_t count;
    ck_assert_int_eq(solver_conflict(solver, equal, &conflict, &count), VERDICT_INCONSISTENT);
    ck_assert_uint_eq(count, 3);
    ck_assert_uint_eq(solver_z3_calls(solver), 0);
    solver_free(solver);
}
END_TEST

START_TEST(more_values_than_places_cannot_differ) {
    enum { MOST = 200 };
    unsigned count = _i ? MOST : 20;
    Solver *solver = solver_new((SolverOptions){0});
    Term *items[MOST];
    Condition *condition = NULL;
    for (unsigned i = 0; i < count; i++)
        condition = between(condition, items[i] = named(TYPE_INT, "x", i ? items[i - 1] : NULL), 2, count);
    Term *some = term_distinct(term_list(TYPE_INT, items, count - 1, NULL));
    Term *all = term_distinct(term_list(TYPE_INT, items, count, NULL));
    ck_assert_int_eq(solver_check(solver, condition_require(condition, some, NULL)), VERDICT_CONSISTENT);
    ck_assert_int_eq(solver_check(solver, condition_require(condition, all, NULL)), VERDICT_INCONSISTENT);
    ck_assert_uint_eq(solver_z3_calls(solver), 0);
    solver_free(solver);
}
END_TEST

START_TEST(deep_and_shared_terms_are_no_trouble) {
    Term *x = named(TYPE_INT, "x", NULL), *count = integer(0), *all = term_boolean(true);
    for (int i = 0; i < DEPTH; i++) {
        Term *test = compared(x, RELATION_GREATER, i % 7);
        count = term_conditional(TYPE_INT, test, binary(count, TERM_ADD, integer(1)), count);
        all = term_and(all, term_and(all, test));
    }
    Condition *condition = given(condition_require(NULL, all, NULL), count, RELATION_EQUAL, DEPTH);
    ck_assert_uint_lt(strlen(condition_text(condition)), 3000);
    Solver *solver = solver_new((SolverOptions){0});
    Bits label;
    ck_assert_int_eq(solver_label(solver, condition, &x, 1, &label), VERDICT_CONSISTENT);
    ck_assert_int_eq(label, 7);
    solver_free(solver);
}
END_TEST

TCase *logic_tests(void) {
    TCase *tests = tcase_create("logic");
    tcase_add_test(tests, terms_read_like_java);
    tcase_add_test(tests, a_constraint_keeps_its_origin_and_takes_other_names);
    tcase_add_test(tests, library_methods_have_javas_values);
    tcase_add_test(tests, a_relation_as_a_term_means_the_same);
    tcase_add_test(tests, substituting_values_keeps_the_value);
    tcase_add_loop_test(tests, encodings_agree_with_evaluation, 0, ENCODING_COUNT);
    tcase_add_test(tests, the_chain_describes_and_explains_them);
    tcase_add_loop_test(tests, more_values_than_places_cannot_differ, 0, 2);
    tcase_add_test(tests, deep_and_shared_terms_are_no_trouble);
    return tests;
}
