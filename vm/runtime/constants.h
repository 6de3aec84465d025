/* What a class's initialiser has made and its `static final` fields hold.
 *
 * A path's initialisation of a class is undone, and the reader of its solutions runs the initialiser for itself. Both
 * runs list those objects in the same order and give them the same hash codes, so that a solution can hold the
 * reader's object in place of the path's. This costs nothing until a search with a reader initialises the class. */
#pragma once

#include "vm/runtime/vm.h"

/* The objects that one field is the first to reach. */
typedef struct Holding {
    VECTOR(Object *) objects;
    uint64_t fingerprint; /* of their classes and values; two runs of an initialiser need not agree */
} Holding;

typedef struct Initialisation Initialisation;
struct Initialisation {
    Class *class;
    const Initialisation *earlier; /* on this path, in the order in which they ended */
    uint64_t from, until;          /* the epochs of its objects */
    uint32_t depth;                /* of the trail's segment at its end: later ones changed its objects */
    Holding *holdings;             /* for each field; NULL if the initialiser made a choice or failed */
};

/* For just before a class's initialiser runs. The result, which may be NULL, is for just after. */
struct Recording *constants_begin(Vm *vm, Class *class);
void constants_end(Vm *vm, const struct Recording *recording, bool has_succeeded);

/* The latest of the present path, or NULL. */
static inline const Initialisation *initialisations(const Vm *vm) {
    return vm->initialisations.pointer;
}
