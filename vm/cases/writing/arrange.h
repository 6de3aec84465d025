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
    VECTOR(Arranged) objects;   /* all that can change */
    VECTOR(const Sample *) unfinished;
    VECTOR(const Sample *) named; /* those that are to get one, even where they could stand in place */
} Arrangement;

typedef struct Invocation {
    Slot *slots;
    const char *text; /* "Maths.gcd(a, 3)", "list.get(0)", "new Point(1, 2)" */
    const char *list; /* "(a, 3)" */
    Expressions arguments;
} Invocation;

/* `name` is what to call a variable, if one is needed. */
Expression arrange_value(Arrangement *arrangement, const Sample *sample, const Type *declared, const char *name);

/* `receiver` is NULL for a static method or a constructor, whose new object is then in the first slot. */
Invocation arrange_invocation(Arrangement *arrangement, const Method *method, const Expression *receiver,
                              Samples arguments);
