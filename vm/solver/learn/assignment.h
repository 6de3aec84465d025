/* The values that a solution gave the program's variables. It outlives the engine that found it, and must lie in
 * memory that the collector scans. */
#pragma once

#include "vm/solver/walk.h"

struct Encoding;

typedef struct Assignment {
    bool exists;
    Condition *condition; /* one that it is known to satisfy */
    Condition *kept;      /* keeps the variables alive */
    Table index;
    VECTOR(Bits) values;
    Evaluation evaluation;
} Assignment;

/* Reads an engine whose variables are all fixed. */
void assignment_read(Assignment *assignment, struct Encoding *encoding, Condition *condition, Condition *kept);
void assignment_copy(Assignment *assignment, const Assignment *source);

/* A variable that it does not know has its default. */
Bits assignment_variable(const Assignment *assignment, const Term *variable);
void assignment_evaluate(Assignment *assignment, Term *const *terms, size_t count, Bits *values);

/* Evaluates the constraints that are not known to hold. If they do, the condition is the known one from then on. */
bool assignment_satisfies(Assignment *assignment, Condition *condition);
void assignment_free(Assignment *assignment);

Condition *common_ancestor(Condition *one, Condition *other);
