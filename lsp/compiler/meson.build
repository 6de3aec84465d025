tool_sources += files('cache.c', 'compile.c', 'decode.c', 'files.c', 'folding.c', 'helper.c', 'installation.c', 'jar.c',
  'java.c', 'lexer.c', 'ranges.c', 'rewrite.c', 'source.c', 'sources.c')

javac_options = '-source 17 -target 17 -Xlint:-options'
foreach package : ['api', 'code', 'comp', 'jvm', 'tree', 'util']
  javac_options += ' --add-exports=jdk.compiler/com.sun.tools.javac.@0@=ALL-UNNAMED'.format(package)
endforeach
javac_internals = {'JAVAC_TARGET': javac_options}
shared_sources = files('helper/de/wwu/muli/javac/CompactNames.java', 'helper/de/wwu/muli/javac/Ranges.java')

data_files += custom_target('javac-helper', output: 'muli-javac.jar',
  input: shared_sources + files('helper/de/wwu/muli/javac/Channel.java', 'helper/de/wwu/muli/javac/Compile.java',
    'helper/de/wwu/muli/javac/Files.java'),
  command: [build_jar, '@OUTPUT@', '', '@INPUT@'], env: javac_internals, kwargs: installed_data)
