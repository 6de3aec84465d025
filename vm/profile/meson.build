vm_sources += files('profile.c', 'rows.c')
