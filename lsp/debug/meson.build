tool_sources += files('adapter.c', 'breakpoints.c', 'client.c', 'completions.c', 'console.c', 'dispatch.c',
  'execution.c', 'filters.c', 'find.c', 'lifecycle.c', 'listener.c', 'locations.c', 'program.c', 'reports.c',
  'request.c', 'session.c', 'sources.c', 'stack.c', 'terminal.c', 'trees.c', 'variables.c')
