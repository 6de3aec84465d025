/* Conditions as terms. A boolean here is any term that is 0 or 1 and says so in `is_boolean`. Unlike arithmetic, these
 * constructors drop what a constant operand makes pointless, so they can return an operand or a constant. Each takes
 * constant time. */
#pragma once

#include "vm/solver/condition.h"

Term *term_boolean(bool value);

/* `term != 0`, for an integer. */
Term *term_truth(Term *term);

/* These take any integer as term_truth does. */
Term *term_not(Term *term);
Term *term_and(Term *one, Term *other);
Term *term_or(Term *one, Term *other);

/* `test ? then : otherwise`, where both compute in `type` and lie in its range. */
Term *term_conditional(PrimitiveType type, Term *test, Term *then, Term *otherwise);

/* Whether the constraint that condition_extend would make of these holds. */
Term *term_relation(Relation relation, Term *left, Term *right);

/* Adds one constraint: that a boolean is true. `origin` may be NULL. */
Condition *condition_require(Condition *parent, Term *test, void *origin);
