#include "vm/cases/exploration.h"

#include "vm/cases/inputs/capture.h"
#include "vm/cases/inputs/supplier.h"
#include "vm/cases/variation/variants.h"
#include "vm/classfile/opcodes.h"
#include "vm/coverage/reach.h"
#include "vm/search/clock.h"
#include "vm/search/extension.h"
#include "vm/search/strategies/coverage.h"

enum {
    CALLS_PER_GOAL = 3,
    NODES_AFTER_COVERING = 400, /* in which shorter inputs, and other outcomes, may turn up */
    BARREN_NODES = 12000,       /* after which a wide search, which hardly ever ends, gives up */
    NODES_PER_SOLVER_CALL = 25,
    NODES_PER_UNDECIDED = 1000,
    MOST_CALLS_WAITING = 50,
    MOST_PATHS = 2000,
};

static const double PATH_SECONDS = 0.5, FIRST_PATH_SECONDS = 2 /* which initialises the class */;

/* How often a goal has been captured, and the least depth at which it was. */
typedef struct Goal {
    uint32_t calls, depth;
} Goal;

typedef struct Explorer {
    Extension extension;
    Exploration *exploration;
    const CasesPlan *plan;
    MuliVm *engine;
    Search *search;
    Region region;
    Map goals;
    VECTOR(Call *) waiting;
    uint64_t last_node; /* or 0 while there is something to cover */
    uint64_t paths, undecided;
    uint64_t version, fruitful_node; /* of the coverage, and when that last rose */
    const Class *thrown;             /* by the node that is ending */
    double slice_end, deadline, node_seconds, node_began;
    bool has_enough;
} Explorer;

static Explorer *explorer_of(void *exploration) {
    return ((Exploration *)exploration)->explorer;
}

static void note_loss(Exploration *exploration, const char *reason, const char *detail) {
    if (exploration->reason) return;
    exploration->reason = reason;
    exploration->detail = gc_string_or_null(detail);
}

static bool wants(Explorer *explorer, const void *what, size_t how, uint32_t depth) {
    uintptr_t key[] = {(uintptr_t)what, how};
    Goal *goal = map_get_bytes(&explorer->goals, key, sizeof key);
    if (!goal) map_put_bytes(&explorer->goals, key, sizeof key, goal = memory_allocate(sizeof *goal));
    if (goal->calls >= CALLS_PER_GOAL && depth >= goal->depth) return false;
    if (!goal->calls++ || depth < goal->depth) goal->depth = depth;
    return true;
}

static bool wants_every_path(const Explorer *explorer) {
    return explorer->plan->request.wants_every_path && !explorer->exploration->is_wide;
}

/* An edge on the way to a return is another goal than the same on the way to a throw. A method without a branch may
 * still show more after one step, or after several. */
static bool is_new(Explorer *explorer, const Node *node) {
    const Vm *vm = explorer->engine->vm;
    const Chain *steps = caller_of(vm) ? caller_of(vm)->steps.pointer : NULL;
    uint32_t depth = muli_node_depth(node);
    bool is_wanted = wants(explorer, explorer->thrown, !steps ? 0 : !steps->earlier ? 1 : 2, depth);
    for (const Trace *trace = coverage_trace(vm->coverage); trace; trace = trace->earlier)
        is_wanted |= wants(explorer, trace->edge, explorer->thrown != NULL, depth);
    return is_wanted;
}

static bool note_thrown(Extension *self, MuliVm *engine, bool is_choice) {
    bool has_thrown = !is_choice && engine->machine.outcome == OUTCOME_THREW && engine->vm->exception;
    ((Explorer *)self)->thrown = has_thrown ? engine->vm->exception->class : NULL;
    return false;
}

/* Nobody listens for solutions, so only those that are wanted get labels. */
static bool capture_if_new(Extension *self, MuliVm *engine) {
    Explorer *explorer = (Explorer *)self;
    const Node *node = engine->machine.node;
    explorer->undecided += node->kind == MULI_FAIL && node->reason == MULI_FAIL_UNDECIDED;
    if (engine->machine.search != explorer->search || (node->kind != MULI_VALUE && node->kind != MULI_EXCEPTION))
        return false;
    if (!is_new(explorer, node) && !wants_every_path(explorer)) return false;
    Call *call = capture_call(engine->vm, &explorer->region, node);
    if (call) GC_PUSH(&explorer->waiting, call);
    Call *apart = call && !wants_every_path(explorer) ? call_with_strings_apart(call) : NULL;
    if (apart) GC_PUSH(&explorer->waiting, apart);
    explorer->exploration->has_unwritable |= !call;
    if (wants_every_path(explorer) && ++explorer->paths == MOST_PATHS) {
        note_loss(explorer->exploration, "too many paths",
                  gc_format("only the first %d paths of a method get a test", MOST_PATHS));
        explorer->has_enough = true;
    }
    return false;
}

