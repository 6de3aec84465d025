/* Seeded models of the kinds that people write, each with a cost. */
#pragma once

#include "tests/unit/learn/suite.h"

enum { MODEL_VARIABLES = 40 };
enum { KIND_KNAPSACK, KIND_SCHEDULE, KIND_COLOURING, KIND_TOUR, KIND_RULER, KIND_MIXTURE, MODEL_KINDS };

typedef struct Problem {
    Condition *condition;
    Term *variables[MODEL_VARIABLES], *cost;
    Range ranges[MODEL_VARIABLES];
    unsigned count;
} Problem;

/* `size` is about the number of variables, from 4 to 20. */
Problem random_problem(Generator *generator, unsigned kind, int size);
