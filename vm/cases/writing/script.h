/* The body of a test, written while it is carried out in a sandbox, so that the two cannot differ. */
#pragma once

#include "vm/cases/writing/names.h"

typedef VECTOR(const char *) Lines;

/* A value, and the source that gives it. */
typedef struct Expression {
    Value value;
    const char *text;
    Class *type; /* the erasure of its static type; NULL for `null` */
} Expression;

typedef struct Script {
    Vm *vm;
    Names *names;
    Lines statements;
    Lines variables;
    const char *checked; /* what the test must declare to throw, or NULL */
    bool has_failed;
} Script;

/* Calls a method, with dispatch if it has a receiver that is no new object, and notes what it is declared to throw.
 * Gives OUTCOME_RETURNED or OUTCOME_THREW, or else why it did not end. */
Outcome script_call(Script *script, Method *method, const Slot *arguments, Value *result);

/* For a step that must return. Otherwise the script has failed. */
Value script_must_call(Script *script, Method *method, const Slot *arguments);

/* The same for a method of the JDK, found by name. */
Value script_call_library(Script *script, const char *class_name, const char *name, const char *descriptor,
                          const Slot *arguments);

/* Adds `TYPE name = expression;` under a name like that which is still free, and returns the variable. */
Expression script_declare(Script *script, const char *type, const char *name, Expression expression);

/* The expression with a cast, as it must be in front of a dot, unless it has that type already. */
const char *script_as_receiver(Script *script, Expression expression, Class *type);

/* Whether the method is declared to throw that class or a superclass. */
bool method_declares_thrown(Vm *vm, const Method *method, Class *thrown);
