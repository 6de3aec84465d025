#include "vm/search/totals.h"

#include "vm/search/search.h"

/* A subtree's totals are remembered if counting them took this many steps. */
enum { WORTH_REMEMBERING = 64 };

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

void muli_totals_add(MuliTotals *sum, const MuliTotals *more) {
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
    const Summary *cached = node->choice->summary;
    if (!cached || cached->version < version_of(search)) return false;
    *totals = cached->totals;
    return true;
}

static void remember(Choice *choice, Summary summary) {
    if (!choice->summary) choice->summary = GC_malloc_atomic(sizeof summary);
    *choice->summary = summary;
}

Choice *stump_new(const Choice *choice, Summary summary) {
    Choice *stump = gc_allocate(sizeof *stump);
    *stump = *choice;
    stump->summary = NULL;
    remember(stump, summary);
    return stump;
}

MuliTotals muli_node_totals(const Search *search, Node *node) {
    Level done = {.node = node};
    if (known_totals(search, node, &done.totals)) return done.totals;
    VECTOR(Level) levels = {0};
    VECTOR_PUSH(&levels, done);
    while (levels.count) {
        Level *level = &VECTOR_LAST(&levels);
        done = (Level){.node = node_present_child(level->node, level->next++)};
        if (!done.node) {
            done = VECTOR_POP(&levels);
            if (done.steps >= WORTH_REMEMBERING) {
                remember(done.node->choice,
                         (Summary){done.totals, done.totals.unevaluated ? version_of(search) : FOR_EVER});
                done.steps = 0;
            }
        } else if (!known_totals(search, done.node, &done.totals)) {
            VECTOR_PUSH(&levels, done);
            continue;
        }
        if (!levels.count) break;
        muli_totals_add(&VECTOR_LAST(&levels).totals, &done.totals);
        VECTOR_LAST(&levels).steps += done.steps + 1;
    }
    VECTOR_FREE(&levels);
    return done.totals;
}

void tree_note_finished(Node *node) {
    for (Choice *origin; node && --(origin = node_origin(node))->unfinished == 0;) node = origin->node;
}
