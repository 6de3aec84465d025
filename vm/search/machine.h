/* Where execution is, and the VM of the public API that holds it. Each module keeps its own state behind a pointer. */
#pragma once

#include <muli/vm.h>

#include "vm/search/tree.h"

typedef enum Event {
    EVENT_HOOK,         /* the top frame is at a hook that is armed, or Vm.stops_at_every_hook is set */
    EVENT_THROWING,     /* Vm.exception is about to unwind the stack */
    EVENT_UNCAUGHT,     /* the same, in place of that, where it will end the program */
    EVENT_SEARCH_BEGAN, /* a new search is active, and its root is unevaluated */
    EVENT_NODE_ENTERED, /* Machine.node is consistent, and the top frame is about to take that alternative */
    EVENT_NODE_ENDED,   /* Machine.node has its kind. engine_visit() shows its state */
    EVENT_SEARCH_LEFT,  /* the reader is the top of the stack again, and has its solutions */
    EVENT_FINISHED,     /* the program is done and its searches have ended; the next step gives MULI_FINISHED */
} Event;

typedef enum Errand {
    ERRAND_NONE,   /* the program itself */
    ERRAND_VISIT,  /* shows a node's state, and runs nothing */
    ERRAND_AHEAD,  /* evaluates one node out of turn. The program still gets its solution in the usual order */
    ERRAND_NOW,    /* the same, but its solution is reported at once and is the next that the program gets */
    ERRAND_REPLAY, /* runs an evaluated node again, with no output and no change to any tree */
    ERRAND_REGROW, /* evaluates the nodes of a shed subtree again, all in one call and with no events */
} Errand;

typedef enum Phase {
    PHASE_RUN,      /* the interpreter goes on */
    PHASE_SELECT,   /* the search needs its next node */
    PHASE_IMPOSE,   /* Machine.node's constraint is to be checked */
    PHASE_CONCLUDE, /* Machine.outcome is to become the node's kind */
    PHASE_IDLE,     /* an errand is done, or given up */
} Phase;

/* A debugger's errands are further machines on top of the program's own. */
typedef struct Machine Machine;
struct Machine {
    Search *search; /* the innermost one, or NULL */
    Reader *reader; /* of `search` */
    Node *node;     /* of `search`: the one that is being evaluated or visited, or was last */
    uint64_t turn;
    uint8_t phase;
    uint8_t outcome;    /* of the node, while it is being concluded */
    Condition *checked; /* the last condition of this node that was found consistent */
    /* The rest belongs to debugging/. */
    Errand errand;
    Node *errand_node;
    Node *refreshed; /* a tentative node that is being evaluated again, with no output and no events */
    Context context; /* while it is below another */
    Machine *below;
};

struct MuliVm {
    Vm *vm;
    Machine machine;
    uint64_t turns;               /* how many evaluations have begun */
    struct Extension *extensions; /* see extension.h */
    MuliOptions options;
    /* A debugger's. It may use a sandbox, engine_visit() and engine_enter(); true makes muli_run() give MULI_STOPPED.
     * It sees the events of errands too. */
    bool (*observer)(void *context, Event event);
    bool observes_nodes;       /* otherwise EVENT_NODE_ENTERED and EVENT_NODE_ENDED may be left out */
    void *observer_context;    /* may be on the collected heap */
    VECTOR(Search *) searches; /* with keep_tree all, by id; otherwise some that are open */
    uint32_t search_count;
    uint64_t kept_nodes; /* in all trees together */
    /* Makes the search of a region that is launched alone. NULL until the program is started. */
    Search *(*launch_search)(MuliVm *engine, Reader *reader);
    struct Clock *clock;
    struct Run *run;
    struct Losses *losses;
    struct Program *program;
    struct Naming *naming; /* belongs to vm/explain */
};

static inline MuliVm *engine_of(const Vm *vm) {
    return vm->host.context;
}

/* Makes the machine impose the node's constraint next. */
static inline void machine_turn_to(MuliVm *engine, Node *node) {
    engine->machine.node = node;
    engine->machine.turn = ++engine->turns;
    engine->machine.phase = PHASE_IMPOSE;
}

static inline bool machine_is_replaying(const Machine *machine) {
    return machine->errand == ERRAND_REPLAY && machine->node == machine->errand_node;
}

/* Whether Machine.node has been entered and has not ended. */
static inline bool engine_is_mid_node(const MuliVm *engine) {
    const Machine *machine = &engine->machine;
    return machine->search && (machine->phase == PHASE_RUN || machine->phase == PHASE_CONCLUDE);
}
