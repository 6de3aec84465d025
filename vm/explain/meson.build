vm_sources += files('clause.c', 'culprits.c', 'declared.c', 'demands.c', 'label.c', 'moment.c', 'names.c', 'outline.c', 'path.c', 'reach.c',
  'scan.c', 'untangle.c', 'why.c')
