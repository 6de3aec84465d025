/* Stand-ins as a test writes them: a lambda or an anonymous class that gives fixed answers, and lists what it is told.
 */
#pragma once

#include "vm/cases/writing/script.h"

typedef struct Stubbed {
    Method *method;
    bool is_called, throws;
    Expressions answers; /* all of them objects, if need be boxes; a single one is for every call */
} Stubbed;

typedef struct Stub {
    const Type *type;
    VECTOR(Stubbed) methods; /* as abstract_methods() has them */
    const char *constructor; /* its descriptor */
    Slot *slots;             /* its arguments, after room for the receiver */
    const char *arguments;   /* their text, in parentheses */
} Stub;

/* Declares a variable for it. Its lists are among the script's sinks. */
Expression stub_declare(Script *script, const Stub *stub, const char *name);

/* Declares an empty list, and gives a Consumer that adds to it. */
Expression stub_collector(Script *script, const char *name, Expression *list);
