tool_sources += files('answers.c', 'drawing.c', 'intake.c', 'live.c', 'reader.c', 'recording.c', 'text.c', 'view.c')
