vm_sources += files('bench.c', 'cases.c', 'choose.c', 'report.c', 'target.c', 'inputs/capture.c', 'inputs/kinds.c',
  'writing/arrange.c', 'writing/literals.c', 'writing/names.c', 'writing/observe.c', 'writing/script.c',
  'writing/source.c', 'writing/trial.c')
