tool_sources += files('cache.c', 'compile.c', 'decode.c', 'files.c', 'folding.c', 'helper.c', 'installation.c', 'jar.c',
  'lexer.c', 'ranges.c', 'rewrite.c', 'source.c', 'sources.c')

data_files += custom_target('javac-helper', output: 'muli-javac.jar',
  input: files('helper/de/wwu/muli/javac/Channel.java', 'helper/de/wwu/muli/javac/Compile.java',
    'helper/de/wwu/muli/javac/Files.java'),
  command: [build_jar, '@OUTPUT@', '', '@INPUT@'], kwargs: installed_data)
