tool_sources += files('lifecycle.c', 'server.c', 'settings.c')
tool_sources += files('running/child.c', 'running/formatting.c', 'running/generation.c', 'running/hints.c',
  'running/runs.c')
tool_sources += files('features/actions.c', 'features/candidates.c', 'features/completion.c', 'features/family.c',
  'features/hover.c', 'features/imports.c', 'features/javadoc.c', 'features/library.c', 'features/outline.c',
  'features/references.c', 'features/regions.c', 'features/rename.c', 'features/signatures.c', 'features/tokens.c',
  'features/organise.c', 'features/trial.c')
tool_sources += files('analysis/checker.c', 'analysis/diagnostics.c', 'analysis/flow.c', 'analysis/launches.c',
  'analysis/resident.c')
tool_sources += files('session/client.c', 'session/progress.c', 'session/request.c')
tool_sources += files('documents/annotations.c', 'documents/folders.c', 'documents/index.c', 'documents/syntax.c',
  'documents/text.c', 'documents/translation.c', 'documents/twins.c', 'documents/workspace.c')
