/* A wrong bound loses ways and a wrong rewriting changes values, both without a word, and mostly near wrap-around. */
#include "tests/unit/main.h"
#include "vm/merge/bounds.h"
#include "vm/merge/choose.h"
#include "vm/runtime/heap.h"
#include "vm/solver/walk.h"

enum { VARIABLE_COUNT = 4, TERM_COUNT = 60, ROUNDS = 1500, SAMPLES = 24 };

static unsigned seed;
static Term *terms[TERM_COUNT];
static Range ranges[VARIABLE_COUNT];
static Bits values[VARIABLE_COUNT];

static unsigned below(unsigned limit) {
    return (unsigned)rand_r(&seed) % limit;
}

static Bits some_number(PrimitiveType type) {
    Range range = type_range(type);
    Wide anchors[] = {0, 0, 0, 30, -60, 65536, range.high / 2, range.low, range.high};
    return (Bits)wide_max(range.low, wide_min(range.high, anchors[below(COUNT_OF(anchors))] + below(9) - 4));
}

static Term *earlier(PrimitiveType type, unsigned count) {
    if (!below(4)) return term_constant(type, some_number(type));
    return term_unary(TERM_CONVERT, type, terms[below(2) ? below(count) : count - 1 - below(VARIABLE_COUNT)]);
}

static Term *some_term(PrimitiveType type, unsigned count) {
    Term *one = earlier(type, count), *other = earlier(type, count);
    Term *test = term_relation(below(RELATION_LESS_EQUAL + 1), one, other);
    switch (below(12)) {
    case 0: return term_unary(below(2) ? TERM_NEGATE : TERM_ABS, type, one);
    case 1: return term_unary(TERM_CONVERT, below(TYPE_INT), earlier(TYPE_INT, count));
    case 2: return term_binary(TERM_SHIFT_LEFT + below(3), type, one, earlier(TYPE_INT, count));
    case 3: return term_binary(TERM_AND + below(3), type, one, other);
    case 4: return term_binary(TERM_MIN + below(2), type, one, other);
    case 5: return below(2) ? test : term_relation(RELATION_NO_OVERFLOW, one, NULL);
    case 6:
        return term_conditional(type, test, below(2) ? one : term_unary(TERM_NEGATE, type, one),
                                below(2) ? one : other);
    case 7: return term_element(term_list(type, (Term *[]){one, other}, 2, NULL), earlier(TYPE_INT, count));
    case 8: return term_binary(TERM_MULTIPLY + below(3), type, one, other);
    default: return term_binary(TERM_ADD + below(2), type, one, other);
    }
}

static Condition *some_terms(PrimitiveType type) {
    Condition *condition = NULL;
    for (unsigned i = 0; i < VARIABLE_COUNT; i++) {
        Bits one = some_number(type), other = some_number(type);
        ranges[i] = (Range){wide_min(one, other), wide_max(one, other)};
        terms[i] = term_variable(type, "x", i + 1, i ? terms[i - 1] : NULL);
        condition =
            condition_extend(condition, RELATION_GREATER_EQUAL, terms[i], term_constant(type, (Bits)ranges[i].low));
        condition =
            condition_extend(condition, RELATION_GREATER_EQUAL, term_constant(type, (Bits)ranges[i].high), terms[i]);
    }
    for (unsigned i = VARIABLE_COUNT; i < TERM_COUNT; i++) terms[i] = some_term(type, i);
    return condition;
}

static Bits value_of(void *context, const Term *variable) {
    (void)context;
    return values[variable->variable.index];
}

static void sample(Evaluation *evaluation, PrimitiveType type) {
    for (unsigned i = 0; i < VARIABLE_COUNT; i++)
        values[i] = (Bits)wide_max(ranges[i].low, wide_min(ranges[i].high, some_number(type)));
    evaluation_reset(evaluation);
}

START_TEST(bounds_hold_every_value) {
    Evaluation evaluation = {.value_of = value_of};
    Bounds *bounds = bounds_new();
    unsigned narrowed = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        Condition *condition = some_terms(_i);
        Range found[TERM_COUNT];
        for (unsigned i = 0; i < TERM_COUNT; i++) {
            found[i] = bounds_of(bounds, condition, terms[i]);
            narrowed += !range_covers(found[i], type_range(terms[i]->type));
        }
        for (unsigned k = 0; k < SAMPLES; k++) {
            sample(&evaluation, _i);
            for (unsigned i = 0; i < TERM_COUNT; i++) {
                if (!range_contains(found[i], evaluate_term(&evaluation, terms[i])))
                    ck_abort_msg("term %u of round %u", i, round);
            }
        }
    }
    ck_assert_uint_gt(narrowed, ROUNDS * TERM_COUNT / 3);
    evaluation_free(&evaluation);
}
END_TEST

