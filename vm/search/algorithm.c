/* Evaluating one node: choosing it, imposing its constraint, and turning the interpreter's outcome into its kind. */
#include "vm/runtime/native.h"
#include "vm/search/search.h"

static bool is_replay(const Machine *machine) {
    return machine->errand == ERRAND_REPLAY && machine->node == machine->errand_node;
}

static bool is_out_of_turn(const Machine *machine) {
    return machine->node == machine->errand_node;
}

void node_begin(MuliVm *engine, Node *node) {
    Machine *machine = &engine->machine;
    machine->node = node;
    machine->turn = ++engine->run->turns;
    machine->phase = PHASE_IMPOSE;
    if (is_replay(machine)) return;
    machine->search->current = node;
    node->flags |= NODE_RUNNING;
}

static void refuse_from(Search *search, const Node *node) {
    char *path = muli_node_path(node);
    uint32_t count = muli_node_child_count(node);
    const char *message = gc_format("there is no node at the path %s: the node at \"%s\" has %u children",
                                    search->engine->options.from, path, count);
    free(path);
    engine_end_program(search->engine, MULI_END_ERROR, 2, message);
}

/* On the way to the node that the search is to stay below, only one child of each choice is open. */
static void follow_from(Search *search, Node *node) {
    uint32_t wanted = search->from.items[muli_node_depth(node)];
    if (wanted >= muli_node_child_count(node)) {
        refuse_from(search, node);
        return;
    }
    for (uint32_t i = 0; i < node->choice->branch.count; i++)
        node->choice->children[i].flags |= i == wanted ? 0 : NODE_EXCLUDED;
    search_add_open(search, &node->choice->children[wanted], 1);
}

static void refuse_depth(Search *search) {
    bool is_depth_first = strcmp(search->strategy->name, "dfs") == 0;
    const char *message = gc_format(
        "the search reached the depth limit of %u. %s", search->engine->options.max_depth,
        is_depth_first ? "Depth-first search never leaves an endless path: try --strategy iddfs, or raise --max-depth"
                       : "Raise it with --max-depth");
    engine_end_program(search->engine, MULI_END_DEPTH, 3, message);
}

/* The strategy has come to an evaluated node: its children open, or its solution goes to the reader. */
static void take_turn(Search *search, Node *node, MuliSolution *solution) {
    if (UNLIKELY(muli_node_depth(node) < search->from.count)) {
        follow_from(search, node);
    } else if (node->kind == MULI_CHOICE) {
        search_add_open(search, node->choice->children, node->choice->branch.count);
    } else {
        if (search->keeps_tree) tree_note_finished(node);
        if (node->kind == MULI_FAIL || node->flags & NODE_REPORTED) return;
        if (solution)
            solution_report(solution);
        else
            search->solution_count++;
        reader_receive(search, solution);
    }
}

static void catch_up(Search *search, Node *node) {
    MuliSolution *waiting = NULL;
    node->flags &= (uint8_t)~NODE_AHEAD;
    if (node->kind == MULI_VALUE || node->kind == MULI_EXCEPTION) {
        waiting = node->leaf->debug->waiting;
        node->leaf->debug->waiting = NULL;
    }
    take_turn(search, node, waiting);
}

static bool reader_is_served(Search *search) {
    const Request *request = &search->request;
    while (search->early_taken < search->early.count && request->count < request->most)
        reader_receive(search, search->early.items[search->early_taken++]);
    bool has_enough = request->count >= request->most;
    if (!search->open)
        search_end(search, MULI_END_EXHAUSTED, NULL);
    else if (search->solution_count >= search->limit || (has_enough && request->is_last))
        search_end(search, MULI_END_LIMIT, NULL);
    return has_enough || search->end_reason;
}

