tool_sources += files('launch.c', 'options.c')
