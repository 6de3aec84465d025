/* Running under the debugger: hands each of the engine's events to breakpoints, filters, the step and the exploration,
 * and stops if one of them wants to. */
#include "vm/inspect/debugger.h"

static bool may_stop_at_node(const MuliDebugger *debugger) {
    const Filter *filters = debugger->filters;
    VECTOR_EACH (breakpoint, &debugger->breakpoints) {
        if ((*breakpoint)->is_choice) return true;
    }
    return debugger->stepper.pace || debugger->start.root || debugger->exploration.search ||
           filters[MULI_FILTER_CHOICE].is_on || filters[MULI_FILTER_FAIL].is_on || filters[MULI_FILTER_SOLUTION].is_on;
}

static void watch_hooks(MuliDebugger *debugger) {
    debugger->engine->observes_nodes = may_stop_at_node(debugger);
    debugger->vm->stops_at_every_hook = debugger->stepper.pace || debugger->start.on_entry || debugger->start.root;
}

static void at_hook(MuliDebugger *debugger, Hits *hits) {
    bool has_caught_up = debugger->stepper.pace && step_catch_up(debugger);
    const Frame *frame = stack_top(&debugger->vm->stack);
    const Instruction *hook = frame->ip;
    Site site = {frame->method, hook->pc};
    if (hook->a & HOOK_ENTRY && instruction_is_hook(hook + 1)) {
        /* Both hooks stand for the same place, which must be one stop. */
        debugger->has_entered = true;
        return;
    }
    bool has_entered = debugger->has_entered || hook->a & HOOK_ENTRY;
    debugger->has_entered = false;
    if (hook->b && hook->a & HOOK_RETURN && !debugger->engine->machine.search)
        debugger->last_frames = stack_snapshot(debugger->vm);
    if (has_entered && start_is_at(debugger, site.method)) hits_add(hits, MULI_STOP_ENTRY, NULL);
    if (hook->b && !has_caught_up && (has_entered || !(hook->a & HOOK_RETURN)))
        hit_hook(debugger, hits, site, has_entered, step_passes_over(debugger, site));
    if (debugger->stepper.pace) step_at_hook(debugger, hits, hook, site);
}

static void at_node_end(MuliDebugger *debugger, Hits *hits) {
    MuliVm *engine = debugger->engine;
    Search *search = engine->machine.search;
    Node *node = engine->machine.node;
    if (node == debugger->start.root) debugger->start.root = NULL;
    if (node->kind != MULI_UNEVALUATED) hit_node(debugger, hits, node, false);
    if (debugger->exploration.search) explore_at_node_end(debugger, hits);
    if (hits->stops)
        engine_visit(engine, search, node);
    else if (debugger->stepper.pace)
        step_at_node_end(debugger, hits);
}

/* Whether the program's own code will see the exception: the library throws and catches many for itself. */
static bool reaches_program(Vm *vm) {
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk);) {
        if (walk.method->owner->origin == ORIGIN_PROGRAM) return true;
        if (frame_catches(walk.method, walk.pc, vm->exception)) return false;
    }
    return false;
}

static void at_throw(MuliDebugger *debugger, Hits *hits, bool is_uncaught) {
    Object *thrown = debugger->vm->exception;
    uint64_t turn = debugger->engine->machine.turn;
    if (is_uncaught) {
        debugger->last_frames = stack_snapshot(debugger->vm);
        hit_filter(debugger, hits, MULI_FILTER_UNCAUGHT, MULI_STOP_EXCEPTION, thrown);
    }
    /* A finally clause throws the same object again. */
    bool is_again = thrown == debugger->last_thrown && turn == debugger->last_turn;
    if (!hits->stops && !is_again && debugger->filters[MULI_FILTER_THROWN].is_on && reaches_program(debugger->vm)) {
        debugger->last_thrown = thrown;
        debugger->last_turn = turn;
        hit_filter(debugger, hits, MULI_FILTER_THROWN, MULI_STOP_EXCEPTION, thrown);
    }
    if (hits->stops && !hits->description) hits->description = throwable_summary(debugger->vm, thrown);
}

static const char *exit_description(const MuliDebugger *debugger) {
    return gc_format("the program has ended with status %d", muli_exit_status(debugger->engine));
}