void step_select(MuliVm *engine) {
    Search *search = engine->machine.search;
    if (UNLIKELY(reader_is_served(search))) {
        reader_return(engine);
        return;
    }
    if (UNLIKELY(search->shedding.due != UINT64_MAX) &&
        (search->next_id > search->shedding.due || engine->vm->is_unrepeatable))
        tree_shed(search);
    if (UNLIKELY(engine->run->kept_nodes > engine->run->next_prune) && !engine->machine.errand) trees_prune(engine);
    if (UNLIKELY(engine->run->wants_to_divide) && divide_prepare(engine)) return;
    Node *node = search->strategy->next(search->frontier);
    if (UNLIKELY(!node)) {
        /* Only an embedder's strategy gives nodes up. */
        search_end(search, MULI_END_ABANDONED, "the strategy dropped open nodes");
        return;
    }
    search->open--;
    if (LIKELY(node->kind == MULI_UNEVALUATED))
        node_begin(engine, node);
    else if (!refresh_begin(engine, node))
        catch_up(search, node);
}

static void count_node(Search *search, const Node *node) {
    MuliTotals *totals = &search->totals;
    totals->unevaluated--;
    totals->choices += node->kind == MULI_CHOICE;
    totals->values += node->kind == MULI_VALUE;
    totals->exceptions += node->kind == MULI_EXCEPTION;
    totals->fails += node->kind == MULI_FAIL;
}

static void hold_back(MuliVm *engine, Node *node, MuliSolution *solution) {
    node->flags |= engine->machine.errand == ERRAND_AHEAD ? NODE_AHEAD | NODE_TENTATIVE : NODE_AHEAD;
    if (!solution) return;
    if (engine->machine.errand == ERRAND_NOW) {
        solution_report(solution);
        GC_PUSH(&solution->search->early, solution);
    } else {
        node->leaf->debug->waiting = solution;
    }
}

/* The node has its kind, and its choice or leaf. */
static void node_end(MuliVm *engine, MuliSolution *solution) {
    Machine *machine = &engine->machine;
    Search *search = machine->search;
    Node *node = machine->node;
    node->flags &= (uint8_t)~NODE_RUNNING;
    count_node(search, node);
    if (search->is_watched) search_tell_node(search, node);
    machine->phase = is_out_of_turn(machine) ? PHASE_IDLE : PHASE_SELECT;
    if (UNLIKELY(is_out_of_turn(machine)))
        hold_back(engine, node, solution);
    else
        take_turn(search, node, solution);
    bool is_too_deep = node->kind == MULI_CHOICE && node->choice->child_depth > engine->options.max_depth;
    if (!search->keeps_tree) node->choice = NULL;
    if (UNLIKELY(is_too_deep))
        refuse_depth(search);
    else if (UNLIKELY(engine->observes_nodes))
        engine_notify(engine, EVENT_NODE_ENDED);
    if (UNLIKELY(machine->refreshed == node)) refresh_end(engine);
}

static void end_replay(MuliVm *engine) {
    trail_discard(&engine->vm->trail);
    engine->machine.phase = PHASE_IDLE;
    engine_notify(engine, EVENT_NODE_ENDED);
}

static void note_undecided(Search *search, Site site) {
    MuliVm *engine = search->engine;
    engine->run->had_undecided = true;
    const char *message = gc_format("the solver could not decide a path within %g s, so solutions may be missing; "
                                    "narrow the variables' ranges or raise --solver-timeout",
                                    engine->options.solver_timeout);
    search_lose_paths(search, site, message, search->totals.undecided++ == 0 && !search->is_silent);
}

static void end_as_fail(MuliVm *engine, MuliFailReason reason, Frozen *frames) {
    Node *node = engine->machine.node;
    node->kind = MULI_FAIL;
    node->reason = (uint8_t)reason;
    if (UNLIKELY(reason == MULI_FAIL_UNDECIDED))
        note_undecided(engine->machine.search, walk_to_program(frozen_walk(frames)));
    node_end(engine, NULL);
}

static MuliFailReason reason_for(Verdict verdict) {
    return verdict == VERDICT_UNDECIDED ? MULI_FAIL_UNDECIDED : MULI_FAIL_INCONSISTENT;
}

