/* Lambdas and method references in expressions. One becomes an object only when the interface that is wanted of it is
 * known. That object's method is a native, which calls back into the evaluator. */
#pragma once

#include "vm/inspect/evaluator.h"

typedef struct Function Function;
struct Function {
    Evaluator *evaluator; /* NULL once that has ended */
    const Expression *expression;
    const Parameter *parameters; /* of the lambdas around it */
    Typed target;                /* of a method reference */
    Typed (*apply)(const Function *function, Arguments arguments);
    Function *older; /* see Evaluator.functions */
};

/* Whether a value with LETTER_FUNCTION can be of that type. */
bool function_fits(Typed function, const Class *type);

/* An instance of a type that fits. */
Typed function_instance(Typed function, Class *type);
