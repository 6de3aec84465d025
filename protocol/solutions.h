/* A solution as a JSON object: whole, or as what sets it apart from the solution before. */
#pragma once

#include "protocol/latest.h"

/* The body of `muli/solution`. The latest only spares it a walk up the whole path. */
void solution_write(Buffer *out, LatestSolution *latest, MuliSearch *search, MuliSolution *solution);

/* An element of `muli/solutions`. The solution becomes the latest. */
void solution_write_compact(Buffer *out, LatestSolution *latest, MuliSearch *search, MuliSolution *solution);

/* The members for its inputs and its cost, each after a comma. Most solutions have neither. */
void solution_write_extras(Buffer *out, MuliSearch *search, MuliSolution *solution);

/* The members for the latest's path and bindings, each after a comma, and the closing brace. */
void solution_write_difference(Buffer *out, const LatestSolution *latest);