void step_impose(MuliVm *engine) {
    Vm *vm = engine->vm;
    Machine *machine = &engine->machine;
    Node *node = machine->node;
    Choice *origin = node_origin(node);
    /* Whether a branch that only fails is consistent matters to nobody but those who read the reason. */
    if (origin->branch.doomed >> (node->index & 1) & 1 && !machine->search->is_watched) {
        end_as_fail(engine, MULI_FAIL_EXPLICIT, NULL);
        return;
    }
    Condition *condition = node_condition(node);
    Verdict verdict = condition ? solver_check(vm->solver, condition) : VERDICT_CONSISTENT;
    if (UNLIKELY(verdict == VERDICT_INTERRUPTED)) {
        engine_tick(engine);
    } else if (verdict != VERDICT_CONSISTENT) {
        if (is_replay(machine))
            end_replay(engine);
        else if (UNLIKELY(machine->refreshed == node) && refresh_conclude(engine, false))
            catch_up(machine->search, node);
        else
            end_as_fail(engine, reason_for(verdict), origin->state.frames);
    } else {
        vm_restore(vm, &origin->state);
        vm->condition = machine->checked = condition;
        vm->decision = (Decision){origin->branch.kind, node->index, &origin->branch};
        vm->loose_pins = NULL;
        vm->last_frames = NULL;
        vm_begin_epoch(vm);
        machine->phase = PHASE_RUN;
        if (UNLIKELY(engine->observes_nodes)) {
            stack_top(&vm->stack);
            engine_notify(engine, EVENT_NODE_ENTERED);
        }
    }
}

static bool first_pin_on_line(Run *run, Site site) {
    uint32_t line = site.method ? code_line(site.method->code, site.pc) : 0;
    VECTOR_EACH (warned, &run->warned_pins) {
        if (warned->pc == line && (warned->method == site.method ||
                                   (warned->method && site.method && warned->method->owner == site.method->owner)))
            return false;
    }
    GC_PUSH(&run->warned_pins, (Site){site.method, line});
    return true;
}

static void note_loose_pins(MuliVm *engine) {
    static const char message[] = "a symbolic value was pinned to one of several possible values, so solutions may be "
                                  "missing; call Muli.enumerate on it first to try each";
    Search *search = engine->machine.search;
    for (const LoosePin *pin = engine->vm->loose_pins; pin; pin = pin->next)
        search_lose_paths(search, pin->site, message, !search->is_silent && first_pin_on_line(engine->run, pin->site));
}

static void conclude_choice(MuliVm *engine) {
    Vm *vm = engine->vm;
    Node *node = engine->machine.node;
    Choice *choice = choice_new(engine->machine.search, node, vm->branch.count);
    choice->branch = vm->branch;
    choice->state = vm_capture(vm);
    choice->reader = engine->machine.reader;
    node->kind = MULI_CHOICE;
    node->choice = choice;
    node_end(engine, NULL);
}

static Site throw_site(const Vm *vm, const Object *throwable) {
    if (vm->last_frames) return walk_to_program(frozen_walk(vm->last_frames));
    const Array *backtrace = field_get(throwable, class_field(vm->known.throwable, "backtrace", NULL)).first.array;
    const BacktraceEntry *entries = backtrace ? ARRAY_DATA(const BacktraceEntry, backtrace) : NULL;
    for (int32_t i = 0; backtrace && i < backtrace->length / 2; i++) {
        if (entries[i].method->owner->origin == ORIGIN_PROGRAM && entries[i].method->code)
            return (Site){entries[i].method, (uint32_t)entries[i].pc};
    }
    return (Site){0};
}

/* For those who watch. Without a debugger, what the leaf wrote is of no further use, and stays open on the trail. */
static Leaf *leaf_new(MuliVm *engine, Outcome outcome, Value result) {
    Vm *vm = engine->vm;
    if (!engine->machine.search->is_watched) return NULL;
    Leaf *leaf = heap_allocate(&vm->heap, sizeof *leaf + (engine->options.debug ? sizeof *leaf->debug : 0));
    leaf->site = outcome == OUTCOME_THREW      ? throw_site(vm, result.first.object)
                 : outcome == OUTCOME_RETURNED ? walk_to_program(frozen_walk(vm->last_frames))
                                               : walk_to_program(stack_walk(&vm->stack));
    if (!engine->options.debug) return leaf;
    leaf->debug = (struct LeafState *)(leaf + 1);
    *leaf->debug = (struct LeafState){.state = vm_capture(vm), .reader = engine->machine.reader, .result = result};
    if (!leaf->debug->state.frames) leaf->debug->state.frames = vm->last_frames;
    return leaf;
}

