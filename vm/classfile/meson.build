vm_sources += files('attributes.c', 'classfile.c', 'classpath.c', 'code.c', 'image.c', 'jar.c', 'names.c', 'opcodes.c',
  'pool.c')
