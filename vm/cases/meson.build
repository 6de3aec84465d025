vm_sources += files('arrange.c', 'bench.c', 'capture.c', 'cases.c', 'choose.c', 'kinds.c', 'literals.c', 'names.c',
  'observe.c', 'report.c', 'script.c', 'source.c', 'target.c', 'trial.c')
