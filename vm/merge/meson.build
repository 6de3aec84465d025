vm_sources += files('bounds.c', 'cell.c', 'choose.c', 'flow.c', 'fork.c', 'guard.c', 'initialiser.c', 'interval.c', 'join.c', 'known.c', 'lazy.c', 'merge.c',
  'natives.c', 'operands.c', 'origin.c', 'pair.c', 'plan.c', 'queue.c', 'range_table.c', 'reach.c', 'schedule.c', 'table.c',
  'way.c')
