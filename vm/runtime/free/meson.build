vm_sources += files(
  'access.c',
  'array.c',
  'catalogue.c',
  'cells.c',
  'collections.c',
  'describe.c',
  'entry.c',
  'make.c',
  'part.c',
  'string.c',
  'types.c',
  'undecided.c',
)
