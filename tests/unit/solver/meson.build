unit_tests += {'solver': files('encoding_test.c', 'generator.c', 'suite.c', 'term_test.c')}
