/* What sets a solution apart from the one before it in its search. The compact form and the columns send only that. */
#pragma once

#include <muli/search.h>

#include "base/buffer.h"
#include "base/vector.h"

typedef struct WayStep {
    uint64_t node;
    uint32_t index;
} WayStep;

/* {0} is the start. */
typedef struct LatestSolution {
    uint64_t index;
    VECTOR(WayStep) way;              /* its path, without the root */
    Buffer bindings;                  /* of each its name, its text and the user's name or "", each with its NUL */
    VECTOR(size_t) ends;              /* of each binding in there */
    size_t kept_steps, kept_bindings; /* how many of each, from the first on, are those of the solution before */
} LatestSolution;

/* The solution becomes the latest. */
void latest_advance(LatestSolution *latest, MuliSearch *search, MuliSolution *solution);

/* The same for its path alone. */
void latest_follow_path(LatestSolution *latest, const MuliNode *node);

static inline size_t latest_binding_start(const LatestSolution *latest, size_t index) {
    return index ? latest->ends.items[index - 1] : 0;
}

/* Appends `[name, text]` or `[name, text, user's name]`. */
void latest_write_binding(Buffer *out, const LatestSolution *latest, size_t index);

void latest_free(LatestSolution *latest);