static void at_search_start(MuliDebugger *debugger) {
    if (debugger->vm->is_muted) return;
    debugger->last_search = debugger->engine->machine.search;
    if (debugger->start.source) debugger->start.root = muli_search_root(debugger->last_search);
}

static bool observe(void *context, Event event) {
    MuliDebugger *debugger = context;
    Hits hits = {0};
    switch (event) {
    case EVENT_HOOK: at_hook(debugger, &hits); break;
    case EVENT_THROWING:
    case EVENT_UNCAUGHT: at_throw(debugger, &hits, event == EVENT_UNCAUGHT); break;
    case EVENT_SEARCH_BEGAN: at_search_start(debugger); break;
    case EVENT_NODE_ENTERED:
        if (debugger->stepper.pace) step_at_node_entry(debugger, &hits);
        break;
    case EVENT_NODE_ENDED: at_node_end(debugger, &hits); break;
    case EVENT_SEARCH_LEFT: break;
    case EVENT_FINISHED:
        hit_filter(debugger, &hits, MULI_FILTER_EXIT, MULI_STOP_EXIT, NULL);
        if (!hits.description) hits.description = exit_description(debugger);
        break;
    }
    if (hits.stops) {
        debugger_stop_for(debugger, &hits);
        if (event == EVENT_THROWING || event == EVENT_UNCAUGHT) debugger->view.thrown = debugger->vm->exception;
        debugger->view.is_uncaught = event == EVENT_UNCAUGHT;
    }
    watch_hooks(debugger);
    return hits.stops;
}

/* Between two nodes there is no stack, so the last node stands in. */
static void stop_anywhere(MuliDebugger *debugger, MuliStopReason reason, const char *description) {
    MuliVm *engine = debugger->engine;
    if (engine->machine.search && !engine_is_mid_node(engine))
        engine_visit(engine, engine->machine.search, engine->machine.node);
    debugger_stop(debugger, reason, description);
}

MuliStatus muli_debug_run(MuliDebugger *debugger) {
    if (debugger->is_stop_due) {
        debugger->is_stop_due = false;
        return MULI_STOPPED;
    }
    if (debugger->is_stopped) {
        debugger_resume(debugger);
        engine_return(debugger->engine, true);
    }
    watch_hooks(debugger);
    MuliStatus status = muli_run(debugger->engine);
    if (status != MULI_LIMITED) return status;
    stop_anywhere(debugger, MULI_STOP_LIMIT, muli_exit_message(debugger->engine));
    return MULI_STOPPED;
}

void muli_debug_halt(MuliDebugger *debugger) {
    debugger->is_stop_due = false;
    if (debugger->is_stopped) return;
    if (engine_is_over(debugger->engine) && !debugger->engine->machine.errand)
        stop_anywhere(debugger, MULI_STOP_EXIT, exit_description(debugger));
    else
        stop_anywhere(debugger, MULI_STOP_PAUSE, NULL);
}

MuliDebugger *muli_debugger_new(MuliVm *engine, MuliDebugListener listener) {
    MuliDebugger *debugger = gc_allocate(sizeof *debugger);
    *debugger = (MuliDebugger){
        .engine = engine, .vm = engine->vm, .listener = listener, .sources.vm = engine->vm, .first_handle = 1};
    engine->observer = observe;
    engine->observer_context = engine->vm->on_translated_context = debugger;
    engine->vm->on_translated = breakpoints_notice;
    return debugger;
}

void muli_debugger_free(MuliDebugger *debugger) {
    if (!debugger) return;
    exploration_end(debugger);
    VECTOR_EACH (breakpoint, &debugger->breakpoints) trigger_free(&(*breakpoint)->trigger);
    for (size_t i = 0; i < MULI_FILTER_COUNT; i++) trigger_free(&debugger->filters[i].trigger);
    sources_free(&debugger->sources);
    debugger->vm->on_translated = NULL;
    debugger->vm->stops_at_every_hook = debugger->engine->observes_nodes = false;
    debugger->engine->observer = NULL;
    debugger->engine->observer_context = debugger->vm->on_translated_context = NULL;
}
