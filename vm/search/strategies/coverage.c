/* The search is a series of dives, each from some open node down to a solution. As with KLEE's interleaved searchers,
 * the starts come from several sources in turn, so that no loop holds the search and none of them need be right:
 *
 *   - the alternative of an instruction that was tried least often, much preferring those that lead to an uncovered
 *     edge;
 *   - nodes whose path has a set of edges that no path had at that alternative before;
 *   - the oldest open node, so that every node is reached in the end.
 *
 * An input that is made in a way whose paths keep Z3 busy, such as by a factory that computes with doubles, is shunned.
 *
 * Every other dive takes the least tried alternatives. The rest keep to one alternative of each instruction for a
 * while, which gets through the many like rounds of a loop that a long input needs. */
#include "vm/search/strategies/coverage.h"

#include "vm/classfile/opcodes.h"
#include "vm/coverage/reach.h"
#include "vm/runtime/pointer_map.h"
#include "vm/search/extension.h"
#include "vm/solver/table.h"

enum { LONGEST_DIVE = 600, MOST_FRAMES_ASKED = 32, MOST_STATES = 1 << 20, MOST_WAYS_TOLD_APART = 64 };

/* How many tries of a way that leads straight to an uncovered edge weigh as much as one of a way of each kind. */
enum { PROMISE_DIRECT = 1, PROMISE_LATER = 4, PROMISE_NONE = 256 };

/* A node that asks Z3 costs as much as so many others, and one that it leaves undecided many times more. */
enum { NODES_PER_SOLVER_CALL = 6, SOLVER_CALLS_PER_UNDECIDED = 20, SHUNNED_WEIGHT = 64, MOST_MAKINGS_ASKED = 4 };

/* A choice of how to make an input, on the way to a node. */
typedef struct Making {
    struct Way *way;
    const struct Making *earlier;
} Making;

typedef struct Open {
    Node *node; /* NULL once it is handed out */
    struct Way *way;
    const Trace *trace;
    const Making *making;
} Open;

typedef struct Queue {
    VECTOR(Open *) open;
    size_t head;
} Queue;

/* One alternative of one instruction, as reached from one place in the program. */
typedef struct Way {
    uint64_t key, tries;
    Queue queue, shunned;
    uint64_t nodes_below, trouble_below; /* of a way to make an input */
    const Open *judged;                  /* the node for which `promise` holds, while coverage is at `version` */
    uint64_t promise, version;
} Way;

typedef struct Explorer {
    Vm *vm;
    PointerMap ways_by_key, states;
    VECTOR(Way *) ways;
    Queue all, novel;
    Open *siblings; /* those that the dive goes on with */
    uint32_t sibling_count, dive_length, steps_per_whim;
    const Node *latest;
    const Making *making;  /* of the latest */
    uint64_t solver_calls; /* before it */
    uint64_t dives, random, whim;
} Explorer;

static uint64_t next_random(Explorer *explorer) {
    return explorer->random = hash_mix(explorer->random + 1, explorer->dives << 32);
}

static Open *oldest(Queue *queue) {
    while (queue->head < queue->open.count && !queue->open.items[queue->head]->node)
        queue->open.items[queue->head++] = NULL;
    if (queue->head < queue->open.count) return queue->open.items[queue->head];
    queue->head = queue->open.count = 0;
    return NULL;
}

/* By names and positions, and not by addresses, so that every run takes the same course. */
static uint64_t key_of_frame(const Frozen *frame) {
    const char *name = frame->method->name;
    return hash_mix(hash_mix(hash_bytes(name, strlen(name)), frame->method->code ? frame->method->code->length : 0),
                    frame->ip->pc);
}

/* Of the choosing instruction and the two nearest frames of the program. */
static uint64_t key_of_place(const Frozen *frames) {
    uint64_t key = frames ? key_of_frame(frames) : 0;
    for (int own = 0, seen = 0; frames && own < 2 && seen < MOST_FRAMES_ASKED; frames = frames->caller, seen++) {
        if (frames->method->owner->origin != ORIGIN_PROGRAM) continue;
        key = hash_mix(key, key_of_frame(frames));
        own++;
    }
    return key;
}

static Way *way_for(Explorer *explorer, uint64_t key) {
    PointerEntry *entry = pointer_map_entry_of_code(&explorer->ways_by_key, key);
    if (entry->pointer) return entry->pointer;
    Way *way = entry->pointer = gc_allocate(sizeof *way);
    way->key = key;
    GC_PUSH(&explorer->ways, way);
    return way;
}

/* Null or not is no way to make something. */
static bool is_making(const Node *node) {
    if (node_origin(node)->branch.kind != BRANCH_CASES) return false;
    char *text = muli_node_constraint(node);
    bool makes = strstr(text, " = ");
    free(text);
    return makes;
}

static const Making *making_of(const Open *open, const Making *earlier) {
    if (!is_making(open->node)) return earlier;
    Making *making = gc_allocate(sizeof *making);
    *making = (Making){open->way, earlier};
    return making;
}

