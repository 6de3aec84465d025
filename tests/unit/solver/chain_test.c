/* The chain against brute force and against Z3, on generated conditions that share their beginnings as paths do. */
#include "tests/unit/solver/generator.h"
#include "vm/solver/chain/compile.h"
#include "vm/solver/logic.h"
#include "vm/solver/oracle.h"
#include "vm/solver/z3/choice.h"

enum { VARIABLES = 3, TREE_SIZE = 24 };

/* SOLVER_TEST_SCALE=100 makes these tests a soak test. */
static unsigned scaled(unsigned rounds) {
    const char *scale = getenv("SOLVER_TEST_SCALE");
    return rounds * (scale ? (unsigned)strtoul(scale, NULL, 10) : 1);
}

/* A few variables, each confined to a short range, so that all assignments can be tried. */
typedef struct World {
    Generator generator;
    Range ranges[VARIABLES];
    Bits assignment[VARIABLES];
    unsigned assignment_count;
    Evaluation evaluation;
} World;

static Bits assigned(void *context, const Term *variable) {
    return ((World *)context)->assignment[variable->variable.index];
}

static void assign(World *world, unsigned number) {
    for (unsigned i = 0; i < VARIABLES; i++) {
        unsigned size = (unsigned)(world->ranges[i].high - world->ranges[i].low + 1);
        world->assignment[i] = (Bits)(world->ranges[i].low + number % size);
        number /= size;
    }
    evaluation_reset(&world->evaluation);
}

static bool holds(World *world, const Condition *condition) {
    while (condition && evaluate_constraint(&world->evaluation, condition)) condition = condition->parent;
    return !condition;
}

static Condition *make_world(World *world) {
    static const PrimitiveType TYPES[] = {TYPE_INT, TYPE_INT, TYPE_INT, TYPE_LONG, TYPE_LONG, TYPE_BYTE, TYPE_CHAR};
    Generator *generator = &world->generator;
    Condition *condition = NULL;
    PrimitiveType type = TYPES[random_below(generator, COUNT_OF(TYPES))];
    bool has_wide = !random_below(generator, 4);
    world->assignment_count = 1;
    for (unsigned i = 0; i < VARIABLES; i++) {
        if (!random_below(generator, 4)) type = TYPES[random_below(generator, COUNT_OF(TYPES))];
        Wide centre = random_value(generator, type), radius = has_wide ? (i ? 1 : 40) : 1 + random_below(generator, 3);
        Range range = world->ranges[i] = range_meet((Range){centre - radius, centre + radius}, type_range(type));
        condition = between(condition, random_variable(generator, type), (Bits)range.low, (Bits)range.high);
        world->assignment_count *= (unsigned)(range.high - range.low + 1);
    }
    world->evaluation = (Evaluation){.value_of = assigned, .context = world};
    return condition;
}

static PrimitiveType random_width(Generator *generator) {
    return generator->variables[random_below(generator, generator->variable_count)]->type == TYPE_LONG ? TYPE_LONG
                                                                                                       : TYPE_INT;
}

/* Constants come from values that the term can have, since most others would decide the constraint at once. */
static Condition *random_constraint(Generator *generator, Evaluation *sample, Condition *parent, unsigned depth) {
    if (generator->has_functions && !random_below(generator, 3))
        return condition_require(parent, random_boolean(generator, depth), NULL);
    PrimitiveType type = random_width(generator);
    Term *left = random_term(generator, type, depth), *right = random_term(generator, type, depth - 1);
    Relation relation = random_below(generator, RELATION_NO_OVERFLOW + 1);
    if (generator->has_floats && random_below(generator, 2)) {
        PrimitiveType floating = TYPE_FLOAT + random_below(generator, 2);
        left = random_term(generator, floating, depth - 1);
        right = random_below(generator, 2) ? term_constant(floating, evaluate_term(sample, left))
                                           : random_term(generator, floating, depth - 1);
        left = binary(left, TERM_COMPARE_L + random_below(generator, 2), right);
        return given(parent, left, relation % RELATION_OUTSIDE, 0);
    }
    if (relation == RELATION_NO_OVERFLOW) return condition_extend(parent, relation, left, NULL);
    if (relation >= RELATION_OUTSIDE || random_below(generator, 3))
        right = term_constant(type, evaluate_term(sample, left));
    return condition_extend(parent, relation, left, right);
}

