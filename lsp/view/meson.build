tool_sources += files('drawing.c', 'recording.c', 'text.c')
