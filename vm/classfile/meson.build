vm_sources += files('attributes.c', 'classfile.c', 'classpath.c', 'code.c', 'image.c', 'jar.c', 'names.c', 'opcodes.c',
  'null_message.c',
  'original.c', 'pool.c', 'verify.c', 'verify_effects.c', 'verify_operands.c', 'verify_types.c')
