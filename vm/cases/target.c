#include "vm/cases/target.h"

#include "vm/cases/inputs/capture.h"
#include "vm/coverage/reach.h"
#include "vm/runtime/free/part.h"
#include "vm/search/clock.h"
#include "vm/search/extension.h"
#include "vm/search/solution/solution.h"
#include "vm/search/strategies/coverage.h"

enum {
    CALLS_PER_GOAL = 3,
    NODES_AFTER_COVERING = 400, /* in which shorter inputs, and other outcomes, may turn up */
    MOST_CALLS_WAITING = 50,
    MOST_PATHS = 2000,
};

static const double SLICE_SECONDS = 0.05, PATH_SECONDS = 1;

/* How often a goal has been captured, and the least depth at which it was. */
typedef struct Goal {
    uint32_t calls, depth;
} Goal;

typedef struct Exploration {
    Extension extension;
    Target *target;
    const CasesPlan *plan;
    MuliVm *engine;
    Search *search;
    Region region;
    Map goals;
    VECTOR(Call *) waiting;
    uint64_t last_node; /* or 0 while there is something to cover */
    uint64_t paths;
    double slice_end, deadline, node_seconds, node_began;
    bool has_enough;
} Exploration;

static Exploration *exploration_of(void *target) {
    return ((Target *)target)->exploration;
}

static void note_loss(Target *target, const char *reason, const char *detail) {
    if (target->reason) return;
    target->reason = reason;
    target->detail = gc_string_or_null(detail);
}

static bool wants(Exploration *exploration, const void *what, bool has_thrown, uint32_t depth) {
    const void *key[] = {what, has_thrown ? what : NULL};
    Goal *goal = map_get_bytes(&exploration->goals, (const void *)key, sizeof key);
    if (!goal) map_put_bytes(&exploration->goals, (const void *)key, sizeof key, goal = memory_allocate(sizeof *goal));
    if (goal->calls >= CALLS_PER_GOAL && depth >= goal->depth) return false;
    if (!goal->calls++ || depth < goal->depth) goal->depth = depth;
    return true;
}

/* An edge on the way to a return is another goal than the same on the way to a throw. */
static void on_solution(void *target, MuliSearch *search, MuliSolution *solution) {
    Exploration *exploration = exploration_of(target);
    Vm *vm = exploration->engine->vm;
    if (search != exploration->search) return;
    const Node *node = muli_solution_node(solution);
    bool has_thrown = node->kind == MULI_EXCEPTION, wants_every_path = exploration->plan->request.wants_every_path;
    uint32_t depth = muli_node_depth(node);
    const Object *thrown = has_thrown ? solution->labelled.value.first.object : NULL;
    bool is_wanted = wants(exploration, thrown ? (const void *)thrown->class : target, has_thrown, depth);
    for (const Trace *trace = coverage_trace(vm->coverage); trace; trace = trace->earlier)
        is_wanted |= wants(exploration, trace->edge, has_thrown, depth);
    if (!is_wanted && !wants_every_path) return;
    Call *call = capture_call(vm, &exploration->region, node);
    if (call) GC_PUSH(&exploration->waiting, call);
    Call *apart = call && is_wanted && !wants_every_path ? call_with_strings_apart(call) : NULL;
    if (apart) GC_PUSH(&exploration->waiting, apart);
    exploration->target->has_unwritable |= !call;
    if (wants_every_path && ++exploration->paths == MOST_PATHS) {
        note_loss(target, "too many paths", gc_format("only the first %d paths of a method get a test", MOST_PATHS));
        exploration->has_enough = true;
    }
}

static void on_warning(void *target, const MuliLocation *location, const char *message) {
    const Machine *machine = &exploration_of(target)->engine->machine;
    const char *reason = strstr(message, "pinned")             ? "pin"
                         : strstr(message, "could not decide") ? "undecided"
                                                               : "unsupported";
    const char *rest = machine->outcome == OUTCOME_UNSUPPORTED ? strstr(message, ": ") : NULL;
    if (rest) message = rest + strlen(": ");
    if (strcmp(reason, "undecided") == 0) message = "the solver ran out of time; try a longer --solver-timeout";
    if (strcmp(reason, "pin") == 0) message = "a symbolic value had to be given one of its values";
    note_loss(target, reason,
              location && location->source_file ? gc_format("%s:%u: %s", location->source_file, location->line, message)
                                                : message);
}

/* The tree is not kept, which the public way to set this strategy insists on for the sake of streams that fork. */
static void on_search_started(void *target, MuliSearch *search) {
    Exploration *exploration = exploration_of(target);
    if (exploration->search) return;
    exploration->search = search;
    exploration->slice_end = clock_now() + SLICE_SECONDS;
    if (exploration->plan->options.strategy) return;
    search->strategy = &coverage_first;
    search->frontier = coverage_first.create(search);
    coverage_first.add(search->frontier, muli_search_root(search), 1);
}

static bool is_stuck(const Exploration *exploration) {
    double spent = exploration->node_seconds + clock_now() - exploration->node_began;
    return spent > PATH_SECONDS + exploration->plan->options.solver_timeout && exploration->search;
}

static void on_tick(void *target) {
    const Exploration *exploration = exploration_of(target);
    bool is_running = exploration->engine->machine.phase == PHASE_RUN;
    if (clock_now() > exploration->deadline || (is_running && is_stuck(exploration))) muli_pause(exploration->engine);
}