static bool has_hard_parameter(const Node *node) {
    char *text = muli_node_constraint(node);
    const char *list = strrchr(text, '(');
    bool has = list && (strstr(list, "double") || strstr(list, "float") || strstr(list, "String"));
    free(text);
    return has;
}

/* To find out costs a question that runs out of time, so makers that take text or floating-point numbers begin as
 * shunned where there is another. */
static void prejudge(const Open *siblings, uint32_t count) {
    bool has_easy = false;
    for (uint32_t i = 0; i < count; i++)
        has_easy |= is_making(siblings[i].node) && !has_hard_parameter(siblings[i].node);
    for (uint32_t i = 0; has_easy && i < count; i++) {
        Way *way = siblings[i].way;
        if (!way->trouble_below && has_hard_parameter(siblings[i].node))
            way->trouble_below = (uint64_t)4 * SOLVER_CALLS_PER_UNDECIDED;
    }
}

static bool is_shunned(const Open *open) {
    const Making *making = open->making;
    for (int i = 0; making && i < MOST_MAKINGS_ASKED; making = making->earlier, i++) {
        if (making->way->trouble_below * NODES_PER_SOLVER_CALL > making->way->nodes_below + SHUNNED_WEIGHT) return true;
    }
    return false;
}

static void account_for_latest(Explorer *explorer) {
    const Node *latest = explorer->latest;
    uint64_t calls = solver_z3_calls(explorer->vm->solver), trouble = calls - explorer->solver_calls;
    explorer->solver_calls = calls;
    if (!latest || !explorer->making) return;
    if (latest->kind == MULI_FAIL && latest->reason == MULI_FAIL_UNDECIDED) trouble += SOLVER_CALLS_PER_UNDECIDED;
    explorer->making->way->nodes_below++;
    explorer->making->way->trouble_below += trouble;
}

static void add(void *state, Node *first, uint32_t count) {
    Explorer *explorer = state;
    const Trace *trace = coverage_trace(explorer->vm->coverage);
    uint64_t place = key_of_place(node_origin(first)->state.frames);
    explorer->siblings = gc_allocate(count * sizeof(Open));
    explorer->sibling_count = count;
    for (uint32_t i = 0; i < count; i++) {
        /* Counted from the end, where the one alternative of a wide choice is that differs from the others. */
        uint32_t rank = node_origin(first)->branch.count - first[i].index;
        Open *open = &explorer->siblings[i];
        *open = (Open){first + i, way_for(explorer, hash_mix(place, rank < MOST_WAYS_TOLD_APART ? rank : 0)), trace};
        open->making = making_of(open, explorer->making);
        GC_PUSH(&open->way->queue.open, open);
        GC_PUSH(&explorer->all.open, open);
        if (explorer->states.count >= MOST_STATES) continue;
        PointerEntry *seen =
            pointer_map_entry_of_code(&explorer->states, hash_mix(open->way->key, trace ? trace->digest : 0));
        if (!seen->pointer) GC_PUSH(&explorer->novel.open, open);
        seen->pointer = explorer;
    }
    prejudge(explorer->siblings, count);
}

/* Where an alternative of a branch in the program's own code goes on. False for any other choice. */
static bool target_of(const Node *node, uint32_t *target) {
    const Choice *origin = node_origin(node);
    const Frozen *top = origin->state.frames;
    Decoded bytecode;
    if (origin->branch.kind != BRANCH_IF || !top->method->flow || top->method->native ||
        !instruction_decode(top->method->code, top->ip->pc, &bytecode) || !opcode_is_conditional(bytecode.opcode))
        return false;
    *target = node->index ? bytecode.pc + bytecode.length : (uint32_t)bytecode.target;
    return true;
}

static uint64_t judge(Vm *vm, const Open *open) {
    for (const Trace *trace = open->trace; trace; trace = trace->earlier) {
        if (!trace->edge->is_covered) return PROMISE_DIRECT;
    }
    const Frozen *frame = node_origin(open->node)->state.frames;
    uint32_t target;
    if (frame && target_of(open->node, &target)) {
        const Edge *edge = flow_edge(frame->method->flow, frame->ip->pc, target);
        if (edge && !edge->is_covered) return PROMISE_DIRECT;
        if (reach_from(vm, frame->method->flow, target)) return PROMISE_LATER;
        frame = frame->caller;
    }
    bool has_flow = false;
    for (int seen = 0; frame && seen < MOST_FRAMES_ASKED; frame = frame->caller, seen++) {
        Flow *flow = frame->method->native ? NULL : frame->method->flow;
        if (flow && reach_from(vm, flow, frame->ip->pc)) return PROMISE_LATER;
        has_flow |= flow != NULL;
    }
    /* Inputs may be made before the program's first frame. */
    return has_flow || target_of(open->node, &target) ? PROMISE_NONE : PROMISE_LATER;
}

static uint64_t promise_of(const Explorer *explorer, const Open *open) {
    const Coverage *coverage = explorer->vm->coverage;
    Way *way = open->way;
    if (!muli_node_parent(open->node)) return PROMISE_LATER;
    if (way->judged != open || way->version != coverage->version) way->promise = judge(explorer->vm, open);
    way->judged = open;
    way->version = coverage->version;
    return way->promise;
}

