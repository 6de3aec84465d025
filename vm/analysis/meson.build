vm_sources += files('behaviours.c', 'bytecode.c', 'calls.c', 'contexts.c', 'findings.c', 'graph.c', 'library.c',
  'merges.c', 'program.c')