static void drop_output(void *context, int stream, const char *bytes, size_t length) {
    (void)context, (void)stream, (void)bytes, (void)length;
}

static bool is_all_covered(Exploration *exploration) {
    Vm *vm = exploration->engine->vm;
    Flow *flow = coverage_flow(vm, exploration->region.method);
    return !exploration->plan->request.wants_every_path && !(flow && reach_has_uncovered(vm, flow));
}

static bool between_nodes(Extension *self, MuliVm *engine) {
    Exploration *exploration = (Exploration *)self;
    uint64_t nodes = exploration->target->nodes = engine->turns;
    exploration->node_seconds = 0;
    exploration->node_began = clock_now();
    if (!exploration->last_node && is_all_covered(exploration)) exploration->last_node = nodes + NODES_AFTER_COVERING;
    exploration->has_enough |= exploration->last_node && nodes >= exploration->last_node;
    if (!exploration->has_enough && exploration->node_began < exploration->slice_end &&
        exploration->waiting.count < MOST_CALLS_WAITING)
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

static bool begin(Target *target, const CasesPlan *plan) {
    static const ExtensionPoints points = {.between_nodes = between_nodes};
    MuliOptions options = plan->options;
    options.listener = (MuliListener){.context = target,
                                      .output = drop_output,
                                      .warning = on_warning,
                                      .search_started = on_search_started,
                                      .solution = on_solution,
                                      .tick = on_tick};
    char *error = NULL;
    MuliVm *engine = muli_vm_new(&options, &error);
    if (engine) {
        Exploration *exploration = target->exploration = extension_add(engine, &points, sizeof *exploration);
        *exploration = (Exploration){exploration->extension, target, plan, engine};
        Vm *vm = engine->vm;
        coverage_install(engine);
        vm->coverage->focus = plan->bench.vm->coverage->focus;
        vm->options.is_confined = true;
        vm->options.frees_receiver = !options.from;
        free_values(vm)->caller = class_find(vm, plan->bench.tested->name);
        if (!options.from) vm->free->add_subclasses = kinds_add_subclasses;
        vm->free->subclasses_context = plan->bench.kinds;
        const char *region = gc_format("%s.%s", class_java_name(plan->bench.tested), target->name);
        if (muli_start_search(engine, region, NULL, plan->request.arguments, &error))
            region_find(vm, &exploration->region, region, NULL, plan->request.arguments, &error);
    }
    if (engine && !error) close_coverage(engine->vm, target->exploration->region.method);
    if (error) note_loss(target, "unsupported", error);
    free(error);
    return !target->reason;
}

/* A path that does not end would take all the method's time. */
static void give_up_path(MuliVm *engine) {
    if (engine->machine.phase != PHASE_RUN || engine->vm->permanent_depth) return;
    engine->vm->error = "a path runs on for too long without a choice";
    engine->machine.outcome = OUTCOME_UNSUPPORTED;
    engine->machine.phase = PHASE_CONCLUDE;
}

static void note_end(Target *target) {
    const Exploration *exploration = target->exploration;
    const char *message = muli_exit_message(exploration->engine);
    if (message) note_loss(target, muli_exit_status(exploration->engine) == 3 ? "budget" : "unsupported", message);
    if (!exploration->search) return;
    target->is_exhausted = muli_search_is_complete(exploration->search);
    if (!target->is_exhausted) note_loss(target, "budget", muli_search_message(exploration->search));
}

static bool take_same_path(const Trial *one, const Trial *other) {
    return one->edges.count == other->edges.count &&
           (!one->edges.count || memcmp((const void *)one->edges.items, (const void *)other->edges.items,
                                        one->edges.count * sizeof(Edge *)) == 0);
}

static void try_call(Target *target, const CasesPlan *plan, const Call *call) {
    Trial *trial = bench_try(&plan->bench, target->method, call);
    Call *varied = trial->shows_no_change ? call_with_varied_elements(call) : NULL;
    Trial *other = varied ? bench_try(&plan->bench, target->method, varied) : NULL;
    bool is_better = other && !other->flaw && other->has_changed && take_same_path(trial, other);
    GC_PUSH(&target->trials, is_better ? other : trial);
}

void target_explore(Target *target, const CasesPlan *plan, double most_seconds) {
    double began = clock_now();
    bool goes_on = target->exploration || begin(target, plan);
    Exploration *exploration = target->exploration;
    if (goes_on) {
        exploration->node_began = clock_now();
        exploration->slice_end = exploration->node_began + SLICE_SECONDS;
        exploration->deadline = began + most_seconds;
        goes_on = muli_run(exploration->engine) == MULI_PAUSED;
        if (!goes_on) note_end(target);
        if (goes_on && is_stuck(exploration)) give_up_path(exploration->engine);
        exploration->node_seconds += clock_now() - exploration->node_began;
        VECTOR_EACH (call, &exploration->waiting) try_call(target, plan, *call);
        exploration->waiting.count = 0;
    }
    if (!goes_on || exploration->has_enough) target_finish(target);
    target->seconds += clock_now() - began;
}

void target_finish(Target *target) {
    Exploration *exploration = target->exploration;
    target->is_finished = true;
    target->exploration = NULL;
    if (!exploration) return;
    map_free(&exploration->goals, free);
    muli_vm_free(exploration->engine);
}
