/* The state of one debugger, and what its parts need of each other. It lives on the collected heap.
 *
 * What is on show at a stop is simply the engine's own state: at a node's end or after a goto, that is a visit. */
#pragma once

#include <muli/inspect.h>

#include "vm/explain/path.h"
#include "vm/inspect/trigger.h"

typedef struct Breakpoint {
    uint32_t id, line, column;
    bool is_choice;
    const char *function;
    Source *source; /* NULL for a function */
    Trigger trigger;
    const char *problem; /* with the trigger */
    Places places;
    MuliBinding binding;
} Breakpoint;

typedef struct Filter {
    bool is_on, has_complained;
    Trigger trigger;
} Filter;

/* The reasons to stop that one event gives. */
typedef struct Hits {
    bool stops;
    MuliStopReason reason;
    const char *description;
    VECTOR(uint32_t) ids;
} Hits;

/* A stop that is due once, at the start of the program or of a search. */
typedef struct Start {
    bool on_entry;
    const Source *source; /* with `line`, where the search is; NULL if none is waited for */
    uint32_t line;
    const Node *root; /* of a search that may be the one, while it is evaluated */
} Start;

typedef enum Pace {
    PACE_NONE,
    PACE_OVER,
    PACE_IN,
    PACE_OUT,
    PACE_RESUME, /* the path has ended, and the step ends wherever the program's code runs next */
} Pace;

typedef struct Stepper {
    Pace pace;
    Site site;       /* where it began */
    uint64_t height; /* of that frame, with the frames of all readers */
    bool has_returned;
    Search *search; /* the user's path */
    Node *node;
    bool tries_siblings; /* `node` is only the first child that may be possible */
    const char *ending;  /* how the path ended */
} Stepper;

typedef struct Exploration {
    Search *search; /* NULL if there is none */
    const MuliStrategy *strategy;
    void *frontier;
    MuliUntil until;
    Node *top, *node;
    uint64_t evaluated, solutions;
} Exploration;

/* A frame that is on show. */
typedef struct Activation {
    MuliFrameKind kind;
    Site site;
    const Slot *slots; /* NULL where a frame is only made up, to have a place to show */
    bool is_at_branch;
    Search *search; /* of a border */
    Node *node;
    MuliHandle handle;
} Activation;

typedef enum ReferenceKind {
    REFERENCE_VALUE,
    REFERENCE_LOCALS, /* this and the next four in the order of the scopes */
    REFERENCE_STATICS,
    REFERENCE_CONSTRAINTS,
    REFERENCE_FREE_VARIABLES,
    REFERENCE_SEARCH,
    REFERENCE_CLASS,
    REFERENCE_FRAME,
    REFERENCE_TARGET,
} ReferenceKind;

/* What a handle stands for. */
typedef struct Reference {
    ReferenceKind kind;
    const Activation *frame;
    Object *object;
    Class *class;
    Node *node;
    const char *expression;
} Reference;

/* What lasts from a stop until execution resumes or moves. */
typedef struct View {
    MuliStop stop;
    Object *thrown;
    bool is_uncaught;
    bool has_frames;
    VECTOR(Activation) frames;
    Path path;
    VECTOR(Reference) references;
    VECTOR(const void *) results;
} View;

struct MuliDebugger {
    MuliVm *engine;
    Vm *vm;
    MuliDebugListener listener;
    Sources sources;
    VECTOR(Breakpoint *) breakpoints;
    Filter filters[MULI_FILTER_COUNT];
    Start start;
    Stepper stepper;
    Exploration exploration;
    bool is_stopped;
    bool is_stop_due; /* a step has ended without running, and muli_debug_run() is still to say so */
    View view;
    MuliHandle first_handle;   /* of the view */
    bool has_entered;          /* a method, whose first hook comes next */
    const Object *last_thrown; /* with the turn in which it was */
    uint64_t last_turn;
    Frozen *last_frames; /* of the main program, when it returned or threw */
    Search *last_search;
};

