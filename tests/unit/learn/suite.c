#include "tests/unit/learn/suite.h"

unsigned case_count(unsigned usual) {
    const char *scale = getenv("SOLVER_TEST_SCALE");
    return usual * (scale ? (unsigned)strtoul(scale, NULL, 10) : 1);
}

Suite *test_suite(void) {
    Suite *suite = suite_create("learn");
    suite_add_tcase(suite, propagator_tests());
    suite_add_tcase(suite, operator_tests());
    suite_add_tcase(suite, structure_tests());
    suite_add_tcase(suite, question_tests());
    return suite;
}
