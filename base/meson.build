base_sources = files('arena.c', 'buffer.c', 'map.c', 'memory.c', 'unicode.c')
