/* One search: its tree, its open nodes and what it has found. Private to this folder. */
#pragma once

#include "vm/search/engine.h"
#include "vm/search/solution/label.h"

#define SOLUTION_PACKAGE "de/wwu/muli/solution/"

typedef VECTOR(Node *) Nodes;

struct MuliSolution {
    Search *search;
    Node *node;
    uint64_t index;
    Value value;   /* labelled and copied */
    char letter;   /* how the value's descriptor begins */
    Classes enums; /* whose constants it holds: the reader must have initialised them */
    Condition *condition;
    Term *variables;
    const char *text;
    struct Binding *bindings;
    const char *binding_texts;
};

/* What the reader has asked for, and has got so far. */
typedef struct Request {
    uint64_t most, count;
    bool keeps_solutions, with_exceptions, is_last;
    VECTOR(Object *) found; /* Solution objects */
    Classes enums;
} Request;

struct MuliSearch {
    MuliVm *engine;
    const MuliStrategy *strategy;
    void *frontier; /* the strategy's state */
    uint64_t open;  /* how many nodes it holds */
    Choice *top;    /* the stand-in above the root */
    Node *current;
    uint64_t next_id;
    MuliTotals totals;
    VECTOR(Choice *) choices; /* of a kept tree, ascending by their children's ids */
    bool keeps_tree, is_watched;
    struct {
        uint64_t from, due; /* ids: of the first child of the first choice to consider, and when to */
        uint64_t solver_calls, bound;
        double seconds; /* these three as they were the last time */
    } shedding;
    bool is_silent; /* started by a replay, so nobody hears of it */
    char result_letter;
    uint32_t id;
    const char *region;
    VECTOR(const char *) parameters; /* the free ones of a launched region */
    Site site;
    Search *parent;
    uint64_t parent_node;
    uint64_t epoch; /* see Vm.search_epoch */
    Reader *reader; /* the latest */
    Request request;
    uint64_t solution_count, limit;
    VECTOR(MuliSolution *) early; /* reported out of turn, and not yet taken by the reader */
    size_t early_taken;
    VECTOR(uint32_t) from;
    MuliEndReason end_reason;
    bool has_lost_paths;
    const char *message;
    uint32_t activations; /* by how many machines; the two sums below lack the time since it rose from zero */
    double seconds;
    int64_t solver_calls;
    void *data;
};

/* What belongs to the whole run of a program. */
typedef struct Run {
    _Atomic bool pause_requested;
    bool wants_to_divide;
    uint32_t spread;    /* how many nodes divide_prepare() has moved up */
    size_t stack_count; /* without the last of those */
    bool is_running, is_uninterruptible, is_observing;
    bool is_inquiring; /* see engine_inquire() */
    bool is_ticking;   /* inside the listener's `tick` */
    bool has_withheld; /* see muli_has_withheld_nodes() */
    bool has_status;   /* muli_run() is to return `status` */
    MuliStatus status;
    bool is_over, has_announced_end, had_undecided;
    int exit_status;
    const char *exit_message;
    double seconds; /* inside muli_run(), up to `began` */
    double began, next_tick, observing_until;
    double next_weighing;
    size_t bytes_elsewhere; /* when Z3 was first used */
    bool solver_hoards;
    uint64_t turns, kept_nodes, next_prune;
    uint32_t search_count;
    Object *last_thrown, *last_uncaught;
    VECTOR(Site) warned_pins;
    Library library;
    Method *wait_for_search;
} Run;

typedef enum Phase {
    PHASE_RUN,      /* the interpreter goes on */
    PHASE_SELECT,   /* the search needs its next node */
    PHASE_IMPOSE,   /* Machine.node's constraint is to be checked */
    PHASE_CONCLUDE, /* Machine.outcome is to become the node's kind */
    PHASE_IDLE,     /* an errand is done, or given up */
} Phase;

/* search.c */
Search *search_new(MuliVm *engine, Reader *reader, const MuliStrategy *strategy, State root, char result_letter);
void search_announce(Search *search);
void search_end(Search *search, MuliEndReason reason, const char *message);
void search_activate(Search *search);
void search_deactivate(Search *search);
void search_add_open(Search *search, Node *first, uint32_t count);
void search_tell_node(Search *search, Node *node);
void search_lose_paths(Search *search, Site site, const char *message, bool warns);

/* Makes the unevaluated children of `node`, or the root if that is NULL. */
Choice *choice_new(Search *search, Node *node, uint32_t count);

/* fork.c: a copy of the open part of a search, on top of another reader's constraints. */
Search *search_fork(Search *original, Reader *reader);

/* The position in Search.choices of the last choice whose first child has at most that id. */
size_t search_choice_position(const Search *search, uint64_t id);

/* divide.c: for between two nodes. True if it has asked for the pause in which to divide. */
bool divide_prepare(MuliVm *engine);

/* totals.c */
void tree_note_finished(Node *node);
/* A copy of a choice with that summary and no children. */
Choice *stump_new(const Choice *choice, Summary summary);

/* prune.c */
void trees_prune(MuliVm *engine);

/* shed.c. The first is for between two nodes. After the second, nothing that exists so far will be shed. The third
 * leaves the node whole or pruned; inside a callback, shed. */
void tree_shed(Search *search);
void tree_skip_shedding(Search *search);
void tree_regrow(Node *node);

/* evaluate.c: the steps of the phases other than PHASE_RUN. */
void step_select(MuliVm *engine);
void step_impose(MuliVm *engine);
void step_conclude(MuliVm *engine);
void node_begin(MuliVm *engine, Node *node);

/* refresh.c. The first is true if it has begun to evaluate the node again. The second is called when that has reached
 * its outcome: true if the node is still the choice that it was, false if it is unevaluated now. */
bool refresh_begin(MuliVm *engine, Node *node);
bool refresh_conclude(MuliVm *engine, bool is_choice);
void refresh_end(MuliVm *engine);

/* reader.c: entering a search from the code that asks for solutions, and going back to it. */
void reader_enter(MuliVm *engine);
void reader_return(MuliVm *engine);
void reader_receive(Search *search, MuliSolution *solution);

/* solution.c. The heap must be in the solution's state. NULL, and the reason in `*verdict`, if labelling fails. */
MuliSolution *solution_new(Search *search, Node *node, Value value, char letter, Verdict *verdict);
void solution_report(MuliSolution *solution);

/* errand.c: puts a machine for ERRAND_REGROW on top, and ends the topmost errand. */
void errand_begin_regrowing(Search *search, Node *node);
void errand_end(MuliVm *engine);

/* engine.c */
double engine_seconds(const MuliVm *engine);
/* Steps until the node that has begun has ended. False if it takes too long, or does not stay in its search. */
bool engine_evaluate(MuliVm *engine);
void engine_tick(MuliVm *engine);
bool engine_poll(void *context);
void engine_notify(MuliVm *engine, Event event);
void engine_end_program(MuliVm *engine, MuliEndReason reason, int status, const char *message);

/* launch.c: the search of the region that muli_start_search() named. */
Search *launch_search(MuliVm *engine, Reader *reader);

/* vm.c: a copy on the collected heap of a list that ends with NULL, or is NULL. */
const char *const *strings_keep(const char *const *strings);

/* api.c: the natives of de.wwu.muli, before those of java.base. */
const struct NativeEntry *api_find_native(Vm *vm, const Method *method);
Method *api_define_wait(Vm *vm);

static inline MuliVm *engine_of(const Vm *vm) {
    return vm->host.context;
}
