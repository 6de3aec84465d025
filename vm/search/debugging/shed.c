#include "vm/search/debugging/shed.h"

#include <time.h>

#include "vm/search/strategies/frontier.h"
#include "vm/search/totals.h"
#include "vm/solver/table.h"

enum {
    KEPT_BEFORE_SHEDDING = 10000,
    /* A subtree is considered once it began this many nodes ago, so past a tree's beginning none has more than twice
     * as many. */
    LAG = 1024,
    /* Up to here collections are quick, and a larger heap would cost more in page faults than it saves. */
    CHOICES_OF_A_SMALL_TREE = 8000,
    NODES_OF_A_SHORT_SEARCH = 1000000,
    FEWEST_CHOICES = 3,
};

/* Of the processor. */
static const double MOST_SECONDS_PER_LAG = 0.02;

Summary subtree_summarise(const Choice *top, Choice *const *below, size_t count) {
    uint64_t kinds[MULI_FAIL + 1] = {0}, hash = 0;
    uint32_t depth = 0;
    for (size_t i = 0; i <= count; i++) {
        const Choice *choice = i ? below[i - 1] : top;
        if (choice->child_depth > depth) depth = choice->child_depth;
        for (const Node *child = choice->children; child < choice->children + choice->branch.count; child++) {
            const char *text = child->kind == MULI_VALUE || child->kind == MULI_EXCEPTION ? child->leaf->text : NULL;
            kinds[child->kind]++;
            hash = hash_mix(hash, (uint64_t)child->index << 16 | child->reason << 8 | child->kind);
            if (text) hash = hash_mix(hash, hash_bytes(text, strlen(text)));
        }
    }
    MuliTotals totals = {count + 1, kinds[MULI_VALUE], kinds[MULI_EXCEPTION], kinds[MULI_FAIL], .max_depth = depth};
    return (Summary){totals, FOR_EVER, .fingerprint = hash};
}

static Choice *shed(Search *search, const Choice *top, Choice *const *below, size_t count) {
    Summary summary = subtree_summarise(top, below, count);
    summary.search = search;
    top->node->flags |= NODE_SHED;
    return top->node->choice = stump_new(top, summary);
}

/* Depth-first search lists its choices parents first, so a finished subtree is a run of them. This is where it ends. */
static size_t end_of_subtree(const Search *search, size_t first) {
    Choice *const *choices = search->choices.items;
    size_t next = first + 1;
    while (next < search->choices.count && node_origin(choices[next]->node)->first_id >= choices[first]->first_id)
        next++;
    return next;
}

/* Iterative deepening comes back to the children of an old choice. If their finished subtrees are listed one after the
 * other from `first` on, this is where they end; else 0. */
static size_t end_of_siblings(const Search *search, size_t first) {
    Choice *const *choices = search->choices.items;
    const Choice *origin = choices[first]->node ? node_origin(choices[first]->node) : NULL;
    if (!origin || origin->unfinished || !origin->node || origin->first_id >= search->shedding->from) return 0;
    size_t next = first;
    for (const Node *child = origin->children; child < origin->children + origin->branch.count; child++) {
        if (next == search->choices.count || choices[next]->node != child || choices[next]->reader != origin->reader)
            return 0;
        next = end_of_subtree(search, next);
    }
    return next;
}

/* One stump in place of one for each child, each of which would keep a state. Returns what stands for the later ids. */
static Choice *shed_siblings(Search *search, Choice *const *below, size_t count) {
    const Choice *top = node_origin(below[0]->node);
    Choice *stump = shed(search, top, below, count), *marker = gc_allocate(sizeof *marker);
    search->choices.items[search_choice_position(search, top->first_id)] = stump;
    marker->node = top->node;
    marker->first_id = stump->summary->later_id = below[0]->first_id;
    return marker;
}

/* The first id below the topmost finished choice above the current node, which others still point into. */
static uint64_t first_id_in_use(const Search *search) {
    uint64_t id = UINT64_MAX;
    for (const Node *node = search->current; node && !node_origin(node)->unfinished; node = muli_node_parent(node))
        id = node_origin(node)->first_id;
    return id;
}

static void shed_up_to(Search *search, uint64_t end) {
    Choice **choices = search->choices.items;
    size_t count = search->choices.count, next = search_choice_position(search, search->shedding->from);
    next += choices[next]->first_id < search->shedding->from;
    size_t kept = next;
    uint64_t in_use = first_id_in_use(search);
    while (next < count && choices[next]->first_id < end && choices[next]->first_id < in_use) {
        const Choice *top = choices[next];
        size_t first = next, siblings_end = end_of_siblings(search, first);
        next = siblings_end ? siblings_end : top->unfinished ? first + 1 : end_of_subtree(search, first);
        if (siblings_end)
            choices[kept++] = shed_siblings(search, choices + first, next - first);
        else if (next - first >= FEWEST_CHOICES)
            choices[kept++] = shed(search, top, choices + first + 1, next - first - 1);
        else
            while (first < next) choices[kept++] = choices[first++];
    }
    search->shedding->from = next < count ? choices[next]->first_id : search->next_id;
    while (next < count) choices[kept++] = choices[next++];
    search->choices.count = kept;
    while (kept < count) choices[kept++] = NULL;
}

void tree_shed(Search *search) {
    MuliVm *engine = search->engine;
    Vm *vm = engine->vm;
    if (!search->shedding) search->shedding = gc_allocate(sizeof *search->shedding);
    if (search->shedding->from < search->in_order_from) search->shedding->from = search->in_order_from;
    double seconds = (double)clock() / CLOCKS_PER_SEC;
    uint64_t solver_calls = solver_z3_calls(vm->solver);
    bool is_cheap =
        solver_calls == search->shedding->solver_calls && seconds - search->shedding->seconds < MOST_SECONDS_PER_LAG;
    /* Iterative deepening is depth-first for as long as its bound stays. */
    bool is_depth_first = search->strategy == &depth_first || search->strategy == &iterative_deepening;
    uint64_t bound = is_depth_first ? ((const Frontier *)search->frontier)->bound : 0;
    bool is_in_order = is_cheap && is_depth_first && bound == search->shedding->bound && !engine->machine.errand;
    /* What was unrepeatable happened after every subtree that is not in use had finished. */
    if (is_in_order && engine->kept_nodes > KEPT_BEFORE_SHEDDING)
        shed_up_to(search, vm->is_unrepeatable || search->next_id < LAG ? UINT64_MAX : search->next_id - LAG);
    if (!is_in_order || vm->is_unrepeatable) search_note_disorder(search);
    if (search->choices.count > CHOICES_OF_A_SMALL_TREE || engine->kept_nodes > NODES_OF_A_SHORT_SEARCH)
        heap_expect_trees();
    vm->is_unrepeatable = false;
    search->shedding->due = search->next_id + LAG;
    search->shedding->solver_calls = solver_calls;
    search->shedding->bound = bound;
    search->shedding->seconds = seconds;
}
