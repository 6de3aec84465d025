/* What the debug console prints about searches, as plain text. */
#pragma once

#include <jansson.h>
#include <muli/vm.h>

#include "base/buffer.h"

/* One line without its end: "search 1: Coins.pair, dfs, open: 2 choices, …". */
void report_search(Buffer *out, MuliSearch *search);

/* These take the results of `muli/subtree`, `muli/find`, `muli/explain` and `muli/compare`. */
void report_tree(Buffer *out, MuliSearch *search, const MuliNode *current, const json_t *subtree);
void report_matches(Buffer *out, const json_t *matches);
void report_conflict(Buffer *out, const MuliSearch *search, const MuliNode *node, const json_t *explanation);
void report_comparison(Buffer *out, const MuliNode *node, const MuliNode *other, const json_t *comparison);

/* The first `limit` solutions in the tree, from the left. */
void report_solutions(Buffer *out, MuliSearch *search, size_t limit);
