/* Labelling: from a value on a path to one that outlives the path. */
#pragma once

#include "vm/search/solution/assignment.h"
#include "vm/search/solution/counterparts.h"

typedef struct Labelled {
    Value value;
    const Counterpart *counterpart; /* of the value itself, or NULL */
    Delivery delivery;
    bool is_pinned; /* see assign_own_variables() */
} Labelled;

/* Makes the labelled copy of `labelled->value`, whose descriptor begins with `letter`. identity.h says which objects
 * are copied; the copies are of `epoch`. The interpreter must not be running. Raises Vm.signal if a free array's
 * label is too long to be made. */
Verdict label_copy(Vm *vm, Labelled *labelled, char letter, uint64_t epoch, Surroundings surroundings);

/* For a native: pins every symbolic value that the object reaches, in place. */
bool label_in_place(Vm *vm, Object *object);
