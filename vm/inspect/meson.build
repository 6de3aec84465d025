vm_sources += files('breakpoints.c', 'calls.c', 'compare.c', 'conflict.c', 'contents.c', 'debugger.c', 'describe.c',
  'display.c', 'evaluate.c', 'evaluator.c', 'explore.c', 'frames.c', 'function.c', 'handles.c', 'hits.c', 'names.c',
  'open.c', 'operators.c', 'parser.c', 'parts.c', 'places.c', 'scanner.c', 'scope.c', 'sources.c', 'start.c',
  'stepping.c', 'stop.c', 'trigger.c', 'typed.c', 'variables.c', 'watch.c')
