/* Shedding finished subtrees, and growing them again when somebody looks.
 *
 * Keeping a cheap node with its state costs several times as much as evaluating it. So in a large depth-first search,
 * a small finished subtree is reduced to its top choice, whose state is enough to evaluate it again. Its nodes had
 * consecutive ids and get the same ones. A subtree stays whole if it was slow, asked Z3, or set Vm.is_unrepeatable. */
#include <time.h>

#include "vm/search/strategies/frontier.h"

enum {
    KEPT_BEFORE_SHEDDING = 10000,
    /* A subtree is considered once it began this many nodes ago, so none has more than twice as many. */
    LAG = 1024,
    FEWEST_CHOICES = 3,
    ROOM_TO_REGROW = 16 << 20,
};

/* Of the processor. */
static const double MOST_SECONDS_PER_LAG = 0.02;

static uint64_t mix(uint64_t hash, uint64_t more) {
    return (hash << 7 | hash >> 57) * 31 + more;
}

/* `choices` is a finished subtree's, in the order of their ids. */
static Summary summarise(Choice *const *choices, size_t count) {
    uint64_t kinds[MULI_FAIL + 1] = {0}, hash = 0;
    uint32_t depth = 0;
    for (size_t i = 0; i < count; i++) {
        const Choice *choice = choices[i];
        if (choice->child_depth > depth) depth = choice->child_depth;
        for (const Node *child = choice->children; child < choice->children + choice->branch.count; child++) {
            const char *text = child->kind == MULI_VALUE || child->kind == MULI_EXCEPTION ? child->leaf->text : NULL;
            kinds[child->kind]++;
            hash = mix(hash, (uint64_t)child->index << 16 | child->reason << 8 | child->kind);
            if (text) hash = mix(hash, hash_bytes(text, strlen(text)));
        }
    }
    MuliTotals totals = {count, kinds[MULI_VALUE], kinds[MULI_EXCEPTION], kinds[MULI_FAIL], .max_depth = depth};
    return (Summary){totals, FOR_EVER, .fingerprint = hash};
}

static Choice *shed(Search *search, Choice *const *choices, size_t count) {
    Summary summary = summarise(choices, count);
    Node *node = choices[0]->node;
    summary.search = search;
    node->flags |= NODE_SHED;
    return node->choice = stump_new(choices[0], summary);
}

/* The first id below the topmost finished choice above the current node, which others still point into. */
static uint64_t first_id_in_use(const Search *search) {
    uint64_t id = UINT64_MAX;
    for (const Node *node = search->current; node && !node_origin(node)->unfinished; node = muli_node_parent(node))
        id = node_origin(node)->first_id;
    return id;
}

/* Depth-first search lists its choices parents first, so each subtree is a run of them. */
static void shed_up_to(Search *search, uint64_t end) {
    Choice **choices = search->choices.items;
    size_t count = search->choices.count, next = search_choice_position(search, search->shedding.from);
    next += choices[next]->first_id < search->shedding.from;
    size_t kept = next;
    uint64_t in_use = first_id_in_use(search);
    while (next < count && choices[next]->first_id < end && choices[next]->first_id < in_use) {
        const Choice *top = choices[next];
        size_t first = next++;
        while (!top->unfinished && next < count && node_origin(choices[next]->node)->first_id >= top->first_id) next++;
        if (next - first >= FEWEST_CHOICES)
            choices[kept++] = shed(search, choices + first, next - first);
        else
            while (first < next) choices[kept++] = choices[first++];
    }
    search->shedding.from = next < count ? choices[next]->first_id : search->next_id;
    while (next < count) choices[kept++] = choices[next++];
    search->choices.count = kept;
    while (kept < count) choices[kept++] = NULL;
}

void tree_skip_shedding(Search *search) {
    search->shedding.from = search->next_id;
}

void tree_shed(Search *search) {
    MuliVm *engine = search->engine;
    Vm *vm = engine->vm;
    double seconds = (double)clock() / CLOCKS_PER_SEC;
    uint64_t solver_calls = solver_z3_calls(vm->solver);
    bool is_cheap =
        solver_calls == search->shedding.solver_calls && seconds - search->shedding.seconds < MOST_SECONDS_PER_LAG;
    /* Iterative deepening is depth-first for as long as its bound stays. */
    bool is_depth_first = search->strategy == &depth_first || search->strategy == &iterative_deepening;
    uint64_t bound = is_depth_first ? ((const Frontier *)search->frontier)->bound : 0;
    bool sheds = is_cheap && is_depth_first && bound == search->shedding.bound && !engine->machine.errand &&
                 engine->run->kept_nodes > KEPT_BEFORE_SHEDDING;
    /* What was unrepeatable happened after every subtree that is not in use had finished. */
    if (sheds) shed_up_to(search, vm->is_unrepeatable || search->next_id < LAG ? UINT64_MAX : search->next_id - LAG);
    if (!sheds || vm->is_unrepeatable) tree_skip_shedding(search);
    vm->is_unrepeatable = false;
    search->shedding.due = search->next_id + LAG;
    search->shedding.solver_calls = solver_calls;
    search->shedding.bound = bound;
    search->shedding.seconds = seconds;
}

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
                           .epoch = search->epoch,
                           .reader = stump->reader};
    understudy->frontier = frontier_create(understudy);
    Choice *choice = stump->node->choice = choice_new(understudy, stump->node, stump->branch.count);
    choice->state = stump->state;
    choice->reader = stump->reader;
    choice->branch = stump->branch;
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
    uint64_t end = stump->first_id + stump_size(stump);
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
    return goes_well &&
           summarise(understudy->choices.items, understudy->choices.count).fingerprint == stump->summary->fingerprint;
}

static void replace_stump(Search *search, const Search *understudy) {
    size_t count = understudy->choices.count, old_count = search->choices.count;
    size_t position = search_choice_position(search, understudy->choices.items[0]->first_id);
    for (size_t i = 1; i < count; i++) GC_PUSH(&search->choices, NULL);
    Choice **choices = search->choices.items;
    for (size_t i = old_count - 1; i > position; i--) choices[i + count - 1] = choices[i];
    for (size_t i = 0; i < count; i++) choices[position + i] = understudy->choices.items[i];
}

/* The observer does not count: it may run errands. */
static bool is_in_callback(const Run *run) {
    return run->is_ticking || (run->is_running && !run->is_observing);
}

void tree_regrow(Node *node) {
    Choice *stump = node->choice;
    Search *search = stump->summary->search;
    MuliVm *engine = search->engine;
    if (is_in_callback(engine->run)) {
        engine->run->has_withheld = true;
        return;
    }
    node->flags &= (uint8_t)~NODE_SHED;
    Search *understudy = understudy_new(search, stump);
    if (heap_has_room(engine->options.max_memory, ROOM_TO_REGROW) && evaluate_again(understudy, stump)) {
        replace_stump(search, understudy);
        node->choice->summary = stump->summary;
        return;
    }
    node->choice = stump;
    node->flags |= NODE_PRUNED;
    engine->run->kept_nodes -= stump_size(stump);
    search_tell_node(search, node);
}

bool muli_has_withheld_nodes(MuliVm *engine) {
    bool has_withheld = engine->run->has_withheld;
    engine->run->has_withheld = false;
    return has_withheld;
}
