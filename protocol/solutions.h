/* A solution as JSON: whole, or as what sets it apart from the solution before. */
#pragma once

#include <muli/search.h>

#include "base/buffer.h"
#include "base/vector.h"

/* What a reader of the compact form knows of the latest solution of one search. {0} is the start. */
typedef struct LatestSolution {
    uint64_t index;
    VECTOR(uint64_t) way; /* the ids of its path's nodes, without the root */
    Buffer bindings;      /* the texts of each, each with its NUL */
    VECTOR(size_t) ends;  /* of each binding in there */
} LatestSolution;

/* The body of `muli/solution`. */
void solution_write(Buffer *out, MuliSearch *search, MuliSolution *solution);

/* An element of `muli/solutions`. The solution becomes the latest. */
void solution_write_compact(Buffer *out, LatestSolution *latest, MuliSearch *search, MuliSolution *solution);

void latest_solution_free(LatestSolution *latest);
