/* Optional propagators that count: they see that some variables need more room than they have between them, which
 * clauses about pairs would take exponentially long to find. Each is added at the root. */
#pragma once

#include "vm/solver/learn/core/engine.h"

typedef struct Task {
    Affine start;
    int64_t length; /* positive */
} Task;

/* timeline.c. No two tasks overlap. With lengths of 1, the starts all differ. */
void timeline_add(Engine *engine, const Task *tasks, size_t count);

/* matching.c. The affines, which have booleans for their values, all differ. */
void matching_add(Engine *engine, const Affine *affines, size_t count);