static void on_warning(void *exploration, const MuliLocation *location, const char *message) {
    const Machine *machine = &explorer_of(exploration)->engine->machine;
    const char *reason = strstr(message, "pinned")             ? "pin"
                         : strstr(message, "could not decide") ? "undecided"
                                                               : "unsupported";
    const char *rest = machine->outcome == OUTCOME_UNSUPPORTED ? strstr(message, ": ") : NULL;
    if (rest) message = rest + strlen(": ");
    if (strcmp(reason, "undecided") == 0) message = "the solver ran out of time; try a longer --solver-timeout";
    if (strcmp(reason, "pin") == 0) message = "a symbolic value had to be given one of its values";
    note_loss(exploration, reason,
              location && location->source_file ? gc_format("%s:%u: %s", location->source_file, location->line, message)
                                                : message);
}

/* The tree is not kept, which the public way to set this strategy insists on for the sake of streams that fork. */
static void on_search_started(void *exploration, MuliSearch *search) {
    Explorer *explorer = explorer_of(exploration);
    if (explorer->search) return;
    explorer->search = search;
    explorer->slice_end = clock_now() + explorer->plan->slice_seconds;
    if (explorer->plan->options.strategy) return;
    search->strategy = &coverage_first;
    search->frontier = coverage_first.create(search);
    coverage_first.add(search->frontier, muli_search_root(search), 1);
}

static bool is_stuck(const Explorer *explorer) {
    double spent = explorer->node_seconds + clock_now() - explorer->node_began;
    return spent > (explorer->engine->turns > 1 ? PATH_SECONDS : FIRST_PATH_SECONDS) +
                       explorer->engine->options.solver_timeout &&
           explorer->search;
}

static void on_tick(void *exploration) {
    const Explorer *explorer = explorer_of(exploration);
    bool is_running = explorer->engine->machine.phase == PHASE_RUN;
    if (clock_now() > explorer->deadline || (is_running && is_stuck(explorer))) muli_pause(explorer->engine);
}

static void drop_output(void *context, int stream, const char *bytes, size_t length) {
    (void)context, (void)stream, (void)bytes, (void)length;
}

static bool has_covered(const Explorer *explorer) {
    Vm *vm = explorer->engine->vm;
    Flow *flow = coverage_flow(vm, explorer->region.method);
    return !(flow && reach_has_uncovered(vm, flow));
}

static bool between_nodes(Extension *self, MuliVm *engine) {
    Explorer *explorer = (Explorer *)self;
    uint64_t nodes = explorer->exploration->nodes = engine->turns +
                                                    NODES_PER_SOLVER_CALL * solver_z3_calls(engine->vm->solver) +
                                                    NODES_PER_UNDECIDED * explorer->undecided;
    explorer->node_seconds = 0;
    explorer->node_began = clock_now();
    if (explorer->version != engine->vm->coverage->version) explorer->fruitful_node = nodes;
    explorer->version = engine->vm->coverage->version;
    if (!explorer->last_node && !wants_every_path(explorer) && has_covered(explorer))
        explorer->last_node = nodes + NODES_AFTER_COVERING;
    explorer->has_enough |= (explorer->last_node && nodes >= explorer->last_node) ||
                            (explorer->exploration->is_wide && nodes >= explorer->fruitful_node + BARREN_NODES);
    if (!explorer->has_enough && explorer->node_began < explorer->slice_end &&
        explorer->waiting.count < MOST_CALLS_WAITING)
        return false;
    muli_pause(engine);
    return true;
}

/* The branches of a factory that makes the inputs are for that factory's own search. */
static void close_coverage(Vm *vm, Method *method) {
    Flow *flow = coverage_flow(vm, method);
    if (flow) reach_find_closure(vm, flow);
    vm->coverage->is_closed = true;
}

static MuliOptions options_for(Exploration *exploration, const CasesPlan *plan) {
    MuliOptions options = plan->options;
    options.listener = (MuliListener){.context = exploration,
                                      .output = drop_output,
                                      .warning = on_warning,
                                      .search_started = on_search_started,
                                      .tick = on_tick};
    if (!exploration->is_patient) options.solver_timeout = plan->first_solver_timeout;
    if (exploration->is_wide && exploration->misses_identity && options.references == MULI_REFERENCES_NULL)
        options.references = MULI_REFERENCES_ALIAS;
    return options;
}

