unit_tests += {'search': files('search_test.c')}
