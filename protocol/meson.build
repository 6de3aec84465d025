tool_sources += files('columns.c', 'connection.c', 'delta.c', 'dump.c', 'events.c', 'framing.c', 'latest.c',
  'nodes.c', 'profile.c', 'solutions.c', 'uri.c', 'why.c')
install_data('muli.schema.json', install_dir: get_option('datadir') / 'muli')