static bool begin(Exploration *exploration, const CasesPlan *plan) {
    static const ExtensionPoints points = {
        .between_nodes = between_nodes, .takes_outcome = note_thrown, .node_evaluated = capture_if_new};
    MuliOptions options = options_for(exploration, plan);
    char *error = NULL;
    MuliVm *engine = muli_vm_new(&options, &error);
    if (engine) {
        Explorer *explorer = exploration->explorer = extension_add(engine, &points, sizeof *explorer);
        *explorer = (Explorer){explorer->extension, exploration, plan, engine};
        Vm *vm = engine->vm;
        coverage_install(engine);
        vm->coverage->focus = plan->bench.vm->coverage->focus;
        vm->options.is_confined = true;
        vm->options.frees_receiver = !options.from;
        free_values(vm)->caller = class_find(vm, plan->bench.tested->name);
        if (!options.from) caller_install(vm, plan->bench.kinds)->takes_steps = exploration->is_wide;
        const char *region = region_name(plan->bench.vm, exploration->method);
        if (muli_start_search(engine, region, NULL, plan->request.arguments, &error))
            region_find(vm, &explorer->region, region, NULL, plan->request.arguments, &error);
        if (!error) close_coverage(vm, explorer->region.method);
    }
    if (error) note_loss(exploration, "unsupported", error);
    bool has_begun = !error;
    free(error);
    return has_begun;
}

/* A path that does not end would take all the method's time. */
static void give_up_path(MuliVm *engine) {
    if (engine->machine.phase != PHASE_RUN || engine->vm->permanent_depth) return;
    engine->vm->error = "a path runs on for too long without a choice";
    engine->machine.outcome = OUTCOME_UNSUPPORTED;
    engine->machine.phase = PHASE_CONCLUDE;
}

static void note_end(Exploration *exploration) {
    const Explorer *explorer = exploration->explorer;
    const char *message = muli_exit_message(explorer->engine);
    if (message) note_loss(exploration, muli_exit_status(explorer->engine) == 3 ? "budget" : "unsupported", message);
    if (!explorer->search) return;
    exploration->is_exhausted = muli_search_is_complete(explorer->search);
    if (!exploration->is_exhausted) note_loss(exploration, "budget", muli_search_message(explorer->search));
}

static void try_call(Exploration *exploration, const CasesPlan *plan, const Call *call) {
    Trial *trial = bench_try(&plan->bench, exploration->method, call);
    Call *varied = trial->shows_no_change ? call_with_varied_elements(call) : NULL;
    Trial *other = varied ? bench_try(&plan->bench, exploration->method, varied) : NULL;
    bool is_better = other && !other->flaw && other->has_changed && trials_take_same_path(trial, other);
    GC_PUSH(&exploration->trials, is_better ? other : trial);
}

static bool misses_identity(Vm *vm, Flow *flow) {
    reach_find_closure(vm, flow);
    VECTOR_EACH (each, &flow->closure) {
        VECTOR_EACH (edge, &(*each)->edges) {
            uint8_t opcode = (*each)->method->code->bytes[edge->pc];
            if (!edge->is_covered && (opcode == JVM_IF_ACMPEQ || opcode == JVM_IF_ACMPNE)) return true;
        }
    }
    return false;
}

static void take_stock(Exploration *exploration) {
    const Explorer *explorer = exploration->explorer;
    Vm *vm = explorer->engine->vm;
    Flow *flow = coverage_flow(vm, explorer->region.method);
    exploration->has_covered = has_covered(explorer);
    exploration->could_take_steps = caller_of(vm) && caller_of(vm)->could_take_steps;
    exploration->has_sampled = caller_of(vm) && caller_of(vm)->has_sampled;
    if (!exploration->is_wide) exploration->misses_identity = flow && misses_identity(vm, flow);
}

static bool run_slice(Exploration *exploration, const CasesPlan *plan, double deadline) {
    Explorer *explorer = exploration->explorer;
    explorer->node_began = clock_now();
    explorer->slice_end = explorer->node_began + plan->slice_seconds;
    explorer->deadline = deadline;
    bool goes_on = muli_run(explorer->engine) == MULI_PAUSED;
    if (!goes_on) note_end(exploration);
    if (goes_on && is_stuck(explorer)) give_up_path(explorer->engine);
    explorer->node_seconds += clock_now() - explorer->node_began;
    take_stock(exploration);
    VECTOR_EACH (call, &explorer->waiting) try_call(exploration, plan, *call);
    explorer->waiting.count = 0;
    return goes_on && !explorer->has_enough;
}

void exploration_go_on(Exploration *exploration, const CasesPlan *plan, double most_seconds) {
    double began = clock_now();
    bool has_begun = exploration->explorer || begin(exploration, plan);
    if (!has_begun || !run_slice(exploration, plan, began + most_seconds)) exploration_finish(exploration);
    exploration->seconds += clock_now() - began;
}

void exploration_finish(Exploration *exploration) {
    Explorer *explorer = exploration->explorer;
    exploration->is_finished = true;
    exploration->explorer = NULL;
    if (!explorer) return;
    map_free(&explorer->goals, free);
    muli_vm_free(explorer->engine);
}
