tool_sources += files('features/actions.c', 'features/candidates.c', 'analysis/checker.c', 'running/child.c', 'session/client.c', 'features/completion.c',
  'analysis/diagnostics.c', 'features/family.c', 'analysis/flow.c', 'analysis/helper.c', 'features/hover.c', 'features/imports.c', 'documents/index.c', 'features/javadoc.c', 'features/library.c',
  'lifecycle.c', 'features/outline.c', 'features/references.c', 'features/regions.c', 'features/rename.c', 'session/request.c', 'running/runs.c', 'server.c',
  'features/signatures.c', 'documents/syntax.c', 'running/tally.c', 'documents/text.c', 'features/tokens.c', 'documents/translation.c', 'features/trial.c', 'documents/workspace.c')

# The helper needs javac's own packages: to attribute one file alone, and for the positions of names.
data_files += custom_target('language-helper', output: 'muli-language.jar',
  input: shared_sources + files(
    'helper/de/wwu/muli/language/Arguments.java',
    'helper/de/wwu/muli/language/Candidates.java',
    'helper/de/wwu/muli/language/Check.java',
    'helper/de/wwu/muli/language/ClassFile.java',
    'helper/de/wwu/muli/language/ClassHeader.java',
    'helper/de/wwu/muli/language/Descriptions.java',
    'helper/de/wwu/muli/language/Indexer.java',
    'helper/de/wwu/muli/language/Json.java',
    'helper/de/wwu/muli/language/Library.java',
    'helper/de/wwu/muli/language/Main.java',
    'helper/de/wwu/muli/language/ProjectFiles.java',
    'helper/de/wwu/muli/language/SourceFile.java',
    'helper/de/wwu/muli/language/Sources.java',
  ),
  command: [build_jar, '@OUTPUT@', '', '@INPUT@'],
  env: javac_internals, kwargs: installed_data)

# For hovers and definitions.
data_files += custom_target('api-sources', output: 'muli-api-sources.jar', input: api_jar,
  command: ['jar', '--create', '--file', '@OUTPUT@', '-C', meson.project_source_root() / 'vm/api/src', '.'],
  kwargs: installed_data)
