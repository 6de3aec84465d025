vm_sources += files('access_modes.c', 'adapt.c', 'bootstrap.c', 'builder.c', 'combinators.c', 'concatenation.c',
  'constants.c', 'lambda.c', 'lookup.c', 'method_handle.c', 'record.c', 'serialization.c', 'switch.c',
  'var_handle.c')