static void expect_as_brute_force(World *world, Solver *solver, Condition *condition, Verdict verdict) {
    Term *term = random_term(&world->generator, random_width(&world->generator), 1);
    Bits least = INT64_MAX, found;
    bool is_consistent = false;
    for (unsigned number = 0; number < world->assignment_count; number++) {
        assign(world, number);
        if (!holds(world, condition)) continue;
        is_consistent = true;
        least = (Bits)wide_min(least, evaluate_term(&world->evaluation, term));
    }
    ck_assert_msg(verdict == (Verdict)is_consistent, "verdict %d for %s", verdict, condition_text(condition));
    if (!is_consistent) return;
    ck_assert_int_eq(solver_least(solver, condition, term, &found), VERDICT_CONSISTENT);
    ck_assert_msg(found == least, "least of %s", condition_text(given(condition, term, RELATION_EQUAL, found)));
    ck_assert_int_eq(solver_label(solver, condition, world->generator.variables, VARIABLES, world->assignment),
                     VERDICT_CONSISTENT);
    evaluation_reset(&world->evaluation);
    ck_assert_msg(holds(world, condition), "label of %s", condition_text(condition));
}

START_TEST(every_operator_agrees_with_brute_force) {
    static const TermOperator LAST_OPERATORS[] = {TERM_SUBTRACT, TERM_MULTIPLY, TERM_REMAINDER, TERM_LESS_EQUAL,
                                                  TERM_XOR,      TERM_SUBTRACT, TERM_XOR};
    Solver *solver = solver_new((SolverOptions){0});
    for (unsigned seed = 0; seed < scaled(_i > 4 ? 40 : 120); seed++) {
        World world = {.generator = {.state = seed * 8 + _i,
                                     .last_operator = LAST_OPERATORS[_i],
                                     .has_floats = _i == 4 || _i == 6,
                                     .has_functions = _i > 4}};
        Condition *tree[TREE_SIZE] = {make_world(&world)};
        unsigned size = 1;
        for (unsigned step = 1; step < TREE_SIZE; step++) {
            assign(&world, random_below(&world.generator, world.assignment_count));
            Condition *parent =
                tree[random_below(&world.generator, 2) ? size - 1 : random_below(&world.generator, size)];
            Condition *condition = random_constraint(&world.generator, &world.evaluation, parent, 1 + step % 3);
            /* As in a search, some constraints are first checked together with the next. */
            Verdict verdict = step % 5 ? solver_check(solver, condition) : VERDICT_CONSISTENT;
            if (step % 5) expect_as_brute_force(&world, solver, condition, verdict);
            if (verdict == VERDICT_CONSISTENT) tree[size++] = condition;
        }
        evaluation_free(&world.evaluation);
    }
    ck_assert_uint_eq(solver_z3_calls(solver), 0);
    solver_free(solver);
}
END_TEST

/* Whatever is true of some values must be consistent, and propagation must keep those values. Unlike brute force, this
 * reaches wide domains and floating-point variables. */
START_TEST(propagation_keeps_a_known_solution) {
    for (unsigned seed = 0; seed < scaled(_i > 1 ? 1000 : 3000); seed++) {
        World world = {
            .generator = {
                .state = seed, .last_operator = TERM_LESS_EQUAL, .has_floats = _i & 1, .has_functions = _i > 1}};
        world.generator.has_floating_remainders = true;
        world.evaluation = (Evaluation){.value_of = assigned, .context = &world};
        Store store = {0};
        for (unsigned i = 0; i < VARIABLES; i++) {
            PrimitiveType type = (_i & 1 ? TYPE_FLOAT : TYPE_INT) + random_below(&world.generator, 2);
            random_variable(&world.generator, type);
            world.assignment[i] = random_value(&world.generator, type);
        }
        Condition *condition = NULL;
        for (unsigned step = 0; step < 16; step++) {
            Condition *next = random_constraint(&world.generator, &world.evaluation, condition, 1 + step % 3);
            evaluation_reset(&world.evaluation);
            if (!holds(&world, next)) continue;
            condition = next;
            compile_constraint(&store, next->relation, next->left, next->right);
            store_propagate(&store, 100);
        }
        for (unsigned i = 0; i < VARIABLES; i++) {
            Term *variable = world.generator.variables[i];
            compile_constraint(&store, RELATION_IDENTICAL, variable,
                               term_constant(variable->type, world.assignment[i]));
        }
        if (!store_propagate(&store, 100)) ck_abort_msg("seed %u: %s", seed, condition_text(condition));
        store_free(&store);
        evaluation_free(&world.evaluation);
    }
}
END_TEST

static Bits sampled(void *generator, const Term *variable) {
    return random_value(generator, variable->type);
}

