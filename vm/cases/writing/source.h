/* The source file of a test class. */
#pragma once

#include "vm/cases/bench.h"

/* In ASCII, on the collected heap. */
const char *source_of_tests(const Bench *bench, Trials trials, const char *test_class);
