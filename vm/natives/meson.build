vm_sources += files('annotations.c', 'arrays.c', 'boot.c', 'channels.c', 'checksum.c', 'compression.c', 'confined.c',
  'descriptor.c', 'io.c', 'library.c', 'loader.c', 'math.c', 'metadata.c', 'mirror.c', 'nio.c', 'number.c', 'object.c',
  'proxy.c', 'reflection.c', 'resources.c', 'support.c', 'thread.c', 'throwable.c', 'unsafe.c', 'walker.c')
subdir('invoke')
subdir('text')
