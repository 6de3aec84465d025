tool_sources += files('drawing.c', 'reader.c', 'recording.c', 'text.c', 'view.c')