static uint64_t weight_of(const Explorer *explorer, const Open *open) {
    return (open->way->tries + 1) * promise_of(explorer, open) * (is_shunned(open) ? SHUNNED_WEIGHT : 1);
}

static Open *first_of(Way *way) {
    Open *open;
    for (; (open = oldest(&way->queue)) && is_shunned(open); way->queue.head++) GC_PUSH(&way->shunned.open, open);
    return open ? open : oldest(&way->shunned);
}

/* Of the lightest way, the oldest node or any. */
static Open *least_tried(Explorer *explorer) {
    Open *best = NULL;
    uint64_t least = UINT64_MAX;
    VECTOR_EACH (way, &explorer->ways) {
        Open *open = first_of(*way);
        if (!open || (*way)->tries >= least || weight_of(explorer, open) >= least) continue;
        best = open;
        least = weight_of(explorer, open);
    }
    if (!best || !best->way->queue.open.count || next_random(explorer) & 1) return best;
    const Queue *queue = &best->way->queue;
    size_t index = queue->head + next_random(explorer) % (queue->open.count - queue->head);
    while (index < queue->open.count && !queue->open.items[index]->node) index++;
    return index < queue->open.count && !is_shunned(queue->open.items[index]) ? queue->open.items[index] : best;
}

static Open *promising_novelty(Explorer *explorer) {
    Open *open;
    while ((open = oldest(&explorer->novel)) && (is_shunned(open) || promise_of(explorer, open) == PROMISE_NONE))
        explorer->novel.head++;
    return open;
}

static Open *begin_dive(Explorer *explorer) {
    enum { SOURCES = 7, WHIM_LENGTHS = 7 };
    uint64_t turn = explorer->dives++ % SOURCES;
    explorer->dive_length = explorer->sibling_count = 0;
    explorer->steps_per_whim = explorer->dives & 1 ? 0 : 4U << next_random(explorer) % WHIM_LENGTHS;
    explorer->whim = next_random(explorer);
    Open *open = turn == SOURCES - 1 ? oldest(&explorer->all) : turn & 1 ? promising_novelty(explorer) : NULL;
    if (open && is_shunned(open) && next_random(explorer) % SHUNNED_WEIGHT) open = NULL;
    return open ? open : least_tried(explorer);
}

static uint64_t rank_in_dive(const Explorer *explorer, const Open *open) {
    enum { WHIM_BITS = 16 };
    if (!explorer->steps_per_whim) return weight_of(explorer, open);
    if (is_shunned(open)) return UINT32_MAX;
    return promise_of(explorer, open) << WHIM_BITS | (uint16_t)hash_mix(explorer->whim, open->way->key);
}

/* After a choice, one of its children; after a failure, one of its siblings. NULL where the dive ends. */
static Open *continue_dive(Explorer *explorer) {
    const Node *latest = explorer->latest;
    if (!latest || latest->kind == MULI_VALUE || latest->kind == MULI_EXCEPTION ||
        ++explorer->dive_length > LONGEST_DIVE)
        return NULL;
    if (explorer->steps_per_whim && explorer->dive_length % explorer->steps_per_whim == 0)
        explorer->whim = next_random(explorer);
    Open *best = NULL;
    uint64_t least = UINT64_MAX;
    for (Open *open = explorer->siblings; open < explorer->siblings + explorer->sibling_count; open++) {
        uint64_t rank = open->node ? rank_in_dive(explorer, open) : UINT64_MAX;
        if (rank < least) best = open, least = rank;
    }
    return best && is_shunned(best) && explorer->dive_length > SHUNNED_WEIGHT / 4 ? NULL : best;
}

static Node *next(void *state) {
    Explorer *explorer = state;
    account_for_latest(explorer);
    Open *open = continue_dive(explorer);
    if (!open) open = begin_dive(explorer);
    if (!open) return NULL;
    Node *node = open->node;
    open->node = NULL;
    open->way->tries++;
    oldest(&explorer->all);
    explorer->latest = node;
    explorer->making = open->making;
    return node;
}

static void *create(Search *search) {
    Explorer *explorer = gc_allocate(sizeof *explorer);
    explorer->vm = search->engine->vm;
    coverage_install(search->engine);
    return explorer;
}

const MuliStrategy coverage_first = {.name = "coverage", .create = create, .add = add, .next = next};

static bool finish_path(Extension *self, MuliVm *engine) {
    (void)self;
    MuliNodeKind kind = engine->machine.node->kind;
    if (kind == MULI_VALUE || kind == MULI_EXCEPTION) coverage_finish_path(engine->vm->coverage);
    return false;
}

void coverage_install(MuliVm *engine) {
    static const ExtensionPoints points = {.node_evaluated = finish_path};
    if (extension_find(engine, &points)) return;
    coverage_start(engine->vm);
    extension_add(engine, &points, sizeof(Extension));
}
