base_sources = files('arena.c', 'buffer.c', 'map.c', 'memory.c', 'numbering.c', 'percent.c', 'unicode.c')