/* Whether the top frame is about to take an alternative of a choice. */
static inline bool decision_is_pending(Decision decision) {
    return decision.kind != BRANCH_NONE && decision.kind != BRANCH_PASS;
}

/* stop.c */
void debugger_stop(MuliDebugger *debugger, MuliStopReason reason, const char *description);
void debugger_stop_for(MuliDebugger *debugger, const Hits *hits);
void debugger_resume(MuliDebugger *debugger);
void exploration_end(MuliDebugger *debugger);
void debugger_log(MuliDebugger *debugger, Site site, const char *text);

/* Sets `*error` unless there is a stop. */
bool require_stop(const MuliDebugger *debugger, char **error);

/* describe.c. "Coins.muli:7" */
const char *site_text(Site site);
Site node_site(const Node *choice);

/* "Roster.muli:16", and for a helper "Roster.muli:16 from line 24". */
const char *place_text(const MuliLocation *location, const MuliCallers *callers);

/* "node 2 returned true", "node 5 is inconsistent: x > 3 cannot hold" */
const char *node_description(const Node *node);

/* As muli_node_label() or else muli_node_constraint(), on the collected heap; "" at the root. */
const char *node_constraint(const Node *node);

/* breakpoints.c */
void breakpoints_notice(void *debugger, Method *translated);

/* hits.c. The first reason and the first description count. */
void hits_add(Hits *hits, MuliStopReason reason, const char *description);
void hit_hook(MuliDebugger *debugger, Hits *hits, Site site, bool has_entered, bool is_stepped_over);

/* Going backwards, the engine must be visiting the node. */
void hit_node(MuliDebugger *debugger, Hits *hits, Node *node, bool is_backwards);
void hit_filter(MuliDebugger *debugger, Hits *hits, MuliFilter which, MuliStopReason reason, Object *thrown);

/* start.c */
bool start_is_at(MuliDebugger *debugger, const Method *entered);

/* stepping.c. Each is told of an event during a step, and may add a hit. */
void step_at_hook(MuliDebugger *debugger, Hits *hits, const Instruction *hook, Site site);
void step_at_node_entry(MuliDebugger *debugger, Hits *hits);
void step_at_node_end(MuliDebugger *debugger, Hits *hits);

/* Whether the top frame is a lambda that is written on the line which a step is to leave. */
bool step_passes_over(const MuliDebugger *debugger, Site site);

/* Leaves the replay of a node that is still being evaluated, if it has come as far as the evaluation. */
bool step_catch_up(MuliDebugger *debugger);

/* explore.c */
void explore_at_node_end(MuliDebugger *debugger, Hits *hits);

/* frames.c. For the present state, without building the view's frames. */
Scope present_scope(MuliDebugger *debugger);
Scope frame_scope(MuliDebugger *debugger, const Activation *frame);

/* The frame of a handle; for 0 the top one of the program, which may be NULL. False if the handle is bad. */
bool frame_find(MuliDebugger *debugger, MuliHandle handle, const Activation **frame, char **error);

/* handles.c */
MuliHandle handle_new(MuliDebugger *debugger, Reference reference);
bool handle_find(MuliDebugger *debugger, MuliHandle handle, Reference *reference, char **error);

/* Keeps a block of the collected heap, with all that it points to, as long as the view; and returns it. */
const void *view_keep(MuliDebugger *debugger, const void *result);

/* Ends what engine_inquire() began. False, with `*error` set, if it was cancelled. */
bool inquiry_end(MuliDebugger *debugger, char **error);

/* conflict.c */
MuliConstraint constraint_of(const Imposed *imposed);

/* variables.c */
MuliVariable variable_of(MuliDebugger *debugger, const char *name, const char *expression, Typed typed,
                         const char *text);

/* The static fields that a class declares, if it is initialised. */
Names statics_of(Vm *vm, const Class *class);