static void expect_same_labels(Solver *chain, Solver *oracle, Condition *condition, const Generator *generator) {
    Bits expected[MAX_VARIABLES];
    ck_assert_int_eq(solver_label(oracle, condition, generator->variables, generator->variable_count, expected),
                     VERDICT_CONSISTENT);
    for (unsigned i = generator->variable_count; i--;) {
        Bits value;
        ck_assert_int_eq(solver_label(chain, condition, &generator->variables[i], 1, &value), VERDICT_CONSISTENT);
        ck_assert_msg(value == expected[i], "label %u of %s", i, condition_text(condition));
    }
}

/* Where Z3 runs out of time, the case says nothing; but most cases must say something. */
START_TEST(wide_domains_agree_with_z3) {
    static const struct {
        PrimitiveType type;
        TermOperator last_operator;
        bool has_functions;
    } FAMILIES[] = {{TYPE_INT, TERM_SUBTRACT},       {TYPE_LONG, TERM_SUBTRACT}, {TYPE_SHORT, TERM_XOR},
                    {TYPE_INT, TERM_REMAINDER},      {TYPE_FLOAT, TERM_ADD},     {TYPE_INT, TERM_SUBTRACT, true},
                    {TYPE_CHAR, TERM_SUBTRACT, true}};
    Solver *chain = solver_new((SolverOptions){.timeout = 1});
    Solver *oracle = solver_new((SolverOptions){.z3_only = true, .timeout = 1});
    unsigned compared = 0, rounds = scaled(FAMILIES[_i].has_functions ? 3 : 8);
    for (unsigned seed = 0; seed < rounds; seed++) {
        Generator generator = {.state = seed * 8 + _i, .last_operator = FAMILIES[_i].last_operator, .is_linear = true};
        generator.has_functions = FAMILIES[_i].has_functions;
        generator.has_floats = type_is_floating(FAMILIES[_i].type);
        for (unsigned i = 0; i < VARIABLES; i++) random_variable(&generator, FAMILIES[_i].type);
        Condition *condition = NULL;
        for (unsigned step = 0; step < 6; step++) {
            Evaluation sample = {.value_of = sampled, .context = &generator};
            Condition *next =
                random_constraint(&generator, &sample, condition, generator.has_floats ? 1 : 1 + step % 2);
            evaluation_free(&sample);
            Verdict expected = solver_check(oracle, next), verdict = solver_check(chain, next);
            if (expected == VERDICT_UNDECIDED || verdict == VERDICT_UNDECIDED) break;
            ck_assert_msg(verdict == expected, "verdict %d for %s", verdict, condition_text(next));
            compared++;
            if (verdict == VERDICT_CONSISTENT) condition = next;
        }
    }
    ck_assert_uint_gt(compared, rounds);
    solver_free(chain);
    solver_free(oracle);
}
END_TEST

enum { LINEAR_BOUND = 100000 };

static Range linear_range(void *context, const Term *variable) {
    (void)context, (void)variable;
    return (Range){-LINEAR_BOUND, LINEAR_BOUND};
}

static Term *random_sum(Generator *generator, bool is_difference) {
    Term *sum = integer((Bits)random_below(generator, 9) - 4);
    for (unsigned parts = is_difference ? 1 : 1 + random_below(generator, 3); parts--;) {
        Term *part = generator->variables[random_below(generator, generator->variable_count)];
        static const TermOperator OPERATORS[] = {TERM_MULTIPLY, TERM_MULTIPLY, TERM_DIVIDE, TERM_REMAINDER};
        Term *constant = integer(random_below(generator, 2) ? 2 + (Bits)random_below(generator, 3) : -3);
        if (!is_difference && !random_below(generator, 3))
            part = binary(part, OPERATORS[random_below(generator, COUNT_OF(OPERATORS))], constant);
        sum = binary(sum, TERM_ADD, part);
    }
    return sum;
}

/* Asks Z3 in its encoding as unbounded integers, which shares nothing with the chain but the terms. */
static Verdict check_as_integers(Session *session, Condition *condition) {
    ConstraintList constraints = {0};
    Walk terms = {0};
    constraints_of(condition, &constraints);
    VECTOR_EACH (constraint, &constraints) walk_add_constraint(&terms, *constraint);
    Question question = {&constraints, linear_range};
    ck_assert_int_eq(encoding_for(question, &terms), ENCODING_INTEGERS);
    Verdict verdict = session_check(session, question, &(Patience){.options = &(SolverOptions){0}, .limit = 1});
    walk_free(&terms);
    VECTOR_FREE(&constraints);
    return verdict;
}

