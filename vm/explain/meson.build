vm_sources += files('culprits.c', 'demands.c', 'label.c', 'moment.c', 'names.c', 'outline.c', 'path.c', 'reach.c',
  'scan.c', 'why.c')
