#include "vm/search/debugging/prune.h"

#include "vm/search/totals.h"

/* Pruning takes pieces of about this size, so that the top of the tree stays. */
enum { PIECE = 1024 };

#define DROPPED UINT32_MAX

/* A choice whose children are being walked. */
typedef struct Level {
    Node *node;
    uint32_t next;
    uint64_t kept; /* below it */
} Level;

/* The node gets a choice without children. The old one stays whole for whoever still holds a node below it. */
static void prune(Search *search, Node *node, uint64_t below) {
    Choice *stump = stump_new(node->choice, (Summary){muli_node_totals(search, node), FOR_EVER});
    for (Node *each = node; each; each = node_walk(each, node, true)) {
        if (each->kind == MULI_CHOICE) each->choice->unfinished = DROPPED;
        if (each->flags & NODE_SHED) each->flags ^= NODE_SHED | NODE_PRUNED;
        if (each == search->current) search->current = node;
    }
    node->choice = stump;
    node->flags |= NODE_PRUNED;
    search->engine->kept_nodes -= below;
    search_tell_node(search, node);
}

static void forget_dropped_choices(Search *search) {
    size_t count = 0;
    VECTOR_EACH (choice, &search->choices) {
        Choice *each = *choice;
        *choice = NULL;
        bool is_stale_marker = !each->branch.count && each->node->flags & NODE_PRUNED;
        if (each->unfinished != DROPPED && !is_stale_marker) search->choices.items[count++] = each;
    }
    search->choices.count = count;
}

static bool has_excess(const MuliVm *engine) {
    return engine->kept_nodes > engine->options.max_nodes + PIECE * 2;
}

/* Walks children first, from the left. */
static void prune_tree(Search *search, uint64_t least) {
    VECTOR(Level) levels = {0};
    VECTOR_PUSH(&levels, (Level){.node = muli_search_root(search)});
    while (levels.count && has_excess(search->engine)) {
        Level *level = &VECTOR_LAST(&levels);
        Node *child = node_present_child(level->node, level->next++);
        if (child) {
            level->kept++;
            uint64_t shed = child->flags & NODE_SHED ? stump_size(child->choice) : 0;
            if (shed || node_present_child(child, 0)) VECTOR_PUSH(&levels, (Level){.node = child, .kept = shed});
            continue;
        }
        Level done = VECTOR_POP(&levels);
        bool is_finished = done.kept && !done.node->choice->unfinished;
        bool is_whole = !levels.count || node_origin(done.node)->unfinished;
        if (is_finished && (done.kept >= PIECE || (is_whole && done.kept >= least)))
            prune(search, done.node, done.kept);
        else if (levels.count)
            VECTOR_LAST(&levels).kept += done.kept;
    }
    VECTOR_FREE(&levels);
    forget_dropped_choices(search);
    search_note_disorder(search);
}

void trees_prune(MuliVm *engine) {
    VECTOR_EACH (search, &engine->searches) {
        if (has_excess(engine)) prune_tree(*search, PIECE);
    }
    VECTOR_EACH (search, &engine->searches) {
        if (has_excess(engine)) prune_tree(*search, 1);
    }
}