static void conclude_fail(MuliVm *engine, MuliFailReason reason) {
    Vm *vm = engine->vm;
    Frozen *frames = reason == MULI_FAIL_UNDECIDED ? stack_snapshot(vm) : NULL;
    engine->machine.node->leaf = leaf_new(engine, OUTCOME_FAILED, NOTHING);
    trail_discard(&vm->trail);
    vm->exception = NULL;
    end_as_fail(engine, reason, frames);
}

static void conclude_solution(MuliVm *engine, Outcome outcome) {
    Vm *vm = engine->vm;
    Search *search = engine->machine.search;
    Node *node = engine->machine.node;
    Value result = outcome == OUTCOME_THREW ? object_value(vm->exception) : vm->result;
    MuliSolution *solution = NULL;
    if (search->is_watched || search->request.keeps_solutions || engine->options.listener.solution) {
        Verdict verdict;
        solution = solution_new(search, node, result, outcome == OUTCOME_THREW ? 'L' : search->result_letter, &verdict);
        if (verdict == VERDICT_INTERRUPTED)
            engine_tick(engine);
        else if (!solution)
            conclude_fail(engine, reason_for(verdict));
        if (!solution) return;
    }
    vm->exception = NULL;
    node->kind = outcome == OUTCOME_THREW ? MULI_EXCEPTION : MULI_VALUE;
    node->leaf = leaf_new(engine, outcome, result);
    if (node->leaf) node->leaf->text = muli_solution_text(solution);
    /* The listener may ask for the text, which needs the path's state; a debugger has sealed that already. */
    node_end(engine, solution);
    if (!engine->options.debug) trail_discard(&vm->trail);
}

void step_conclude(MuliVm *engine) {
    Vm *vm = engine->vm;
    Machine *machine = &engine->machine;
    Outcome outcome = machine->outcome;
    if (UNLIKELY(is_replay(machine))) {
        vm->exception = NULL;
        end_replay(engine);
        return;
    }
    Verdict verdict = outcome == OUTCOME_INCONSISTENT ? VERDICT_INCONSISTENT
                      : outcome == OUTCOME_UNDECIDED  ? VERDICT_UNDECIDED
                                                      : VERDICT_CONSISTENT;
    /* A pin is always consistent, but ruling out an overflow may not be. */
    bool is_unchecked = vm->condition != machine->checked && engine->options.exclude_overflow &&
                        (outcome != OUTCOME_FAILED || machine->search->is_watched);
    if (is_unchecked && verdict == VERDICT_CONSISTENT) verdict = solver_check(vm->solver, vm->condition);
    if (UNLIKELY(verdict == VERDICT_INTERRUPTED)) {
        engine_tick(engine);
        return;
    }
    if (UNLIKELY(vm->loose_pins) &&
        (outcome == OUTCOME_CHOICE || outcome == OUTCOME_FAILED || verdict != VERDICT_CONSISTENT))
        note_loose_pins(engine);
    if (UNLIKELY(machine->refreshed == machine->node) &&
        refresh_conclude(engine, verdict == VERDICT_CONSISTENT && outcome == OUTCOME_CHOICE))
        catch_up(machine->search, machine->node);
    else if (UNLIKELY(verdict != VERDICT_CONSISTENT))
        conclude_fail(engine, reason_for(verdict));
    else if (outcome == OUTCOME_CHOICE)
        conclude_choice(engine);
    else if (outcome == OUTCOME_FAILED)
        conclude_fail(engine, MULI_FAIL_EXPLICIT);
    else
        conclude_solution(engine, outcome);
}
