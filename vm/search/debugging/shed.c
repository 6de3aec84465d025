#include "vm/search/debugging/shed.h"

#include <time.h>

#include "vm/search/strategies/frontier.h"
#include "vm/search/totals.h"
#include "vm/solver/table.h"

enum {
    KEPT_BEFORE_SHEDDING = 10000,
    /* A subtree is considered once it began this many nodes ago, so none has more than twice as many. */
    LAG = 1024,
    FEWEST_CHOICES = 3,
};

/* Of the processor. */
static const double MOST_SECONDS_PER_LAG = 0.02;

Summary subtree_summarise(Choice *const *choices, size_t count) {
    uint64_t kinds[MULI_FAIL + 1] = {0}, hash = 0;
    uint32_t depth = 0;
    for (size_t i = 0; i < count; i++) {
        const Choice *choice = choices[i];
        if (choice->child_depth > depth) depth = choice->child_depth;
        for (const Node *child = choice->children; child < choice->children + choice->branch.count; child++) {
            const char *text = child->kind == MULI_VALUE || child->kind == MULI_EXCEPTION ? child->leaf->text : NULL;
            kinds[child->kind]++;
            hash = hash_mix(hash, (uint64_t)child->index << 16 | child->reason << 8 | child->kind);
            if (text) hash = hash_mix(hash, hash_bytes(text, strlen(text)));
        }
    }
    MuliTotals totals = {count, kinds[MULI_VALUE], kinds[MULI_EXCEPTION], kinds[MULI_FAIL], .max_depth = depth};
    return (Summary){totals, FOR_EVER, .fingerprint = hash};
}

static Choice *shed(Search *search, Choice *const *choices, size_t count) {
    Summary summary = subtree_summarise(choices, count);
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
    size_t count = search->choices.count, next = search_choice_position(search, search->shedding->from);
    next += choices[next]->first_id < search->shedding->from;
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
    bool sheds = is_cheap && is_depth_first && bound == search->shedding->bound && !engine->machine.errand &&
                 engine->kept_nodes > KEPT_BEFORE_SHEDDING;
    /* What was unrepeatable happened after every subtree that is not in use had finished. */
    if (sheds) shed_up_to(search, vm->is_unrepeatable || search->next_id < LAG ? UINT64_MAX : search->next_id - LAG);
    if (!sheds || vm->is_unrepeatable) search_note_disorder(search);
    vm->is_unrepeatable = false;
    search->shedding->due = search->next_id + LAG;
    search->shedding->solver_calls = solver_calls;
    search->shedding->bound = bound;
    search->shedding->seconds = seconds;
}
