vm_sources += files()
subdir('invoke')
