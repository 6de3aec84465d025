/* The constants in a method's code and in what it calls, which its inputs are likely to be compared with. */
#pragma once

#include "vm/coverage/coverage.h"

typedef struct Hints {
    VECTOR(int64_t) integers;
    VECTOR(double) reals;
    VECTOR(const char *) texts; /* none is empty */
    bool catches;               /* it has a handler for some class of exceptions */
} Hints;

/* On the collected heap. */
Hints hints_of(Vm *vm, Method *method);
