/* The steps that are not complete must still be sound: a rough encoding keeps every solution, and whatever moves the
 * model leaves a model. */
#include <gc.h>

#include "tests/unit/solver/generator.h"
#include "vm/solver/logic.h"
#include "vm/solver/oracle.h"
#include "vm/solver/z3/choice.h"

enum { VARIABLES = 3 };

static Bits assigned(void *values, const Term *variable) {
    return ((Bits *)values)[variable->variable.index];
}

/* Around a value, or for some values the whole type. */
static Range loose_range(void *values, const Term *variable) {
    Wide value = assigned(values, variable), radius = value % 3 ? 3 : WIDE_INFINITY;
    return range_meet((Range){value - radius, value + radius}, type_range(variable->type));
}

/* Z3_L_UNDEF for integers that have no rough encoding. */
static Z3_lbool check_roughly(Z3_context context, Encoding encoding, Condition *condition, Bits *values) {
    ConstraintList constraints = {0};
    Walk terms = {0};
    constraints_of(condition, &constraints);
    VECTOR_EACH (constraint, &constraints) walk_add_constraint(&terms, *constraint);
    bool is_floating = encoding == ENCODING_FLOATS;
    bool *wraps = is_floating ? NULL : wraps_for_polynomials((Question){&constraints, loose_range, values}, &terms);
    Encoder encoder = {context, z3.mk_simple_solver(context), encoding, FIDELITY_ROUGH, .wraps = wraps};
    z3.solver_inc_ref(context, encoder.solver);
    Z3_lbool answer = Z3_L_UNDEF;
    if (wraps || is_floating) {
        VECTOR_EACH (constraint, &constraints) encoder_assume(&encoder, encode_constraint(&encoder, *constraint));
        answer = z3.solver_check(context, encoder.solver);
    }
    z3.solver_dec_ref(context, encoder.solver);
    encoder_free(&encoder);
    free(wraps);
    walk_free(&terms);
    VECTOR_FREE(&constraints);
    GC_reachable_here(condition);
    return answer;
}

START_TEST(a_rough_encoding_keeps_a_known_solution) {
    ck_assert(z3_library_load());
    Z3_config config = z3.mk_config();
    Z3_context context = z3.mk_context_rc(config);
    z3.del_config(config);
    unsigned kept = 0;
    for (unsigned seed = 0; seed < (_i ? 25 : 150); seed++) {
        Generator generator = {.state = seed, .last_operator = TERM_REMAINDER};
        PrimitiveType type = _i ? TYPE_FLOAT : TYPE_INT + seed % 2;
        Bits values[VARIABLES];
        Condition *condition = NULL;
        for (unsigned i = 0; i < VARIABLES; i++) {
            values[i] = random_value(&generator, type);
            Term *variable = random_variable(&generator, type);
            condition = condition_extend(condition, RELATION_IDENTICAL, variable, term_constant(type, values[i]));
        }
        Term *term = _i ? binary(generator.variables[0], TERM_REMAINDER, generator.variables[1])
                        : random_term(&generator, type, 2);
        Evaluation evaluation = {.value_of = assigned, .context = values};
        condition = condition_extend(condition, RELATION_IDENTICAL, term,
                                     term_constant(type, evaluate_term(&evaluation, term)));
        evaluation_free(&evaluation);
        Z3_lbool answer = check_roughly(context, _i ? ENCODING_FLOATS : ENCODING_INTEGERS, condition, values);
        ck_assert_msg(answer != Z3_L_FALSE, "%s", condition_text(condition));
        kept += answer == Z3_L_TRUE;
    }
    ck_assert_uint_gt(kept, 15);
    z3.del_context(context);
}
END_TEST

static void expect_model(Solver *solver, const Condition *condition) {
    evaluation_reset(&solver->model);
    while (condition && evaluate_constraint(&solver->model, condition)) condition = condition->parent;
    ck_assert_ptr_null(condition);
}

/* Each constraint is true of a hidden assignment, and is asked about as it comes. */
START_TEST(moving_many_variables_leaves_a_model) {
    enum { COUNT = 30, WIDTH = 70 };
    for (unsigned seed = 0; seed < 3; seed++) {
        Generator generator = {.state = seed};
        Solver *solver = solver_new((SolverOptions){0});
        Term *variables[COUNT];
        Bits hidden[COUNT];
        Condition *condition = NULL;
        for (unsigned i = 0; i < COUNT; i++) {
            variables[i] = named(TYPE_INT, "x", i ? variables[i - 1] : NULL);
            hidden[i] = random_below(&generator, WIDTH);
            condition = between(condition, variables[i], i % 5 ? 0 : hidden[i], i % 5 ? WIDTH : hidden[i] + 9);
        }
        for (unsigned step = 0; step < 1200; step++) {
            unsigned one = random_below(&generator, COUNT), other = random_below(&generator, COUNT);
            bool is_sum = !random_below(&generator, 8);
            Term *term = binary(variables[one], is_sum ? TERM_ADD : TERM_SUBTRACT, variables[other]);
            Bits wanted = is_sum ? hidden[one] + hidden[other] : hidden[one] - hidden[other];
            Bits present = oracle_value(solver, term);
            if (present == wanted) continue;
            Relation order = wanted < present ? RELATION_LESS : RELATION_GREATER;
            condition = given(condition, term, step % 200 ? RELATION_NOT_EQUAL : order, present);
            if (oracle_begin(solver, condition) != VERDICT_CONSISTENT) ck_abort_msg("seed %u, step %u", seed, step);
            if (step % 50 == 0) expect_model(solver, condition);
        }
        expect_model(solver, condition);
        solver_free(solver);
    }
}
END_TEST

/* Propagation alone finds the labels of a plain sum. With other factors it may have to give up. */
START_TEST(anticipating_labels_leaves_a_model) {
    enum { COUNT = 300, TOTAL = 1000 };
    Solver *solver = solver_new((SolverOptions){0});
    Term *digits[COUNT], *sum = integer(0);
    Condition *condition = NULL;
    for (int i = 0; i < COUNT; i++) {
        condition = between(condition, digits[i] = named(TYPE_INT, "digit", i ? digits[i - 1] : NULL), 0, 9);
        sum = binary(sum, TERM_ADD, _i && i % 2 ? binary(digits[i], TERM_MULTIPLY, integer(31)) : digits[i]);
    }
    condition = given(condition, sum, RELATION_EQUAL, TOTAL);
    ck_assert_int_eq(oracle_begin(solver, condition), VERDICT_CONSISTENT);
    chain_anticipate(&solver->chain, &(TermList){digits, COUNT});
    expect_model(solver, condition);
    for (int i = 0; i < COUNT && !_i; i++)
        ck_assert_int_eq(oracle_value(solver, digits[i]), (Bits)wide_max(0, wide_min(9, TOTAL - 9 * (COUNT - 1 - i))));
    solver_free(solver);
}
END_TEST

TCase *inexact_tests(void) {
    TCase *tests = tcase_create("inexact");
    tcase_add_loop_test(tests, a_rough_encoding_keeps_a_known_solution, 0, 2);
    tcase_add_test(tests, moving_many_variables_leaves_a_model);
    tcase_add_loop_test(tests, anticipating_labels_leaves_a_model, 0, 2);
    return tests;
}
