/* Building samples, and calls on them, in a script. After a failure the results mean nothing. */
#pragma once

#include "vm/cases/sample.h"
#include "vm/cases/writing/script.h"

typedef struct Arranged {
    const Sample *sample;
    Expression expression;
} Arranged;

/* {script} is the start. */
typedef struct Arrangement {
    Script *script;
    VECTOR(Arranged) variables; /* the samples that have a name */
    VECTOR(const Sample *) unfinished;
    VECTOR(const Sample *) named; /* those that are to get one, even where they could stand in place */
} Arrangement;

typedef struct Invocation {
    Slot *slots;
    const char *text; /* "gcd(a, 3)" without what stands before the name; for a constructor only the parentheses */
    VECTOR(Expression) arguments;
} Invocation;

/* `name` is what to call a variable, if one is needed. */
Expression arrange_value(Arrangement *arrangement, const Sample *sample, const Type *declared, const char *name);

/* Leaves the receiver's slot, if there is one, to the caller. */
Invocation arrange_invocation(Arrangement *arrangement, const Method *method, const Type *owner,
                              const Sample *const *samples, size_t count);
