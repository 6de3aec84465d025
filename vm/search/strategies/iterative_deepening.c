/* Iterative deepening: depth first down to a bound. Deeper nodes wait in the queue, so nothing is evaluated twice. */
#include "vm/search/strategies/frontier.h"

static void deepen(Frontier *frontier) {
    uint64_t shallowest = UINT64_MAX;
    while (frontier->queue.count) {
        Node *node = VECTOR_POP(&frontier->queue);
        frontier->queue.items[frontier->queue.count] = NULL;
        if (muli_node_depth(node) < shallowest) shallowest = muli_node_depth(node);
        GC_PUSH(&frontier->stack, node);
    }
    frontier->bound = (shallowest + frontier->step - 1) / frontier->step * frontier->step;
}

static Node *next(void *state) {
    Frontier *frontier = state;
    while (frontier->stack.count || frontier->queue.count) {
        if (!frontier->stack.count) deepen(frontier);
        Node *node = frontier_pop(frontier);
        if (muli_node_depth(node) <= frontier->bound) return node;
        GC_PUSH(&frontier->queue, node);
    }
    return NULL;
}

const MuliStrategy iterative_deepening = {
    .name = "iddfs", .create = frontier_create, .add = frontier_push, .next = next};
