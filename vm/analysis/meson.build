vm_sources += files('api.c', 'behaviours.c', 'bytecode.c', 'calls.c', 'contexts.c', 'findings.c', 'graph.c',
  'library.c', 'merges.c', 'program.c')
