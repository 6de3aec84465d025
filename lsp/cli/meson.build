tool_sources += files('answers.c', 'commands.c', 'console.c', 'export.c', 'jobs.c', 'run.c', 'split.c', 'summary.c',
  'survey.c', 'test_check.c', 'test_file.c', 'test_report.c', 'test_search.c', 'tests.c')
