/* Evaluates parsed expressions on the VM's present state. Symbolic operands give terms, and methods run for real, so
 * all of it happens in a sandbox. A function that fails gives no value, and leaves its message in the evaluator. */
#pragma once

#include "vm/inspect/expression.h"
#include "vm/inspect/scope.h"

/* What a name can mean besides a value. */
enum {
    LETTER_CLASS = 'T',    /* in Typed.declared */
    LETTER_PACKAGE = 'P',  /* or nothing at all: only what follows can tell */
    LETTER_FUNCTION = 'K', /* a Function that has no type yet, in Typed.value */
};

/* Of a lambda that is being applied. */
typedef struct Parameter {
    const struct Parameter *outer;
    Named named;
} Parameter;

typedef struct Evaluator {
    Vm *vm;
    const Scope *scope;
    Context outside;
    const char *error;
    bool lacks_name;      /* the error is that a name means nothing here */
    bool has_joined;      /* terms were built that would read worse than the expression itself */
    uint32_t assumptions; /* how many symbolic conditions the operand at hand depends on */
    const Parameter *parameters;
    struct Function *functions;  /* all that it has made, the newest first */
    const struct Guess *guesses; /* about free references */
    uint32_t applications;       /* how many of them are running */
} Evaluator;

/* Between these two, the effects of evaluating last. */
Evaluator evaluator_begin(const Scope *scope);
void evaluator_end(Evaluator *evaluator);

Typed evaluator_fail(Evaluator *evaluator, const char *format, ...) PRINTF_LIKE(2);

/* Whether a symbolic value was replaced by one of several that it can have. */
bool evaluator_has_guessed(const Evaluator *evaluator);

/* evaluate.c. The second may also give a part that is not made, and the third a class or a function too. */
Typed evaluate(Evaluator *evaluator, const Expression *expression);
Typed evaluate_as_it_is(Evaluator *evaluator, const Expression *expression);
Typed evaluate_target(Evaluator *evaluator, const Expression *expression);
Typed evaluate_condition(Evaluator *evaluator, const Expression *expression);

/* parts.c. `expression` is the one that gave the value, and for the last the whole access. */
Typed make_if_needed(Evaluator *evaluator, const Expression *expression, Typed typed);
Typed test_null(Evaluator *evaluator, Typed reference);
Typed test_instance(Evaluator *evaluator, const Expression *expression, Typed reference, Class *class);
Typed open_element(Evaluator *evaluator, const Expression *expression, Array *array, Typed index);

/* names.c */
Typed name_value(Evaluator *evaluator, const char *name);
Typed member_value(Evaluator *evaluator, Typed target, const Expression *member);

/* operators.c. `&&` and `||` get both operands, like `&` and `|`. `+` takes no strings. */
Typed operate_unary(Evaluator *evaluator, Operator operation, Typed operand);
Typed operate_binary(Evaluator *evaluator, Operator operation, Typed left, Typed right);
Typed convert_primitive(Typed operand, PrimitiveType to);
bool primitive_widens(char from, char to);
Typed boxed(Vm *vm, Typed operand);

/* `condition ? one : other` as one term. Both must be primitives of one type. */
Typed select_primitive(Typed condition, Typed one, Typed other);

/* The type in which two numbers are added. */
PrimitiveType promoted_type(Typed left, Typed right);

/* calls.c */
typedef VECTOR(Typed) Arguments;

/* Those of a class and its supertypes that an expression can call. A NULL name is any. */
Methods callable_methods(const Class *class, const char *name);

/* `target` is an object or a class. The name "<init>" makes a new object. */
Typed call_named(Evaluator *evaluator, Typed target, const char *name, Arguments arguments);
Typed concatenate(Evaluator *evaluator, Typed left, Typed right);
bool ensure_initialised(Evaluator *evaluator, Class *class);

/* A new array of `length` elements, of which these are the first. */
Typed new_array(Evaluator *evaluator, Class *component, int32_t length, const Typed *elements, size_t count);
