/* Counting subtrees, and pruning finished ones to keep a large tree within bounds. */
#include "vm/search/search.h"

enum {
    /* A subtree's totals are remembered if counting them took this many steps. */
    WORTH_REMEMBERING = 64,
    /* Pruning takes pieces of about this size, so that the top of the tree stays. */
    PIECE = 1024,
};

#define FOR_EVER UINT64_MAX
#define DROPPED UINT32_MAX

typedef struct CachedTotals {
    MuliTotals totals;
    uint64_t version;
} CachedTotals;

/* A choice whose children are being counted. */
typedef struct Level {
    Node *node;
    uint32_t next;
    uint64_t steps;
    MuliTotals totals;
} Level;

static uint64_t version_of(const Search *search) {
    return search->next_id - search->totals.unevaluated;
}

static void add_totals(MuliTotals *sum, const MuliTotals *more) {
    sum->choices += more->choices;
    sum->values += more->values;
    sum->exceptions += more->exceptions;
    sum->fails += more->fails;
    sum->unevaluated += more->unevaluated;
    sum->undecided += more->undecided;
    if (more->max_depth > sum->max_depth) sum->max_depth = more->max_depth;
}

/* False for a choice whose subtree is still to be counted. */
static bool known_totals(const Search *search, const Node *node, MuliTotals *totals) {
    *totals = (MuliTotals){.choices = node->kind == MULI_CHOICE,
                           .values = node->kind == MULI_VALUE,
                           .exceptions = node->kind == MULI_EXCEPTION,
                           .fails = node->kind == MULI_FAIL,
                           .unevaluated = node->kind == MULI_UNEVALUATED,
                           .undecided = node->kind == MULI_FAIL && node->reason == MULI_FAIL_UNDECIDED,
                           .max_depth = muli_node_depth(node)};
    if (node->kind != MULI_CHOICE || !node->choice) return true;
    const CachedTotals *cached = node->choice->totals;
    if (!cached || cached->version < version_of(search)) return false;
    *totals = cached->totals;
    return true;
}

static void remember(Choice *choice, MuliTotals totals, uint64_t version) {
    if (!choice->totals) choice->totals = GC_malloc_atomic(sizeof(CachedTotals));
    *choice->totals = (CachedTotals){totals, version};
}

MuliTotals muli_node_totals(const Search *search, Node *node) {
    Level done = {.node = node};
    if (known_totals(search, node, &done.totals)) return done.totals;
    VECTOR(Level) levels = {0};
    VECTOR_PUSH(&levels, done);
    while (levels.count) {
        Level *level = &VECTOR_LAST(&levels);
        done = (Level){.node = muli_node_child(level->node, level->next++)};
        if (!done.node) {
            done = VECTOR_POP(&levels);
            if (done.steps >= WORTH_REMEMBERING) {
                remember(done.node->choice, done.totals, done.totals.unevaluated ? version_of(search) : FOR_EVER);
                done.steps = 0;
            }
        } else if (!known_totals(search, done.node, &done.totals)) {
            VECTOR_PUSH(&levels, done);
            continue;
        }
        if (!levels.count) break;
        add_totals(&VECTOR_LAST(&levels).totals, &done.totals);
        VECTOR_LAST(&levels).steps += done.steps + 1;
    }
    VECTOR_FREE(&levels);
    return done.totals;
}

void tree_note_finished(Node *node) {
    while (node && --node_origin(node)->unfinished == 0) node = muli_node_parent(node);
}

/* The node gets a choice without children. The old one stays whole for whoever still holds a node below it. */
static void prune(Search *search, Node *node, uint64_t below) {
    MuliTotals totals = muli_node_totals(search, node);
    Choice *stump = gc_allocate(sizeof *stump);
    *stump = *node->choice;
    remember(stump, totals, FOR_EVER);
    for (Node *each = node; each; each = node_walk(each, node, true)) {
        if (each->kind == MULI_CHOICE) each->choice->unfinished = DROPPED;
        if (each == search->current) search->current = node;
    }
    node->choice = stump;
    node->flags |= NODE_PRUNED;
    search->engine->run->kept_nodes -= below;
    search_tell_node(search, node);
}

static void forget_dropped_choices(Search *search) {
    size_t count = 0;
    VECTOR_EACH (choice, &search->choices) {
        Choice *each = *choice;
        *choice = NULL;
        if (each->unfinished != DROPPED) search->choices.items[count++] = each;
    }
    search->choices.count = count;
}

static bool has_excess(const MuliVm *engine) {
    return engine->run->kept_nodes > engine->options.max_nodes + PIECE * 2;
}

/* Walks children first, from the left, with `steps` counting the nodes that are kept below each level. */
static void prune_tree(Search *search, uint64_t least) {
    VECTOR(Level) levels = {0};
    VECTOR_PUSH(&levels, (Level){.node = muli_search_root(search)});
    while (levels.count && has_excess(search->engine)) {
        Level *level = &VECTOR_LAST(&levels);
        Node *child = muli_node_child(level->node, level->next++);
        if (child) {
            level->steps++;
            if (muli_node_child(child, 0)) VECTOR_PUSH(&levels, (Level){.node = child});
            continue;
        }
        Level done = VECTOR_POP(&levels);
        bool is_finished = done.steps && !done.node->choice->unfinished;
        bool is_whole = !levels.count || node_origin(done.node)->unfinished;
        if (is_finished && (done.steps >= PIECE || (is_whole && done.steps >= least)))
            prune(search, done.node, done.steps);
        else if (levels.count)
            VECTOR_LAST(&levels).steps += done.steps;
    }
    VECTOR_FREE(&levels);
    forget_dropped_choices(search);
}

void trees_prune(MuliVm *engine) {
    VECTOR_EACH (search, &engine->searches) {
        if (has_excess(engine)) prune_tree(*search, PIECE);
    }
    VECTOR_EACH (search, &engine->searches) {
        if (has_excess(engine)) prune_tree(*search, 1);
    }
    /* Each round walks whole trees, so there must be room to grow before the next. */
    engine->run->next_prune = engine->run->kept_nodes + engine->run->kept_nodes / 4;
}
