tool_sources += files('connection.c', 'events.c', 'framing.c', 'nodes.c', 'uri.c')
