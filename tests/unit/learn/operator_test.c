/* The encoding of every operator against evaluation, on short ranges at the edges of each type. The learner may refuse
 * a condition, but what it decides must be right, wrap-around included. */
#include "tests/unit/learn/suite.h"
#include "vm/solver/learn/learner.h"
#include "vm/solver/logic.h"

enum { VARIABLES = 3 };

typedef struct Space {
    Generator generator;
    Range ranges[VARIABLES];
    Bits values[VARIABLES];
    Condition *bounds;
} Space;

static Bits current_value(void *space, const Term *variable) {
    return ((Space *)space)->values[variable->variable.index];
}

/* One variable in a while has too many values for a table, so that the other encodings have their turn. */
static void declare(Space *space) {
    Generator *generator = &space->generator;
    generator->variable_count = 0;
    space->bounds = NULL;
    for (int i = 0; i < VARIABLES; i++) {
        PrimitiveType type = random_below(generator, 2) ? TYPE_INT : random_below(generator, TYPE_LONG + 1);
        Wide middle = random_below(generator, 3) ? random_between(generator, -6, 6) : random_value(generator, type);
        int reach = !i && !random_below(generator, 8) ? 140 : 1 + !i;
        Range all = type_range(type);
        middle = wide_max(all.low, wide_min(all.high, middle));
        Range range = space->ranges[i] = range_meet(all, (Range){middle - reach, middle + reach});
        space->bounds = between(space->bounds, random_variable(generator, type), (Bits)range.low, (Bits)range.high);
    }
}

static bool has_solution(Space *space, const Condition *condition) {
    Evaluation evaluation = {current_value, space};
    bool is_met = false;
    for (int i = 0; i < VARIABLES; i++) space->values[i] = (Bits)space->ranges[i].low;
    for (int carry = 0; carry < VARIABLES && !is_met;) {
        evaluation_reset(&evaluation);
        const Condition *each = condition;
        while (each != space->bounds && evaluate_constraint(&evaluation, each)) each = each->parent;
        is_met = each == space->bounds;
        for (carry = 0; carry < VARIABLES && space->values[carry] == space->ranges[carry].high; carry++)
            space->values[carry] = (Bits)space->ranges[carry].low;
        if (carry < VARIABLES) space->values[carry]++;
    }
    evaluation_free(&evaluation);
    return is_met;
}

/* A term is compared with a value that it can take, or with one beside that. */
static Condition *constrain(Space *space, Condition *condition) {
    Generator *generator = &space->generator;
    if (!random_below(generator, 3))
        return condition_require(condition, random_boolean(generator, 1 + random_below(generator, 3)), NULL);
    PrimitiveType type = random_below(generator, 4) ? TYPE_INT : TYPE_LONG;
    Term *term = random_term(generator, type, 1 + random_below(generator, 3));
    for (int i = 0; i < VARIABLES; i++) {
        unsigned size = (unsigned)(space->ranges[i].high - space->ranges[i].low + 1);
        space->values[i] = (Bits)(space->ranges[i].low + random_below(generator, size));
    }
    Evaluation evaluation = {current_value, space};
    Bits value = evaluate_term(&evaluation, term) ^ !random_below(generator, 3);
    evaluation_free(&evaluation);
    return given(condition, term, random_below(generator, 2) ? RELATION_EQUAL : random_below(generator, 6), value);
}

/* Returns whether it was decided. */
static bool compare(Space *space, Learner *learner, Condition *condition) {
    Patience patience = {&(SolverOptions){0}};
    Verdict verdict = learner_satisfy(learner, condition, UINT64_MAX, &patience);
    if (verdict == VERDICT_UNDECIDED) return false;
    if (verdict != (has_solution(space, condition) ? VERDICT_CONSISTENT : VERDICT_INCONSISTENT))
        ck_abort_msg("verdict %d for%s", verdict, condition_text(condition));
    learner_witness(learner)->condition = NULL;
    if (verdict == VERDICT_CONSISTENT && !assignment_satisfies(learner_witness(learner), condition))
        ck_abort_msg("a wrong witness for%s", condition_text(condition));
    return true;
}

START_TEST(encodings_agree_with_evaluation) {
    Space space = {
        {.state = (uint64_t)_i, .last_operator = _i % 2 ? TERM_XOR : TERM_REMAINDER, .has_functions = _i > 1}};
    unsigned asked = 0, decided = 0;
    for (unsigned round = case_count(400); round--;) {
        Learner *learner = learner_new();
        declare(&space);
        /* Siblings and their children, so that constraints arrive both at the root and as assumptions. */
        for (int sibling = 0; sibling < 2; sibling++) {
            Condition *condition = space.bounds;
            for (int depth = 0; depth < 2; depth++, asked++)
                decided += compare(&space, learner, condition = constrain(&space, condition));
        }
        learner_free(learner);
    }
    ck_assert_uint_gt(decided, asked / 2);
}
END_TEST

TCase *operator_tests(void) {
    TCase *tests = tcase_create("operators");
    tcase_add_loop_test(tests, encodings_agree_with_evaluation, 0, 4);
    return tests;
}
