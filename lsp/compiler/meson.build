tool_sources += files('cache.c', 'channel.c', 'compile.c', 'decode.c', 'digest.c', 'files.c', 'folding.c', 'heirs.c',
  'helper.c', 'installation.c', 'jar.c', 'javac.c', 'job.c', 'lexer.c', 'project.c', 'ranges.c', 'rewrite.c',
  'source.c', 'sources.c')

# The helper needs javac's own packages: to attribute one file alone, and for the positions of names and code.
javac_options = '-source 17 -target 17 -Xlint:-options'
foreach package : ['api', 'code', 'comp', 'jvm', 'tree', 'util']
  javac_options += ' --add-exports=jdk.compiler/com.sun.tools.javac.@0@=ALL-UNNAMED'.format(package)
endforeach
helper_sources = []
foreach name : ['Advice', 'Arguments', 'Batch', 'Candidates', 'Channel', 'Check', 'ClassFile', 'ClassHeader',
  'CompactNames', 'Descriptions', 'FreeTypes', 'Guard', 'Heirs', 'Indexer', 'Inhabitants', 'Json', 'Library', 'Main',
  'Origins', 'ProjectFiles', 'Ranges', 'Resident', 'SourceFile', 'Sources', 'Toolchain']
  helper_sources += files('helper/de/wwu/muli/javac' / name + '.java')
endforeach

data_files += custom_target('javac-helper', output: 'muli-javac.jar', input: helper_sources,
  command: [build_jar, '@OUTPUT@', '', '@INPUT@'], env: {'JAVAC_TARGET': javac_options}, kwargs: installed_data)

# For hovers and definitions.
data_files += custom_target('api-sources', output: 'muli-api-sources.jar', input: api_jar,
  command: ['jar', '--create', '--file', '@OUTPUT@', '-C', meson.project_source_root() / 'vm/api/src', '.'],
  kwargs: installed_data)
