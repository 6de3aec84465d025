/* Steps. A step follows one path: at a choice it has the engine evaluate a child out of turn, or replay one that is
 * evaluated, so the strategy never takes the user elsewhere and still finds the solutions in its own order. */
#include "vm/inspect/debugger.h"

static uint64_t readers_height(const Machine *machine) {
    uint64_t height = 0;
    for (const Reader *reader = machine->reader; reader; reader = reader->outer)
        height += reader->context.state.frames ? reader->context.state.frames->height : 0;
    return height;
}

static Site present_site(const MuliDebugger *debugger) {
    return walk_to_program(stack_walk(&debugger->vm->stack));
}

/* Stops where execution really is, which a step has come back to from somewhere else. */
static void stop_back(MuliDebugger *debugger, Hits *hits) {
    const Machine *machine = &debugger->engine->machine;
    if (machine->search && !engine_is_mid_node(debugger->engine)) {
        debugger->stepper.pace = PACE_RESUME;
        return;
    }
    hits_add(hits, MULI_STOP_STEP,
             gc_format("back at %s, where execution had stopped", site_text(present_site(debugger))));
}

static void end_path(MuliDebugger *debugger, Hits *hits, Search *search, Node *leaf) {
    MuliVm *engine = debugger->engine;
    engine_return(engine, false);
    if (engine_is_over(engine) && !engine->machine.errand) {
        engine_visit(engine, search, leaf);
        hits_add(hits, MULI_STOP_STEP, gc_format("%s, and the search is over", node_description(leaf)));
        return;
    }
    debugger->stepper.ending = node_description(leaf);
    debugger_log(debugger, (Site){0}, debugger->stepper.ending);
    stop_back(debugger, hits);
}

/* Whether execution stopped in a node before it had run anything there. */
static bool is_at_start_of(MuliDebugger *debugger, const Node *node) {
    const Machine *machine = engine_machine_of(debugger->engine, node);
    if (!machine || machine->node != node) return false;
    return decision_is_pending(machine == &debugger->engine->machine ? debugger->vm->decision
                                                                     : machine->context.decision);
}

/* A node that execution stopped in is replayed up to there, so a step back and a step forward undo each other. */
static void enter(MuliDebugger *debugger, Node *node) {
    debugger->stepper.node = node;
    if (node->flags & NODE_RUNNING && is_at_start_of(debugger, node)) {
        engine_return_to(debugger->engine, node);
        debugger->stepper.tries_siblings = false;
    } else {
        engine_enter(debugger->engine, debugger->stepper.search, node,
                     node->flags & NODE_RUNNING ? ERRAND_REPLAY : ERRAND_AHEAD);
    }
}

static bool is_ruled_out(const Node *node) {
    return node->flags & NODE_EXCLUDED || (node->kind == MULI_FAIL && !node->leaf);
}

/* Whether a child is possible only shows when it is evaluated, so the step tries one after the other. */
static bool enter_first_from(MuliDebugger *debugger, const Node *choice, uint32_t index) {
    Node *child;
    while ((child = muli_node_child(choice, index)) && is_ruled_out(child)) index++;
    debugger->stepper.tries_siblings = true;
    if (child) enter(debugger, child);
    return child;
}

static void go_on_from(MuliDebugger *debugger, Hits *hits, Node *node) {
    Stepper *stepper = &debugger->stepper;
    bool goes_on = node->kind == MULI_CHOICE
                       ? enter_first_from(debugger, node, 0)
                       : stepper->tries_siblings && enter_first_from(debugger, muli_node_parent(node), node->index + 1);
    if (!goes_on) end_path(debugger, hits, stepper->search, node);
}

void step_at_node_end(MuliDebugger *debugger, Hits *hits) {
    MuliVm *engine = debugger->engine;
    Node *node = engine->machine.node;
    if (debugger->stepper.pace == PACE_RESUME || node != debugger->stepper.node) return;
    if (node->kind != MULI_UNEVALUATED) {
        go_on_from(debugger, hits, node);
    } else if (engine_return_to(engine, node)) {
        stop_back(debugger, hits);
    } else {
        engine_visit(engine, debugger->stepper.search, node);
        hits_add(hits, MULI_STOP_STEP, "the program ended before this node did");
    }
}

