vm_sources += files('parser.c', 'scanner.c')
