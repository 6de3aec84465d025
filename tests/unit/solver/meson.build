unit_tests += {'solver': files('answer_test.c', 'chain_test.c', 'easy_test.c', 'encoding_test.c', 'generator.c', 'inexact_test.c', 'logic_test.c', 'suite.c', 'term_test.c')}
