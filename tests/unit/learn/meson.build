unit_tests += {'learn': files('../solver/generator.c', 'answer_test.c', 'models.c', 'operator_test.c',
  'propagator_test.c', 'structure_test.c', 'suite.c')}
