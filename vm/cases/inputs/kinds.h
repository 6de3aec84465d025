/* The classes that an input of some declared type may be of. The class path is listed once, for all methods. */
#pragma once

#include "vm/cases/writing/names.h"

typedef struct Kinds {
    Vm *vm; /* the bench's */
    Class *tested;
    bool is_listed;
    Classes all;       /* the program's concrete classes that a test may use */
    Classes mentioned; /* what the tested class tests objects for, or casts them to */
} Kinds;

/* A FreeValues.add_subclasses for a method's own VM, whose context is a Kinds. */
void kinds_add_subclasses(void *kinds, Vm *vm, Class *declared, Classes *found);
