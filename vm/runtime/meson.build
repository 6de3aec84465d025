vm_sources += files('box.c', 'choice.c', 'class.c', 'decide.c', 'emitter.c', 'exception.c', 'heap.c',
  'initialise.c', 'interpreter.c', 'link.c', 'load.c', 'native.c', 'object.c', 'resolve.c', 'sandbox.c',
  'slow_objects.c', 'stack.c', 'strings.c', 'symbolic.c', 'trail.c', 'translate.c', 'translate_bytecode.c',
  'variable.c', 'vm.c')
