/* The source file of a test class. */
#pragma once

#include "vm/cases/bench.h"

/* On the collected heap. */
typedef struct TestSource {
    const char *text;          /* in ASCII */
    VECTOR(size_t) last_lines; /* of each test, counted from 1 */
} TestSource;

TestSource source_of_tests(const Bench *bench, Trials trials, const char *test_class);
