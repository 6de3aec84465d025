/* The extension that counts each evaluated node for a row.
 *
 * It keeps the way from the outermost root to the present node, and moves it over the common ancestor as the heap's
 * trail is moved. A row is credited with the nodes that are counted while its first choice on that way stays there. */
#include "vm/merge/origin.h"
#include "vm/profile/rows.h"
#include "vm/runtime/operations.h"
#include "vm/search/extension.h"
#include "vm/search/search.h"

typedef struct Level {
    const Choice *choice;
    Row *row;      /* or NULL */
    bool is_first; /* no level above has that row */
} Level;

typedef struct Profile {
    Extension extension;
    Rows rows;
    VECTOR(Level) way;
    VECTOR(const Choice *) missing; /* for a moment, those that the way is to gain */
    uint64_t nodes;
    SolverTime time; /* since the latest node */
} Profile;

/* The choice above; at the top of an inner search, that above the node which reads it. */
static const Choice *choice_above(const Choice *choice) {
    if (choice->node) return node_origin(choice->node);
    return choice->reader->search ? node_origin(choice->reader->node) : NULL;
}

static inline size_t position_on_way(const Choice *choice) {
    size_t position = choice->child_depth;
    while (UNLIKELY(choice->reader->search)) {
        choice = node_origin(choice->reader->node);
        position += choice->child_depth + 1;
    }
    return position;
}

/* A region that is library code has the line that reads its solutions. */
static inline Row *row_of_choice(Profile *profile, const Choice *choice) {
    if (UNLIKELY(!choice->node)) return NULL;
    Row *row = rows_of_frames(&profile->rows, choice->state.frames);
    return LIKELY(row) ? row : rows_of_frames(&profile->rows, choice->reader->context.state.frames);
}

static inline void descend(Profile *profile, const Choice *choice, Row *row) {
    bool is_first = row && !row->is_above;
    if (is_first) {
        row->is_above = true;
        row->nodes_then = profile->nodes;
    }
    GC_PUSH(&profile->way, (Level){choice, row, is_first});
}

static inline void ascend_to(Profile *profile, size_t count) {
    while (profile->way.count > count) {
        Level *level = &profile->way.items[--profile->way.count];
        level->choice = NULL;
        if (!level->is_first) continue;
        level->row->is_above = false;
        level->row->counts.below += profile->nodes - level->row->nodes_then;
    }
}

static inline bool ascend_if_on_way(Profile *profile, const Choice *choice) {
    size_t position = position_on_way(choice);
    if (position >= profile->way.count || profile->way.items[position].choice != choice) return false;
    ascend_to(profile, position + 1);
    return true;
}

__attribute__((noinline)) static void jump_to(Profile *profile, const Choice *choice) {
    for (; choice && !ascend_if_on_way(profile, choice); choice = choice_above(choice))
        GC_PUSH(&profile->missing, choice);
    if (!choice) ascend_to(profile, 0);
    while (profile->missing.count) {
        choice = VECTOR_POP(&profile->missing);
        profile->missing.items[profile->missing.count] = NULL;
        descend(profile, choice, row_of_choice(profile, choice));
    }
}

/* Where nobody watches, a branch that only fails is neither checked nor run. This does the first, and finds its call.
 */
static Row *failure_of_doomed(Profile *profile, const Vm *vm, const Node *node) {
    if (solver_check(vm->solver, node_condition(node)) == VERDICT_INCONSISTENT) return NULL;
    const Frozen *top = node_origin(node)->state.frames;
    Instruction *call = node->index ? top->ip + 1 : instruction_at(top->ip, top->ip->jump);
    return rows_of_frames(&profile->rows, &(Frozen){.caller = top->caller, .ip = call, .method = top->method});
}

