/* The engine runs a program: it calls the interpreter, takes the choices that instructions offer, and carries solutions
 * to the code that asked for them. This header is also all that a debugger needs to steer it. */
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

/* Where execution is. A debugger's errands are further machines on top of the program's own. */
typedef struct Machine Machine;
struct Machine {
    Search *search; /* the innermost one, or NULL */
    Reader *reader; /* of `search` */
    Node *node;     /* of `search`: the one that is being evaluated or visited, or was last */
    uint64_t turn;
    uint8_t phase;
    uint8_t outcome; /* of the node, while it is being concluded */
    Errand errand;
    Node *errand_node;
    Node *refreshed;    /* a tentative node that is being evaluated again, with no output and no events */
    Condition *checked; /* the last condition of this node that was found consistent */
    Context context;    /* while it is below another */
    Machine *below;
};

struct MuliVm {
    Vm *vm;
    Machine machine;
    MuliOptions options;
    /* A debugger's. It may use a sandbox, engine_visit() and engine_enter(); true makes muli_run() give MULI_STOPPED.
     * It sees the events of errands too. */
    bool (*observer)(void *context, Event event);
    bool observes_nodes;       /* otherwise EVENT_NODE_ENTERED and EVENT_NODE_ENDED may be left out */
    void *observer_context;    /* may be on the collected heap */
    VECTOR(Search *) searches; /* with keep_tree all, by id; otherwise some that are open */
    struct Launch *launch;
    struct Run *run;
};

/* Shows the state at a node's choice, return, throw or failure; for a node that is unevaluated or was inconsistent,
 * its parent's with its own constraint added. The stack then ends at the region, and Machine.reader has the rest.
 * Works at any stop, for any search. The next muli_run() first goes back to where execution was. */
void engine_visit(MuliVm *engine, Search *search, Node *node);

/* Goes back from a visit at once. Does nothing otherwise. */
void engine_end_visit(MuliVm *engine);

/* Makes muli_run() evaluate this node next, as ERRAND_AHEAD or ERRAND_NOW, or as ERRAND_REPLAY if it is evaluated
 * already. Events come as usual, up to its EVENT_NODE_ENDED; execution then goes back to where it was, unless another
 * node is entered first. Works at any stop, for any search, also after the program has ended. False if the node is
 * NODE_RUNNING, unless it is to be replayed. */
bool engine_enter(MuliVm *engine, Search *search, Node *node, Errand errand);

/* Gives up every errand. A node whose evaluation is cut short stays unevaluated. */
void engine_drop_errands(MuliVm *engine);

/* Goes back at once from a visit and from errands that are done, and if asked gives up replays too. */
void engine_return(MuliVm *engine, bool from_replays);

/* The machine that is in the middle of evaluating a node. NULL if none is, or it will never go on. */
Machine *engine_machine_of(MuliVm *engine, const Node *node);

/* Gives up the errands above that machine. False if there is none. */
bool engine_return_to(MuliVm *engine, const Node *node);

/* A new state of the search's strategy that holds the unevaluated nodes at and below `top`, which the search keeps.
 * NULL if there are none. */
void *frontier_of_subtree(Search *search, Node *top);

/* Between a call that begins an inquiry and one that ends it, the solver and sandboxes call the listener's `tick` and
 * heed muli_pause(), as they do in a run. Returns whether a pause was asked for, and forgets that. */
bool engine_inquire(MuliVm *engine, bool begins);

/* Whether the program has ended, so that only errands can run. */
bool engine_is_over(const MuliVm *engine);

/* Whether Machine.node has been entered and has not ended. */
bool engine_is_mid_node(const MuliVm *engine);

/* See muli_search_location(). */
Site search_site(const Search *search);

/* How the descriptor of the region's result begins: 'I', 'L', 'V'. */
char search_result_letter(const Search *search);
