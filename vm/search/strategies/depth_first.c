/* Depth-first search: the leftmost unevaluated node first. */
#include "vm/search/strategies/frontier.h"

static Node *next(void *state) {
    return frontier_pop(state);
}

const MuliStrategy depth_first = {.name = "dfs", .create = frontier_create, .add = frontier_push, .next = next};
