/* Iterative deepening: depth first down to a bound. Deeper nodes wait in the queue, so no node is evaluated twice.
 *
 * A waiting node keeps the state of its whole path alive. So once very many wait, each further one is first tried in a
 * sandbox. If all below it soon fails, when it is evaluated makes no difference to the program, and it goes at once. */
#include "vm/runtime/trial.h"
#include "vm/search/strategies/frontier.h"

enum { MOST_WAITING_UNTRIED = 1 << 16, MOST_NODES_AHEAD = 64, COST_OF_A_MISS = 16, MOST_DEBT = 128, REST = 1 << 14 };

static void deepen(Frontier *frontier) {
    frontier->next_look = frontier->dead_from = 0;
    uint64_t shallowest = UINT64_MAX;
    while (frontier->queue.count) {
        Node *node = VECTOR_POP(&frontier->queue);
        frontier->queue.items[frontier->queue.count] = NULL;
        if (muli_node_depth(node) < shallowest) shallowest = muli_node_depth(node);
        GC_PUSH(&frontier->stack, node);
    }
    frontier->bound = (shallowest + frontier->step - 1) / frontier->step * frontier->step;
}

/* Looking ahead pays only where nearly every node is a dead end. Elsewhere it rests for a long stretch. */
static bool is_dead_end(Frontier *frontier, const Node *node) {
    const Search *search = frontier->search;
    if (frontier->queue.count < MOST_WAITING_UNTRIED + frontier->next_look || !search || search->objective)
        return false;
    const Choice *origin = node_origin(node);
    bool is_dead = node->kind == MULI_UNEVALUATED && trial_is_dead_end(search->engine->vm, &origin->state,
                                                                       &origin->branch, node->index, MOST_NODES_AHEAD);
    frontier->debt += is_dead ? -(frontier->debt > 0) : COST_OF_A_MISS;
    if (frontier->debt > MOST_DEBT) {
        frontier->debt = 0;
        frontier->next_look = frontier->queue.count - MOST_WAITING_UNTRIED + REST;
    }
    return is_dead;
}

static bool is_due(Frontier *frontier, const Node *node) {
    size_t place = frontier->stack.count + 1;
    if (place < frontier->dead_from) frontier->dead_from = 0;
    if (muli_node_depth(node) <= frontier->bound + (frontier->dead_from ? MOST_NODES_AHEAD : 0)) return true;
    if (frontier->dead_from || !is_dead_end(frontier, node)) return false;
    frontier->dead_from = place;
    return true;
}

static Node *next(void *state) {
    Frontier *frontier = state;
    while (frontier->stack.count || frontier->queue.count) {
        if (!frontier->stack.count) deepen(frontier);
        Node *node = frontier_pop(frontier);
        if (is_due(frontier, node)) return node;
        GC_PUSH(&frontier->queue, node);
    }
    return NULL;
}

const MuliStrategy iterative_deepening = {
    .name = "iddfs", .create = frontier_create, .add = frontier_push, .next = next};
