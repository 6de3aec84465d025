# NAME.c is a target, and corpus/NAME holds its seeds and every input that once broke it.
foreach name : ['classfile', 'expression', 'framing', 'jar', 'recording', 'rewriter']
  test('replay-' + name,
    executable('replay-' + name, 'replay.c', name + '.c', dependencies: tools, build_by_default: false),
    args: meson.current_source_dir() / 'corpus' / name, timeout: 300, env: {'MULI_BUILD': meson.project_build_root()})
  if cc.get_id() == 'clang'
    executable('fuzz-' + name, name + '.c', dependencies: tools, link_args: '-fsanitize=fuzzer',
      build_by_default: false)
  endif
endforeach
