/* Trying changed copies of the calls that are known, and keeping those that take a new branch. It gets past what stops
 * a search: arithmetic that Z3 does not decide, and values that a native pins. It must lie on the collected heap. */
#pragma once

#include "vm/cases/plan.h"
#include "vm/cases/variation/mutate.h"
#include "vm/runtime/pointer_map.h"

typedef struct Breeding {
    Method *method;
    Mutator mutator;
    Trials parents;
    Trials trials;       /* those that it has found */
    uint64_t barren;     /* how many tries since the last of them */
    PointerMap goals[2]; /* how often each has been tried, by a call that returns and by one that throws */
} Breeding;

/* The same parents in the same order give the same trials. */
Breeding *breeding_new(const CasesPlan *plan, Method *method);
void breeding_add_parent(Breeding *breeding, Trial *trial);

/* It must have a parent. */
void breeding_try_one(Breeding *breeding, const Bench *bench);
