/* Which of the objects that a path has not made it has changed, as far as the program could tell. */
#pragma once

#include "vm/search/solution/graph.h"

/* Marks them as copied. */
void graph_copy_changed(const Graph *graph);
