vm_sources += files('arrays.c', 'boot.c', 'checksum.c', 'compression.c',
  'descriptor.c', 'io.c', 'library.c', 'loader.c', 'math.c',
  'mirror.c', 'nio.c', 'number.c',
  'object.c', 'reflection.c', 'string.c', 'support.c', 'thread.c', 'throwable.c', 'unsafe.c')
subdir('invoke')
