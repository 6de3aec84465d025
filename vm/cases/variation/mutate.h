/* Small changes to a call, drawn by a seeded generator. */
#pragma once

#include "vm/cases/sample.h"
#include "vm/cases/variation/hints.h"

typedef struct Mutator {
    Vm *vm;
    const Method *face; /* by which the test calls the method */
    Hints hints;
    size_t longest; /* of texts, arrays and lists */
    uint64_t random;
} Mutator;

/* Below the bound, which is not 0. */
size_t mutator_draw(Mutator *mutator, size_t bound);

/* A copy with a few changes, which may be parts of the other call. Each input keeps its type. */
Call *call_mutated(Mutator *mutator, const Call *call, const Call *other);