START_TEST(linear_systems_agree_with_z3) {
    Solver *chain = solver_new((SolverOptions){.timeout = 1});
    Session *session = session_new();
    unsigned verdicts[VERDICT_INTERRUPTED] = {0};
    for (unsigned seed = 0; seed < scaled(20); seed++) {
        Generator generator = {.state = seed};
        Condition *condition = NULL;
        for (unsigned i = 0; i < MAX_VARIABLES - 1; i++)
            condition = between(condition, random_variable(&generator, TYPE_INT), -LINEAR_BOUND, LINEAR_BOUND);
        for (unsigned step = 0; step < 14; step++) {
            Term *left = random_sum(&generator, _i), *right = random_sum(&generator, _i);
            Condition *next = condition_extend(condition, random_below(&generator, RELATION_OUTSIDE), left, right);
            Verdict expected = check_as_integers(session, next), verdict = solver_check(chain, next);
            if (expected == VERDICT_UNDECIDED || verdict == VERDICT_UNDECIDED) break;
            ck_assert_msg(verdict == expected, "verdict %d for %s", verdict, condition_text(next));
            verdicts[verdict]++;
            if (verdict == VERDICT_CONSISTENT) condition = next;
        }
    }
    ck_assert(verdicts[VERDICT_CONSISTENT] && verdicts[VERDICT_INCONSISTENT]);
    if (_i) ck_assert_uint_eq(solver_z3_calls(chain), 0);
    session_free(session);
    solver_free(chain);
}
END_TEST

START_TEST(labels_agree_with_z3) {
    Solver *chain = solver_new((SolverOptions){0}), *oracle = solver_new((SolverOptions){.z3_only = true});
    for (unsigned seed = 0; seed < scaled(10); seed++) {
        World world = {.generator = {.state = seed, .last_operator = TERM_SUBTRACT}};
        Condition *condition = make_world(&world);
        assign(&world, random_below(&world.generator, world.assignment_count));
        for (unsigned step = 0; step < 3; step++) {
            Condition *next = random_constraint(&world.generator, &world.evaluation, condition, 2);
            if (holds(&world, next)) condition = next;
        }
        expect_same_labels(chain, oracle, condition, &world.generator);
        evaluation_free(&world.evaluation);
    }
    solver_free(chain);
    solver_free(oracle);
}
END_TEST

static void add_random_colouring(Generator *generator, Store *store, Term **colours, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        colours[i] = named(TYPE_INT, "colour", NULL);
        compile_constraint(store, RELATION_GREATER_EQUAL, colours[i], integer(random_below(generator, 2)));
        compile_constraint(store, RELATION_LESS, colours[i], integer(5 + random_below(generator, 3)));
        compile_constraint(store, RELATION_NOT_EQUAL, colours[i], integer(random_below(generator, 7)));
        for (unsigned j = 0; j < i; j++)
            if (random_below(generator, 8)) compile_constraint(store, RELATION_NOT_EQUAL, colours[i], colours[j]);
    }
}

/* Only hard searches use cliques, so this calls the search itself. */
START_TEST(cliques_change_no_verdict) {
    unsigned verdicts[VERDICT_UNDECIDED] = {0};
    for (unsigned seed = 0; seed < scaled(300); seed++) {
        Solver *solver = solver_new((SolverOptions){0});
        Store *store = &solver->chain.store;
        Workspace *workspace = &solver->chain.workspace;
        Term *colours[10];
        add_random_colouring(&(Generator){.state = seed}, store, colours, COUNT_OF(colours));
        ck_assert(store_propagate(store, 0));
        for (CellId id = 0; id < COUNT_OF(colours); id++) component_add(&workspace->component, store, id);
        cliques_find(store, workspace);
        ck_assert_uint_gt(workspace->cliques.count, 0);
        Verdict verdict = search_component(store, workspace, &solver->patience, UINT64_MAX);
        workspace->cliques.count = 0;
        ck_assert_int_eq(search_component(store, workspace, &solver->patience, UINT64_MAX), verdict);
        verdicts[verdict]++;
        solver_free(solver);
    }
    ck_assert(verdicts[VERDICT_CONSISTENT] && verdicts[VERDICT_INCONSISTENT]);
}
END_TEST

TCase *chain_tests(void) {
    TCase *tests = tcase_create("chain");
    tcase_add_loop_test(tests, every_operator_agrees_with_brute_force, 0, 7);
    tcase_add_loop_test(tests, propagation_keeps_a_known_solution, 0, 4);
    tcase_add_loop_test(tests, wide_domains_agree_with_z3, 0, 7);
    tcase_add_loop_test(tests, linear_systems_agree_with_z3, 0, 2);
    tcase_add_test(tests, labels_agree_with_z3);
    tcase_add_test(tests, cliques_change_no_verdict);
    return tests;
}
