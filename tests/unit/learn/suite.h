/* The parts of the learning solver's tests. */
#pragma once

#include "tests/unit/solver/generator.h"

TCase *propagator_tests(void);
TCase *operator_tests(void);
TCase *structure_tests(void);
TCase *question_tests(void);

/* How many cases to run where `usual` do by default. SOLVER_TEST_SCALE multiplies that. */
unsigned case_count(unsigned usual);

static inline int random_between(Generator *generator, int low, int high) {
    return low + (int)random_below(generator, (unsigned)(high - low + 1));
}
