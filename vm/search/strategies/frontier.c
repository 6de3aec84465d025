#include "vm/search/strategies/frontier.h"

bool strategy_is_built_in(const MuliStrategy *strategy) {
    return strategy->create == frontier_create;
}

void *frontier_create(Search *search) {
    Frontier *frontier = gc_allocate(sizeof *frontier);
    frontier->bound = frontier->step = search->engine->options.depth_step;
    frontier->search = search;
    return frontier;
}

void frontier_push(void *state, Node *first, uint32_t count) {
    Frontier *frontier = state;
    while (count-- > 0) GC_PUSH(&frontier->stack, first + count);
}
