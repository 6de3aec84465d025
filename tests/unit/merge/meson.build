unit_tests += {'merge': files('terms_test.c')}
