tool_sources += files('launch.c', 'options.c', 'solution_line.c')
