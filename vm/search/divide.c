/* Sharing a search's open nodes between two processes. */
#include "vm/search/frontier.h"

static bool is_doomed(const Node *node) {
    return node_origin(node)->branch.doomed >> (node->index & 1) & 1;
}

void muli_pause_to_divide(MuliVm *engine) {
    engine->run->wants_to_divide = true;
}

bool muli_can_divide(const MuliVm *engine) {
    const Machine *machine = &engine->machine;
    const Search *search = machine->search;
    return search && !search->parent && !search->end_reason && machine->phase == PHASE_SELECT && !machine->errand &&
           strategy_is_built_in(search->strategy) && search->open >= 2;
}

/* Neighbours in the frontier are of like size, so dealing them out in turn makes fair halves. `*turn` starts so that
 * the second process gets the oldest node, which is the largest in depth-first search. */
static size_t deal(Nodes *nodes, size_t first, bool is_second, bool *turn) {
    size_t kept = first;
    for (size_t i = first; i < nodes->count; i++) {
        Node *node = nodes->items[i];
        nodes->items[i] = NULL;
        if (!is_doomed(node)) *turn = !*turn;
        if (is_second == (*turn && !is_doomed(node))) nodes->items[kept++] = node;
    }
    nodes->count = kept;
    return kept - first;
}

void muli_divide(MuliVm *engine, bool is_second) {
    if (!muli_can_divide(engine)) return;
    Search *search = engine->machine.search;
    Frontier *frontier = search->frontier;
    bool turn = false;
    uint64_t kept = deal(&frontier->stack, 0, is_second, &turn);
    kept += deal(&frontier->queue, frontier->head, is_second, &turn);
    search->totals.unevaluated -= search->open - kept;
    search->open = kept;
    if (!is_second) return;
    search->totals = (MuliTotals){.unevaluated = kept, .max_depth = search->totals.max_depth};
    search->solution_count = 0;
    search->solver_calls = -(int64_t)solver_z3_calls(engine->vm->solver);
}
