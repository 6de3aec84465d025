shared_library('muli', link_whole: vm_library, dependencies: vm_dependencies, version: meson.project_version(),
  install: true)
install_subdir('../include/muli', install_dir: get_option('includedir'))
install_subdir('../examples', install_dir: get_option('datadir') / 'muli')

# The prefix is named relative to the file, so that an installation can be moved.
way_up = ['..']
foreach part : get_option('libdir').split('/')
  way_up += '..'
endforeach
configure_file(input: 'muli.pc.in', output: 'muli.pc', install_dir: get_option('libdir') / 'pkgconfig',
  configuration: {'WAY_UP': '/'.join(way_up), 'LIBDIR': get_option('libdir'), 'INCLUDEDIR': get_option('includedir'),
    'DATADIR': get_option('datadir'), 'VERSION': meson.project_version()})

custom_target('manual', output: 'muli.1', command: [files('write-manual'), muli], capture: true, install: true,
  install_dir: get_option('mandir') / 'man1')
install_data('completion.bash', rename: 'muli', install_dir: get_option('datadir') / 'bash-completion/completions')
executable('rightmost', '../examples/embed/rightmost.c', dependencies: vm, build_by_default: false)
