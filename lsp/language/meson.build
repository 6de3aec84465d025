tool_sources += files('actions.c', 'candidates.c', 'checker.c', 'child.c', 'client.c', 'completion.c',
  'diagnostics.c', 'family.c', 'flow.c', 'helper.c', 'hover.c', 'imports.c', 'index.c', 'javadoc.c', 'library.c',
  'lifecycle.c', 'outline.c', 'references.c', 'regions.c', 'rename.c', 'request.c', 'runs.c', 'server.c',
  'signatures.c', 'syntax.c', 'tally.c', 'text.c', 'tokens.c', 'translation.c', 'trial.c', 'workspace.c')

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
