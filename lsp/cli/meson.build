tool_sources += files('commands.c', 'console.c', 'jobs.c', 'run.c', 'split.c')
