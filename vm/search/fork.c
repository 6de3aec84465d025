/* The copy has the original's open nodes and the choices above them, with their constraints rebuilt on top of the new
 * reader's. Frames and trail segments are shared, since only one of the two searches is active at a time. */
#include "vm/search/fork.h"

#include "vm/search/objective.h"
#include "vm/search/strategies/frontier.h"
#include "vm/search/strategies/strategies.h"

typedef struct Fork {
    Search *original, *copy;
    Map choices; /* by the original's address; the copy's tree and `made` keep the values alive */
    VECTOR(Choice *) made;
} Fork;

static Choice *copy_of(const Fork *fork, const Choice *choice) {
    return map_get_bytes(&fork->choices, (const void *)&choice, sizeof(const Choice *));
}

static Condition *rebase(Condition *condition, const Condition *old_base, Condition *new_base) {
    VECTOR(Condition *) own = {0};
    for (; condition != old_base; condition = condition->parent) VECTOR_PUSH(&own, condition);
    while (own.count) new_base = condition_repeat(new_base, VECTOR_POP(&own));
    VECTOR_FREE(&own);
    return new_base;
}

static void copy_choice(Fork *fork, const Choice *choice) {
    const Choice *above = node_origin(choice->node);
    Choice *above_copy = copy_of(fork, above);
    Node *node = &above_copy->children[choice->node->index];
    Choice *copy = choice_new(fork->copy, node, choice->branch.count);
    copy->branch = choice->branch;
    copy->state = choice->state;
    copy->state.condition = rebase(choice->state.condition, above->state.condition, above_copy->state.condition);
    copy->reader = fork->copy->reader;
    for (uint32_t i = 0; i < copy->branch.count; i++) copy->children[i].flags = NODE_EXCLUDED;
    *node = (Node){.choice = copy, .index = node->index, .kind = MULI_CHOICE};
    fork->copy->totals.unevaluated--;
    fork->copy->totals.choices++;
    GC_PUSH(&fork->made, copy);
    map_put_bytes(&fork->choices, (const void *)&choice, sizeof(const Choice *), copy);
}

static Node *copy_open_node(Fork *fork, const Node *node) {
    VECTOR(const Choice *) missing = {0};
    for (const Choice *choice = node_origin(node); !copy_of(fork, choice); choice = node_origin(choice->node))
        VECTOR_PUSH(&missing, choice);
    while (missing.count) copy_choice(fork, VECTOR_POP(&missing));
    VECTOR_FREE(&missing);
    Node *copy = &copy_of(fork, node_origin(node))->children[node->index];
    copy->flags = 0;
    fork->copy->open++;
    return copy;
}

static void copy_frontier(Fork *fork) {
    const Frontier *from = fork->original->frontier;
    Frontier *to = fork->copy->frontier;
    to->bound = from->bound;
    VECTOR_EACH (node, &from->stack) GC_PUSH(&to->stack, copy_open_node(fork, *node));
    for (size_t i = from->head; i < from->queue.count; i++)
        GC_PUSH(&to->queue, copy_open_node(fork, from->queue.items[i]));
}

/* An embedder's strategy cannot be copied, but its tree is kept and shows which nodes are open. */
static void copy_open_nodes(Fork *fork) {
    Nodes open = {0};
    Node *root = muli_search_root(fork->original);
    for (Node *node = root; node; node = node_walk(node, root, !(node->flags & NODE_AHEAD))) {
        bool is_open = node->kind == MULI_UNEVALUATED || node->flags & NODE_AHEAD;
        if (is_open && !(node->flags & NODE_EXCLUDED)) GC_PUSH(&open, copy_open_node(fork, node));
    }
    frontier_adopt(fork->copy, open);
}

Search *search_fork(Search *original, Reader *reader) {
    State root = original->top->state;
    root.condition = reader->context.state.condition;
    Search *copy = search_new(original->engine, reader, original->strategy, root, original->result_letter);
    copy->region = original->region;
    copy->ownership = original->ownership;
    copy->left_at = original->left_at;
    if (original->objective)
        copy->objective = memcpy(gc_allocate(sizeof(Objective)), original->objective, sizeof(Objective));
    copy->solution_count = original->solution_count;
    Fork fork = {.original = original, .copy = copy};
    map_put_bytes(&fork.choices, (const void *)&original->top, sizeof(const Choice *), copy->top);
    search_announce(copy);
    if (strategy_is_built_in(copy->strategy))
        copy_frontier(&fork);
    else
        copy_open_nodes(&fork);
    map_free(&fork.choices, NULL);
    VECTOR_EACH (choice, &fork.made) search_tell_node(copy, (*choice)->node);
    VECTOR_EACH (choice, &fork.made) {
        if (!copy->keeps_tree) (*choice)->node->choice = NULL;
    }
    return copy;
}
