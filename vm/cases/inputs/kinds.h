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

/* In the bench's VM. */
Classes kinds_mentioned(Kinds *kinds);

/* For a method's own VM. Without other ways to a type of the JDK, any of the program's classes will do. */
void kinds_add_subclasses(Kinds *kinds, Vm *vm, Class *declared, bool has_other_ways, Classes *found);
