vm_sources += files('contacts.c', 'coverage.c', 'reach.c')
