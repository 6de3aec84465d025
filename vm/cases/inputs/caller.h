/* The test as the caller of a method that is searched: what it has done to make the inputs of the present path. It is
 * on the collected heap. */
#pragma once

#include "vm/cases/inputs/kinds.h"
#include "vm/runtime/free/catalogue.h"

/* A call on an input, between its maker and the method under test. */
typedef struct Step {
    const Part *part;
    Construction call;
    bool replaces; /* its result is the input from then on */
} Step;

/* A call that the code under test has made on a stand-in. */
typedef struct Reply {
    const Object *stand_in;
    const Method *method; /* the abstract one */
    Value value;
} Reply;

typedef struct Caller {
    Supplier supplier;
    Vm *vm;
    Names *names;
    Kinds *kinds;
    bool takes_steps;
    bool could_take_steps; /* it has made an object on which it could */
    bool has_sampled;      /* it has made one of a type that a caller could have further subclasses of */
    Classes stubs;         /* belongs to writing/stub.c */
    VECTOR(struct Repertoire *) repertoires; /* belongs to history.c */
    /* These are trailed Chains. */
    Slot steps;     /* Step */
    Slot replies;   /* Reply */
    Slot stand_ins; /* Owned, of stand_in.c */
} Caller;

/* NULL if the VM has none. */
static inline Caller *caller_of(const Vm *vm) {
    return vm->free ? (Caller *)vm->free->supplier : NULL;
}
