/* Finding a node by its parent or its id, which evaluates a shed subtree again where the node lies in one. */
#include "vm/search/algorithm.h"
#include "vm/search/clock.h"
#include "vm/search/debugging/debugging.h"
#include "vm/search/debugging/errand.h"
#include "vm/search/debugging/shed.h"
#include "vm/search/engine.h"
#include "vm/search/run.h"
#include "vm/search/strategies/frontier.h"

enum { ROOM_TO_REGROW = 16 << 20 };

/* A search that nobody hears of, and that has only the stump's children open. */
static Search *understudy_new(const Search *search, const Choice *stump) {
    Search *understudy = gc_allocate(sizeof *understudy);
    *understudy = (Search){.engine = search->engine,
                           .strategy = &depth_first,
                           .next_id = stump->first_id,
                           .keeps_tree = true,
                           .is_watched = true,
                           .is_silent = true,
                           .result_letter = search->result_letter,
                           .ownership = search->ownership,
                           .reader = stump->reader};
    understudy->frontier = frontier_create(understudy);
    Choice *choice = stump->node->choice = choice_new(understudy, stump->node, stump->branch.count);
    choice->state = stump->state;
    choice->reader = stump->reader;
    choice->branch = stump->branch;
    if (stump->summary->later_id) understudy->next_id = stump->summary->later_id;
    search_add_open(understudy, choice->children, choice->branch.count);
    return understudy;
}

/* Whether the nodes came out as they did the first time. */
static bool evaluate_again(Search *understudy, const Choice *stump) {
    MuliVm *engine = understudy->engine;
    Run *run = engine->run;
    Choice *above = node_origin(stump->node);
    uint32_t unfinished = above->unfinished;
    bool was_uninterruptible = run->is_uninterruptible, goes_well = true;
    uint64_t end = understudy->next_id + stump_size(stump) - stump->branch.count;
    above->unfinished = 2; /* so that the subtree's end is not counted further up again */
    run->is_uninterruptible = true;
    errand_begin_regrowing(understudy, stump->node);
    for (Node *node; goes_well && (node = frontier_pop(understudy->frontier));) {
        node_begin(engine, node);
        goes_well = engine_evaluate(engine) && understudy->next_id <= end;
    }
    errand_end(engine);
    run->is_uninterruptible = was_uninterruptible;
    above->unfinished = unfinished;
    Choice **choices = understudy->choices.items;
    return goes_well && subtree_summarise(choices[0], choices + 1, understudy->choices.count - 1).fingerprint ==
                            stump->summary->fingerprint;
}

/* Puts a run of choices in place of the stump or the marker that has their first id. */
static void list_again(Search *search, Choice *const *run, size_t count) {
    size_t old_count = search->choices.count, position = search_choice_position(search, run[0]->first_id);
    for (size_t i = 1; i < count; i++) GC_PUSH(&search->choices, NULL);
    Choice **choices = search->choices.items;
    for (size_t i = old_count - 1; i > position; i--) choices[i + count - 1] = choices[i];
    for (size_t i = 0; i < count; i++) choices[position + i] = run[i];
}

static void replace_stump(Search *search, const Search *understudy, const Choice *stump) {
    size_t count = understudy->choices.count, early = stump->summary->later_id ? 1 : count;
    list_again(search, understudy->choices.items, early);
    if (early < count) list_again(search, understudy->choices.items + early, count - early);
}

/* The observer does not count: it may run errands. */
static bool is_in_callback(const MuliVm *engine) {
    const Run *run = engine->run;
    return run->is_ticking || (engine->clock->is_running && !run->is_observing);
}

/* Leaves the node whole or pruned; inside a callback, shed. */
static void tree_regrow(Node *node) {
    Choice *stump = node->choice;
    Search *search = stump->summary->search;
    MuliVm *engine = search->engine;
    if (is_in_callback(engine)) {
        debugging_of(engine)->has_withheld = true;
        return;
    }
    node->flags &= (uint8_t)~NODE_SHED;
    Search *understudy = understudy_new(search, stump);
    if (heap_has_room(engine->options.max_memory, ROOM_TO_REGROW) && evaluate_again(understudy, stump)) {
        replace_stump(search, understudy, stump);
        node->choice->summary = stump->summary;
        return;
    }
    node->choice = stump;
    node->flags |= NODE_PRUNED;
    engine->kept_nodes -= stump_size(stump);
    search_tell_node(search, node);
}

bool muli_has_withheld_nodes(MuliVm *engine) {
    Debugging *debugging = debugging_of(engine);
    if (!debugging || !debugging->has_withheld) return false;
    debugging->has_withheld = false;
    return true;
}

Node *muli_node_child(const Node *node, uint32_t index) {
    if (UNLIKELY(node->flags & NODE_SHED)) tree_regrow(node->choice->node);
    return node_present_child(node, index);
}

Node *muli_search_node(const Search *search, uint64_t id) {
    if (!search->choices.count) return NULL;
    Choice *choice = search->choices.items[search_choice_position(search, id)];
    Node *parent = choice->node;
    if (parent && parent->flags & NODE_SHED && id - choice->first_id < stump_size(parent->choice)) {
        tree_regrow(parent);
        choice = search->choices.items[search_choice_position(search, id)];
        parent = choice->node;
    }
    if (id - choice->first_id >= choice->branch.count) return NULL;
    return parent ? node_present_child(parent, (uint32_t)(id - choice->first_id)) : choice->children;
}
