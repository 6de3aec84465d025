unit_tests += {'verifier': files('verifier_test.c'), 'class-path': files('classpath_test.c'), 'code': files('code_test.c')}
