#include "vm/search/strategies/strategies.h"

#include "vm/search/strategies/coverage.h"
#include "vm/search/strategies/frontier.h"

static const MuliStrategy *const built_in[] = {&depth_first, &breadth_first, &iterative_deepening, &coverage_first};

const MuliStrategy *muli_strategy_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (strcmp(built_in[i]->name, name) == 0) return built_in[i];
    }
    return NULL;
}

typedef struct Ranked {
    uint64_t rank;
    Node *node;
} Ranked;

static int by_rank(const void *one, const void *other) {
    uint64_t left = ((const Ranked *)one)->rank, right = ((const Ranked *)other)->rank;
    return (left > right) - (left < right);
}

static void sort_by_level(Nodes nodes) {
    Ranked *ranked = memory_allocate(nodes.count * sizeof *ranked);
    for (size_t i = 0; i < nodes.count; i++)
        ranked[i] = (Ranked){(uint64_t)muli_node_depth(nodes.items[i]) << 32 | i, nodes.items[i]};
    qsort(ranked, nodes.count, sizeof *ranked, by_rank);
    for (size_t i = 0; i < nodes.count; i++) nodes.items[i] = ranked[i].node;
    free(ranked);
}

void frontier_adopt(Search *search, Nodes nodes) {
    bool is_stack = search->strategy->add == frontier_push;
    if (search->strategy == &breadth_first) sort_by_level(nodes);
    for (size_t i = 0; i < nodes.count; i++)
        search->strategy->add(search->frontier, nodes.items[is_stack ? nodes.count - 1 - i : i], 1);
}

void *frontier_of_subtree(Search *search, Node *top) {
    Nodes open = {0};
    for (Node *node = top; node; node = node_walk(node, top, node->kind == MULI_CHOICE && node->choice->unfinished)) {
        if (node->kind == MULI_UNEVALUATED && !(node->flags & NODE_EXCLUDED)) GC_PUSH(&open, node);
    }
    if (!open.count) return NULL;
    void *own = search->frontier, *state = search->frontier = search->strategy->create(search);
    frontier_adopt(search, open);
    search->frontier = own;
    if (strategy_is_built_in(search->strategy)) ((Frontier *)state)->search = NULL;
    return state;
}

/* A tree that is not kept cannot be walked downwards, and its nodes stay in the order in which they come. */
static void order_left_to_right(const Search *search, Nodes *nodes) {
    if (!search->keeps_tree) return;
    VECTOR_EACH (node, nodes) (*node)->flags |= NODE_MARKED;
    nodes->count = 0;
    Node *root = muli_search_root(search);
    for (Node *node = root; node; node = node_walk(node, root, node->kind == MULI_CHOICE && node->choice->unfinished)) {
        if (node->flags & NODE_MARKED) GC_PUSH(nodes, node);
        node->flags &= (uint8_t)~NODE_MARKED;
    }
}

void muli_search_set_strategy(Search *search, const MuliStrategy *strategy) {
    if (strategy == search->strategy || search->end_reason) return;
    if (!strategy_is_built_in(strategy) && !search->keeps_tree) return;
    Nodes open = {0};
    if (strategy_is_built_in(search->strategy)) ((Frontier *)search->frontier)->search = NULL;
    for (Node *node; (node = search->strategy->next(search->frontier));) GC_PUSH(&open, node);
    order_left_to_right(search, &open);
    if (search->strategy->destroy) search->strategy->destroy(search->frontier);
    search_note_disorder(search);
    search->strategy = strategy;
    search->frontier = strategy->create(search);
    frontier_adopt(search, open);
}
