base_sources = files('buffer.c', 'map.c', 'memory.c', 'unicode.c')
