unit_tests += {'framing': files('framing_test.c')}