void step_at_node_entry(MuliDebugger *debugger, Hits *hits) {
    Node *node = debugger->engine->machine.node, *choice = muli_node_parent(node);
    if (node == debugger->stepper.node) debugger->stepper.tries_siblings = false;
    if (debugger->stepper.pace != PACE_RESUME || !choice) return;
    hits_add(hits, MULI_STOP_STEP,
             gc_format("backtracked to %s, %s", site_text(node_site(choice)), node_constraint(node)));
}

static bool has_same_numbers(const Frame *frame, const Frozen *other) {
    const Code *code = frame->method->code;
    for (uint32_t slot = 0; slot < code->max_locals; slot++) {
        const LocalVariable *local = code_local(code, slot, frame->ip->pc);
        if (!local || descriptor_is_reference(*local->descriptor) || is_symbolic(frame->slots[slot])) continue;
        if (memcmp(frame->slots + slot, other->slots + slot, descriptor_slots(*local->descriptor) * sizeof(Slot)) != 0)
            return false;
    }
    return true;
}

bool step_catch_up(MuliDebugger *debugger) {
    MuliVm *engine = debugger->engine;
    const Node *node = engine->machine.node;
    if (engine->machine.errand != ERRAND_REPLAY || node != engine->machine.errand_node) return false;
    const Machine *real = node->flags & NODE_RUNNING ? engine_machine_of(engine, node) : NULL;
    const Frozen *there = real && real->node == node ? real->context.state.frames : NULL;
    const Frame *here = stack_top(&debugger->vm->stack);
    return there && there->ip == here->ip && there->height == stack_height(&debugger->vm->stack) &&
           has_same_numbers(here, there) && engine_return_to(engine, node);
}

static bool ends_step(const Stepper *stepper, const Instruction *hook, Site site, uint64_t height) {
    bool is_new_line = hook->a & HOOK_LINE, can_stop = is_new_line || hook->a & HOOK_AFTER_CALL;
    if (stepper->pace == PACE_RESUME || height < stepper->height) return can_stop;
    if (stepper->pace == PACE_OUT || !is_new_line) return false;
    /* Library code that called the frame may call the program again. */
    if (stepper->has_returned || !stepper->site.method) return true;
    if (height > stepper->height) return stepper->pace == PACE_IN;
    const Code *code = site.method->code;
    return site.method != stepper->site.method || site.pc <= stepper->site.pc ||
           code_line(code, site.pc) != code_line(code, stepper->site.pc);
}

static uint64_t present_height(const MuliDebugger *debugger) {
    return stack_height(&debugger->vm->stack) + readers_height(&debugger->engine->machine);
}

bool step_passes_over(const MuliDebugger *debugger, Site site) {
    const Stepper *stepper = &debugger->stepper;
    const Method *from = stepper->site.method;
    if ((stepper->pace != PACE_OVER && stepper->pace != PACE_OUT) || !from || from->owner != site.method->owner ||
        !(site.method->access & ACC_SYNTHETIC) ||
        code_line(site.method->code, site.pc) != code_line(from->code, stepper->site.pc))
        return false;
    return stepper->pace == PACE_OUT || present_height(debugger) > stepper->height;
}

void step_at_hook(MuliDebugger *debugger, Hits *hits, const Instruction *hook, Site site) {
    Stepper *stepper = &debugger->stepper;
    if (method_is_generated(site.method->info)) return;
    uint64_t height = present_height(debugger);
    bool is_outside = stepper->pace == PACE_RESUME && debugger->engine->machine.search != stepper->search;
    if (ends_step(stepper, hook, site, height))
        hits_add(hits, MULI_STOP_STEP,
                 is_outside ? gc_format("%s; back in the code that reads the solutions", stepper->ending) : NULL);
    if (hook->a & HOOK_RETURN && height == stepper->height) stepper->has_returned = true;
}

static Stepper stepper_here(const MuliDebugger *debugger, Pace pace) {
    const Machine *machine = &debugger->engine->machine;
    Stepper stepper = {pace, present_site(debugger), stack_height(&debugger->vm->stack), .search = machine->search,
                       .node = machine->node};
    for (Walk walk = stack_walk(&debugger->vm->stack); walk_next(&walk) && walk.method != stepper.site.method;)
        stepper.height--;
    stepper.height += readers_height(machine);
    if (!stepper.site.method) stepper.pace = PACE_IN;
    return stepper;
}

