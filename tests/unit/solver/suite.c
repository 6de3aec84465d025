#include "tests/unit/solver/suite.h"

Suite *test_suite(void) {
    Suite *suite = suite_create("solver");
    suite_add_tcase(suite, term_tests());
    suite_add_tcase(suite, encoding_tests());
    suite_add_tcase(suite, chain_tests());
    suite_add_tcase(suite, logic_tests());
    suite_add_tcase(suite, answer_tests());
    suite_add_tcase(suite, easy_tests());
    suite_add_tcase(suite, inexact_tests());
    return suite;
}
