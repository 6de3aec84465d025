/* A path condition: an immutable list of constraints, newest first, on the collected heap. NULL is the empty one.
 * Paths share the part above their common ancestor, which is how the solver knows what it can keep. */
#pragma once

#include "vm/solver/term.h"

/* The first six compare integers of one width, stand in the order of the JVM's if<cond>, and negate by `^ 1`.
 * Floating-point comparisons arrive as TERM_COMPARE_L or TERM_COMPARE_G against zero. */
typedef enum Relation {
    RELATION_EQUAL,
    RELATION_NOT_EQUAL,
    RELATION_LESS,
    RELATION_GREATER_EQUAL,
    RELATION_GREATER,
    RELATION_LESS_EQUAL,
    RELATION_OUTSIDE,     /* left < 0 || left >= right, for an array index; right is a constant */
    RELATION_IDENTICAL,   /* left, of any type, has exactly the bits of the constant right; a pin */
    RELATION_NO_OVERFLOW, /* the outermost + - * or negation of left does not overflow; right is NULL */
} Relation;

typedef struct Condition Condition;
struct Condition {
    Condition *parent;
    Term *left, *right;
    uint32_t length;       /* of the list that begins here */
    uint32_t relation : 4; /* Relation */
    uint32_t has_origin : 1;
    uint32_t is_model : 1; /* it or an older constraint has an origin, and is more than a bound on a variable */
    /* Two notes that spare the solver most of its work on constraints over new variables. */
    uint32_t is_known_consistent : 1;
    uint32_t horizon : 23; /* the greatest of its terms' horizons, or HORIZON_LIMIT if that is less */
};

enum { HORIZON_LIMIT = (1 << 23) - 1 };

static inline uint32_t condition_length(const Condition *condition) {
    return condition ? condition->length : 0;
}

Condition *condition_extend(Condition *parent, Relation relation, Term *left, Term *right);

/* The same with a note of where the constraint comes from, which means nothing to the solver. It may be NULL. The
 * constraint keeps it alive. */
Condition *condition_extend_from(Condition *parent, Relation relation, Term *left, Term *right, void *origin);
void *condition_origin(const Condition *constraint);

/* Adds the newest constraint of another condition, with its origin. */
Condition *condition_repeat(Condition *parent, const Condition *constraint);

/* Appends one constraint as its author would write it: `second != 0`, `!heads`, `d < 1.5`, `!(d < 1.5)`. */
void constraint_format(Buffer *out, Relation relation, const Term *left, const Term *right);
void constraint_format_named(Buffer *out, const Condition *constraint, Namer namer);