static void step_forward(MuliDebugger *debugger, Hits *hits, Pace pace, Node *target) {
    MuliVm *engine = debugger->engine;
    Stepper stepper = stepper_here(debugger, pace);
    bool is_visit = engine->machine.errand == ERRAND_VISIT;
    debugger_resume(debugger);
    debugger->stepper = stepper;
    if (!is_visit) return;
    /* A search that a replay started exists only as long as that replay. */
    if (muli_search_id(stepper.search)) engine_return(engine, true);
    if (target || stepper.node->kind == MULI_UNEVALUATED)
        enter(debugger, target ? target : stepper.node);
    else
        go_on_from(debugger, hits, stepper.node);
}

/* Moves to the choice above, which at the root of a nested search lies in the search around it. */
static bool move_up(Search **search, Node **node) {
    while (*search && !muli_node_parent(*node)) {
        const Reader *reader = node_origin(*node)->reader;
        *search = reader->search;
        *node = reader->node;
    }
    if (*search) *node = muli_node_parent(*node);
    return *search;
}

static bool step_backward(MuliDebugger *debugger, Hits *hits, bool goes_far, char **error) {
    Search *search = debugger->engine->machine.search;
    Node *node = debugger->engine->machine.node;
    if (!move_up(&search, &node)) {
        *error = string_copy(debugger->engine->machine.search
                                 ? "there is no choice above this point"
                                 : "stepping back goes up the path of a search, and none is on show");
        return false;
    }
    do {
        engine_visit(debugger->engine, search, node);
        if (goes_far) hit_node(debugger, hits, node, true);
    } while (goes_far && !hits->stops && move_up(&search, &node));
    hits_add(hits, MULI_STOP_STEP, node_description(debugger->engine->machine.node));
    return true;
}

static bool find_target(MuliDebugger *debugger, MuliHandle handle, Node **target, char **error) {
    const Machine *machine = &debugger->engine->machine;
    Reference reference = {.kind = REFERENCE_TARGET};
    if (handle && !handle_find(debugger, handle, &reference, error)) return false;
    *target = reference.node;
    if (reference.kind != REFERENCE_TARGET)
        *error = string_format("the id %u is not that of a step-in target", handle);
    else if (machine->errand == ERRAND_VISIT && muli_node_is_pruned(machine->node))
        *error = string_copy("the nodes below this one were pruned to save memory");
    else
        return true;
    return false;
}

bool muli_step(MuliDebugger *debugger, MuliStep step, MuliHandle target, char **error) {
    static const Pace paces[] = {[MULI_STEP_OVER] = PACE_OVER, [MULI_STEP_IN] = PACE_IN, [MULI_STEP_OUT] = PACE_OUT};
    if (!require_stop(debugger, error)) return false;
    Hits hits = {0};
    Node *child;
    if (step >= MULI_STEP_BACK ? !step_backward(debugger, &hits, step == MULI_STEP_REVERSE, error)
                               : !find_target(debugger, target, &child, error))
        return false;
    if (step < MULI_STEP_BACK) step_forward(debugger, &hits, paces[step], child);
    if (hits.stops) debugger_stop_for(debugger, &hits);
    debugger->is_stop_due = hits.stops;
    return true;
}

const MuliStepTarget *muli_step_targets(MuliDebugger *debugger, size_t *count) {
    enum { MOST_TARGETS = 1000 };
    const Machine *machine = &debugger->engine->machine;
    VECTOR(MuliStepTarget) targets = {0};
    Node *child;
    engine_inquire(debugger->engine, true);
    for (uint32_t i = 0; debugger->is_stopped && machine->errand == ERRAND_VISIT && i < MOST_TARGETS &&
                         (child = muli_node_child(machine->node, i));
         i++) {
        if (child->flags & NODE_EXCLUDED) continue;
        MuliStepTarget target = {
            handle_new(debugger, (Reference){REFERENCE_TARGET, .node = child}),
            gc_format("%s%s", node_constraint(child), node_is_impossible(debugger->vm, child) ? " (impossible)" : "")};
        muli_node_location(machine->node, &target.location);
        GC_PUSH(&targets, target);
    }
    engine_inquire(debugger->engine, false);
    *count = targets.count;
    return view_keep(debugger, targets.items);
}
