# The page that `muli view -o tree.html` fills with a recording. Debian's esbuild and d3 packages are enough to build it.
esbuild = find_program('esbuild')
tree_view_template = custom_target('tree-view',
  output: 'tree-view.html',
  depfile: 'tree-view.d',
  command: [files('build-template'), esbuild, '@OUTPUT@', '@DEPFILE@'],
  build_by_default: true,
  install: true,
  install_dir: get_option('datadir') / 'muli')
