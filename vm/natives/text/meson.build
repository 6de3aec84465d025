vm_sources += files('arguments.c', 'builder.c', 'casing.c', 'classes.c', 'comparing.c', 'equality.c', 'folding.c', 'formatter.c',
  'hashing.c', 'making.c', 'numbers.c', 'printing.c', 'regex.c', 'tables.c')
