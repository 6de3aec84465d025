/* A solution of a region that was launched alone, as the command line and the debug console print it. */
#pragma once

#include <muli/search.h>

#include "base/buffer.h"

/* Appends it without a line end. */
void solution_line(Buffer *line, const MuliSearch *search, MuliSolution *solution);

/* For a pipe, where a solution looks the same whether or not its search optimises. */
void solution_line_without_cost(Buffer *line, const MuliSearch *search, MuliSolution *solution);
