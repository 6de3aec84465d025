/* The body of a test, written while it is carried out in a sandbox, so that the two cannot differ. */
#pragma once

#include "vm/cases/writing/names.h"
#include "vm/coverage/coverage.h"

typedef VECTOR(const char *) Lines;

/* A value, and the source that gives it. */
typedef struct Expression {
    Value value;
    const char *text;
    Class *type; /* the erasure of its static type; NULL for `null` */
} Expression;

typedef VECTOR(Expression) Expressions;

/* The branches that had been taken when an assertion was made. */
typedef struct Look {
    const char *assertion;
    const Trace *trace;
} Look;

typedef struct Script {
    Vm *vm;
    Names *names;
    Lines statements;
    Lines variables;
    const char *checked; /* what the test must declare to throw, or NULL */
    int64_t fuel;        /* for each call */
    Expressions sinks;   /* variables besides the inputs in which the call may leave something */
    VECTOR(Look) looks;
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

/* A new object of the JDK's, from its constructor without parameters. */
Value script_new_library(Script *script, const char *class_name);

/* A name like that which no variable has. */
const char *script_free_name(const Script *script, const char *name);

/* Adds `TYPE name = expression;` under a name like that which is still free, and returns the variable. */
Expression script_declare(Script *script, const char *type, const char *name, Expression expression);

/* The expression with a cast, as it must be in front of a dot, unless it has that type already. */
const char *script_as_receiver(Script *script, Expression expression, Class *type);

/* The same where nothing is passed to it but an Object, so that a generic type can have wildcards. */
const char *script_to_look_at(Script *script, Expression expression, Class *type);

/* The class at that index of the method's `throws`, or NULL past the last. */
const char *method_declared_thrown(const Method *method, uint32_t index);

/* Whether the method is declared to throw that class or a superclass. */
bool method_declares_thrown(Vm *vm, const Method *method, Class *thrown);
