vm_sources += files('api.c', 'breadth_first.c', 'depth_first.c', 'divide.c', 'engine.c', 'errand.c', 'evaluate.c', 'fork.c',
  'frontier.c', 'iterative_deepening.c', 'label.c', 'launch.c', 'prune.c', 'reader.c', 'refresh.c', 'region.c', 'search.c',
  'shed.c', 'solution.c', 'text.c', 'totals.c', 'tree.c', 'vm.c')
