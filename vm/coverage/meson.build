vm_sources += files('coverage.c', 'reach.c')
