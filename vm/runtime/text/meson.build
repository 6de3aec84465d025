vm_sources += files('characters.c', 'describe.c', 'digits.c', 'free.c', 'guess.c', 'look.c', 'lookup.c', 'recipe.c', 'text.c')
