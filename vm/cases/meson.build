vm_sources += files('bench.c', 'cases.c', 'choose.c', 'digest.c', 'exploration.c', 'reasons.c', 'report.c',
  'sample.c', 'scope.c', 'sharing.c', 'target.c', 'wire.c', 'inputs/capture.c', 'inputs/condition.c',
  'inputs/history.c', 'inputs/kinds.c', 'inputs/makers.c', 'inputs/recipes.c', 'inputs/stand_in.c',
  'inputs/supplier.c', 'variation/breeding.c', 'variation/hints.c', 'variation/mutate.c', 'variation/shorten.c',
  'variation/variants.c', 'writing/arrange.c', 'writing/elements.c', 'writing/literals.c', 'writing/names.c',
  'writing/observe.c', 'writing/overloads.c', 'writing/script.c', 'writing/source.c', 'writing/stub.c',
  'writing/suspect.c', 'writing/title.c', 'writing/trial.c')
