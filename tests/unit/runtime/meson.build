unit_tests += {'trail': files('trail_test.c')}