/* Returns the row of where the node ended. `above` is that of its origin. */
static Row *count_failure(Profile *profile, const Search *search, const Node *node, Row *above) {
    const MuliVm *engine = search->engine;
    bool has_run = engine->machine.phase != PHASE_IMPOSE;
    Row *row = has_run ? rows_of_stack(&profile->rows, &engine->vm->stack) : NULL;
    if (node->reason == MULI_FAIL_EXPLICIT) {
        if (!has_run) row = failure_of_doomed(profile, engine->vm, node);
        if (row) row->counts.failures++;
        if (row || has_run) return row;
    } else if (node->reason != MULI_FAIL_INCONSISTENT && node->reason != MULI_FAIL_BOUND) {
        return row;
    }
    if (!row) row = above;
    if (row) row->counts.impossible++;
    return row;
}

/* A model that makes no choice is checked when its region returns. That counts for the line that imposed last. */
static Row *row_of_last_imposed(Profile *profile, const MuliVm *engine) {
    const Imposition *imposition = engine->vm->condition ? condition_imposition(engine->vm->condition) : NULL;
    return imposition ? rows_of_frames(&profile->rows, imposition->frames) : NULL;
}

/* Checking a constraint is the doing of the line that offered it, and other questions that of where the node ended. */
static void share_time(Profile *profile, Row *above, Row *end) {
    enum { MILLISECONDS = 1000 };
    Row *checker = above ? above : end, *asker = end ? end : above;
    if (checker) checker->counts.solver_milliseconds += MILLISECONDS * profile->time.checking;
    if (asker) asker->counts.solver_milliseconds += MILLISECONDS * profile->time.other;
    profile->time = (SolverTime){0};
}

static bool count_node(Extension *self, MuliVm *engine) {
    Profile *profile = (Profile *)self;
    const Search *search = engine->machine.search;
    const Node *node = engine->machine.node;
    /* A debugger evaluates some nodes a second time. */
    if (UNLIKELY(search->is_silent || engine->machine.errand == ERRAND_REGROW || engine->machine.refreshed))
        return false;
    if (UNLIKELY(!ascend_if_on_way(profile, node_origin(node)))) jump_to(profile, node_origin(node));
    profile->nodes++;
    Row *above = VECTOR_LAST(&profile->way).row, *end = NULL;
    if (UNLIKELY(!above) && node->kind != MULI_CHOICE) above = row_of_last_imposed(profile, engine);
    if (node->kind == MULI_CHOICE) {
        end = row_of_choice(profile, node->choice);
        if (end) end->counts.choices++;
        descend(profile, node->choice, end);
    } else if (node->kind == MULI_FAIL) {
        end = count_failure(profile, search, node, above);
    }
    if (UNLIKELY(profile->time.checking > 0 || profile->time.other > 0)) share_time(profile, above, end);
    return false;
}

static const ExtensionPoints points = {.node_evaluated = count_node};

void muli_profile_start(MuliVm *engine) {
    if (extension_find(engine, &points)) return;
    Profile *profile = extension_add(engine, &points, sizeof *profile);
    solver_measure(engine->vm->solver, &profile->time);
}

static int compare(uint64_t one, uint64_t other) {
    return (one > other) - (one < other);
}

static int by_weight(const void *left, const void *right) {
    const MuliProfileRow *one = left, *other = right;
    int order = compare(other->below, one->below);
    if (!order) order = compare(other->failures + other->impossible, one->failures + one->impossible);
    if (!order) order = strcmp(one->location.class_name, other->location.class_name);
    if (!order) order = compare(one->location.line, other->location.line);
    return order ? order : compare(one->caller.line, other->caller.line);
}

MuliProfileRow *muli_profile_rows(const MuliVm *engine, size_t *count) {
    const Profile *profile = extension_find(engine, &points);
    MuliProfileRow *rows = memory_allocate((profile ? profile->rows.all.count : 0) * sizeof *rows);
    *count = 0;
    if (!profile) return rows;
    VECTOR_EACH (row, &profile->rows.all) {
        MuliProfileRow counts = (*row)->counts;
        if ((*row)->is_above) counts.below += profile->nodes - (*row)->nodes_then;
        if (counts.choices || counts.failures || counts.impossible || counts.solver_milliseconds > 0)
            rows[(*count)++] = counts;
    }
    qsort(rows, *count, sizeof *rows, by_weight);
    return rows;
}
