/* Sharing a search's open nodes between two processes. */
#include "vm/search/extension.h"
#include "vm/search/strategies/frontier.h"

enum { MOST_SPREAD = 32 };

/* The extension that is there from muli_pause_to_divide() until the pause. */
typedef struct Division {
    Extension extension;
    uint32_t spread;    /* how many nodes have been moved up */
    size_t stack_count; /* without the last of those */
} Division;

bool muli_can_divide(const MuliVm *engine) {
    const Machine *machine = &engine->machine;
    const Search *search = machine->search;
    return search && !search->parent && !search->end_reason && machine->phase == PHASE_SELECT && !machine->errand &&
           strategy_is_built_in(search->strategy) && search->open >= 2;
}

static void reverse(Node **first, Node **end) {
    for (; end - first > 1; first++) {
        Node *other = *--end;
        *end = *first;
        *first = other;
    }
}

/* Swaps the nodes before the middle with those from it on. */
static void rotate(Node **first, Node **middle, Node **end) {
    reverse(first, middle);
    reverse(middle, end);
    reverse(first, end);
}

/* Has the oldest open node evaluated next. Its children take its place at the next call. */
static bool spread_oldest(Division *division, Nodes *stack) {
    size_t oldest = 0;
    if (division->spread && division->stack_count <= stack->count)
        rotate(stack->items, stack->items + division->stack_count, stack->items + stack->count);
    while (oldest < stack->count && node_is_doomed(stack->items[oldest])) oldest++;
    if (oldest == stack->count || division->spread++ == MOST_SPREAD) return false;
    rotate(stack->items + oldest, stack->items + oldest + 1, stack->items + stack->count);
    division->stack_count = stack->count - 1;
    return true;
}

/* In depth-first search the oldest open node, such as `x != 0`, often holds most of the work. Each fork costs both
 * processes a copy of the heap, so that node is broken up first. */
static bool prepare(Extension *self, MuliVm *engine) {
    Division *division = (Division *)self;
    Search *search = engine->machine.search;
    bool spreads = search->strategy == &depth_first && !search->keeps_tree && !search->request.keeps_solutions;
    if (!muli_can_divide(engine)) {
        if (!search->parent) division->spread = 0;
        return false;
    }
    if (spreads && spread_oldest(division, &((Frontier *)search->frontier)->stack)) return false;
    extension_remove(engine, self);
    muli_pause(engine);
    return true;
}

void muli_pause_to_divide(MuliVm *engine) {
    static const ExtensionPoints points = {.between_nodes = prepare};
    if (!extension_find(engine, &points)) extension_add(engine, &points, sizeof(Division));
}

/* Neighbours in the frontier are of like size, so dealing them out in turn makes fair halves. `*turn` starts so that
 * the second process gets the oldest node, which is the largest in depth-first search. */
static size_t deal(Nodes *nodes, size_t first, bool is_second, bool *turn) {
    size_t kept = first;
    for (size_t i = first; i < nodes->count; i++) {
        Node *node = nodes->items[i];
        nodes->items[i] = NULL;
        if (!node_is_doomed(node)) *turn = !*turn;
        if (is_second == (*turn && !node_is_doomed(node))) nodes->items[kept++] = node;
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