START_TEST(bounds_follow_the_condition) {
    Bounds *bounds = bounds_new();
    Term *x = term_variable(TYPE_INT, "x", 1, NULL), *ten = term_constant(TYPE_INT, 10);
    Term *nested = term_binary(TERM_MAX, TYPE_INT, term_binary(TERM_MAX, TYPE_INT, x, x), x);
    Condition *below_ten = condition_extend(NULL, RELATION_LESS, x, ten);
    ck_assert(bounds_of(bounds, NULL, nested).high == INT32_MAX);
    ck_assert(bounds_of(bounds, below_ten, nested).high == 9);
    ck_assert(bounds_of(bounds, condition_extend(NULL, RELATION_GREATER, x, ten), nested).high == INT32_MAX);
    ck_assert(bounds_of(bounds, below_ten, nested).low == INT32_MIN);
}
END_TEST

START_TEST(a_choice_has_the_value_of_its_side) {
    Evaluation evaluation = {.value_of = value_of};
    for (unsigned round = 0; round < ROUNDS; round++) {
        some_terms(_i);
        Term *sides[3], *base = earlier(_i, TERM_COUNT);
        for (unsigned side = 0; side < COUNT_OF(sides); side++) {
            sides[side] = side && below(2) ? sides[side - 1] : base;
            for (unsigned steps = below(7); steps > 0; steps--) {
                Term *step = earlier(_i, TERM_COUNT);
                sides[side] = below(4) ? term_binary(TERM_ADD + below(2), _i, sides[side], step)
                                       : term_binary(TERM_ADD, _i, step, sides[side]);
            }
        }
        Term *test = term_relation(RELATION_LESS, terms[0], terms[1]), *order = choose_order(terms[0], terms[1]);
        Term *two = value_term(choose_value(_i, (Selector){test, term_not(test)}, value_of_term(sides[0], _i),
                                            value_of_term(sides[1], _i)),
                               _i);
        Term *index = term_binary(TERM_ADD, TYPE_INT, order, term_constant(TYPE_INT, 1));
        Term *three = value_term(choose_item(_i, index, (Term *[]){sides[0], sides[1], sides[2]}, 3), _i);
        for (unsigned k = 0; k < SAMPLES; k++) {
            sample(&evaluation, _i);
            Term *of_two = sides[values[0] >= values[1]],
                 *of_three = sides[(values[0] >= values[1]) + (values[0] > values[1])];
            if (evaluate_term(&evaluation, two) != evaluate_term(&evaluation, of_two) ||
                evaluate_term(&evaluation, three) != evaluate_term(&evaluation, of_three))
                ck_abort_msg("round %u", round);
        }
    }
    evaluation_free(&evaluation);
}
END_TEST

START_TEST(a_conditional_increment_is_a_summand) {
    Term *count = term_variable(TYPE_INT, "count", 1, NULL), *test = term_variable(TYPE_BOOLEAN, "test", 1, count);
    Term *more = term_binary(TERM_ADD, TYPE_INT, count, term_constant(TYPE_INT, 1));
    Buffer text = {0};
    term_format(
        &text,
        slot_term(choose_value(TYPE_INT, (Selector){term_not(test), test}, term_value(count), term_value(more)).first));
    ck_assert_str_eq(buffer_text(&text), "count + (test ? 1 : 0)");
    buffer_free(&text);
}
END_TEST

Suite *test_suite(void) {
    TCase *cases = tcase_create("terms");
    tcase_add_checked_fixture(cases, heap_start, NULL);
    tcase_set_timeout(cases, 120);
    tcase_add_loop_test(cases, bounds_hold_every_value, TYPE_INT, TYPE_LONG + 1);
    tcase_add_test(cases, bounds_follow_the_condition);
    tcase_add_loop_test(cases, a_choice_has_the_value_of_its_side, TYPE_INT, TYPE_LONG + 1);
    tcase_add_test(cases, a_conditional_increment_is_a_summand);
    Suite *suite = suite_create("merge");
    suite_add_tcase(suite, cases);
    return suite;
}
