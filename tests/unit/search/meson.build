unit_tests += {'search': files('fixture.c', 'search_test.c'), 'shedding': files('fixture.c', 'shed_test.c')}
