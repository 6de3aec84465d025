#include "vm/search/debugging/debugging.h"

#include "vm/search/algorithm.h"
#include "vm/search/debugging/errand.h"
#include "vm/search/debugging/prune.h"
#include "vm/search/debugging/refresh.h"
#include "vm/search/debugging/shed.h"
#include "vm/search/run.h"
#include "vm/search/solution/solution.h"

/* Each round of pruning walks whole trees, so there must be room to grow before the next. */
static uint64_t with_room(uint64_t nodes) {
    return nodes + nodes / 4;
}

static bool bound_trees(Extension *self, MuliVm *engine) {
    Debugging *debugging = (Debugging *)self;
    Search *search = engine->machine.search;
    if (debugging->sheds && !search->is_silent && !search->objective && shedding_is_due(search)) tree_shed(search);
    if (UNLIKELY(engine->kept_nodes > debugging->next_prune) && !engine->machine.errand) {
        trees_prune(engine);
        debugging->next_prune = with_room(engine->kept_nodes);
    }
    return false;
}

static void catch_up(Search *search, Node *node) {
    MuliSolution *waiting = NULL;
    node->flags &= (uint8_t)~NODE_AHEAD;
    if (node->kind == MULI_VALUE || node->kind == MULI_EXCEPTION) {
        waiting = node->leaf->debug->waiting;
        node->leaf->debug->waiting = NULL;
    }
    node_take_turn(search, node, waiting);
}

static bool resume(Extension *self, MuliVm *engine, Node *node) {
    (void)self;
    if (!refresh_begin(engine, node)) catch_up(engine->machine.search, node);
    return true;
}

static void end_replay(MuliVm *engine) {
    engine->vm->exception = NULL;
    trail_discard(&engine->vm->trail);
    engine->machine.phase = PHASE_IDLE;
    engine_notify(engine, EVENT_NODE_ENDED);
}

/* A node that is evaluated for the second time keeps what it has. */
static bool take_repeated_outcome(Extension *self, MuliVm *engine, bool is_choice) {
    (void)self;
    Machine *machine = &engine->machine;
    if (machine_is_replaying(machine))
        end_replay(engine);
    else if (machine->refreshed == machine->node && refresh_conclude(engine, is_choice))
        catch_up(machine->search, machine->node);
    else
        return false;
    return true;
}

/* A node that an errand has evaluated waits until the strategy comes to it. */
static bool hold_back(Extension *self, Search *search, Node *node, MuliSolution *solution) {
    (void)self;
    Machine *machine = &search->engine->machine;
    if (LIKELY(node != machine->errand_node)) return false;
    machine->phase = PHASE_IDLE;
    node->flags |= machine->errand == ERRAND_AHEAD ? NODE_AHEAD | NODE_TENTATIVE : NODE_AHEAD;
    if (solution && machine->errand == ERRAND_NOW) {
        if (solution_report(search, solution)) GC_PUSH(&search->early, solution);
    } else if (solution) {
        node->leaf->debug->waiting = solution;
    }
    return true;
}

static bool end_refresh(Extension *self, MuliVm *engine) {
    (void)self;
    if (UNLIKELY(engine->machine.refreshed) && engine->machine.refreshed == engine->machine.node) refresh_end(engine);
    return false;
}

static bool end_errand(Extension *self, MuliVm *engine) {
    (void)self;
    errand_end(engine);
    return true;
}

static const ExtensionPoints points = {.between_nodes = bound_trees,
                                       .resumes = resume,
                                       .takes_outcome = take_repeated_outcome,
                                       .takes_node = hold_back,
                                       .node_ended = end_refresh,
                                       .rests = end_errand};

void debugging_install(MuliVm *engine) {
    const MuliOptions *options = &engine->options;
    Debugging *debugging = extension_add(engine, &points, sizeof *debugging);
    debugging->sheds = options->debug && options->max_nodes;
    debugging->next_prune = options->max_nodes ? with_room(options->max_nodes) : UINT64_MAX;
}

Debugging *debugging_of(const MuliVm *engine) {
    return extension_find(engine, &points);
}
