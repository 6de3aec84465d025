# Each folder adds entries of the form  'name': files(...)  and its sources define test_suite() of main.h.
unit_tests = {}

subdir('classfile')
subdir('solver')
subdir('learn')
subdir('runtime')
subdir('merge')
subdir('search')
subdir('inspect')
subdir('protocol')

foreach name, sources : unit_tests
  test(name, executable('test-' + name, 'main.c', sources, dependencies: [tools, check], build_by_default: false),
    depends: data_files, timeout: 300, workdir: meson.project_source_root(), env: {'MULI_BUILD': meson.project_build_root()})
endforeach
