tool_sources += files('adapter.c', 'breakpoints.c', 'client.c', 'completions.c', 'console.c', 'dispatch.c',
  'execution.c', 'filters.c', 'lifecycle.c', 'listener.c', 'program.c', 'reports.c', 'request.c', 'sources.c',
  'stack.c', 'trees.c', 'variables.c')
