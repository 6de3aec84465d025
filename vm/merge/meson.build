vm_sources += files('merge.c', 'natives.c', 'origin.c')
