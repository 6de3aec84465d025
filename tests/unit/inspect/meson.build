unit_tests += {'expression': files('expression.c')}
