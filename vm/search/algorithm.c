/* The whole algorithm:
 *
 *     while the reader wants a solution and a node is open
 *         select    the strategy picks an open node
 *         impose    the solver checks its constraint; the heap is undone to the common ancestor and redone down to it
 *         run       the interpreter goes on until it returns, throws, fails or offers a choice
 *         conclude  that outcome becomes the node's kind: a choice opens its children, a solution goes to the reader
 *
 * It is cut into steps, which engine.c calls, so that it can stop anywhere and searches nest without recursion.
 * A step that is interrupted leaves its phase as it is, and is taken again. */
#include "vm/search/algorithm.h"

#include "vm/runtime/text/guess.h"
#include "vm/search/extension.h"
#include "vm/search/leaf.h"
#include "vm/search/losses.h"
#include "vm/search/objective.h"
#include "vm/search/reader.h"
#include "vm/search/references.h"
#include "vm/search/run.h"
#include "vm/search/solution/solution.h"
#include "vm/search/totals.h"

void node_begin(MuliVm *engine, Node *node) {
    machine_turn_to(engine, node);
    engine->machine.search->current = node;
    node->flags |= NODE_RUNNING;
}

void step_select(MuliVm *engine) {
    Search *search = engine->machine.search;
    if (UNLIKELY(reader_may_be_served(search)) && reader_return_if_served(engine)) return;
    if (EXTENSIONS(engine, between_nodes, engine)) return;
    Node *node = search->strategy->next(search->frontier);
    if (UNLIKELY(!node)) {
        /* Only an embedder's strategy gives nodes up. */
        search_end(search, MULI_END_ABANDONED, "the strategy dropped open nodes");
        return;
    }
    search->open--;
    if (LIKELY(node->kind == MULI_UNEVALUATED))
        node_begin(engine, node);
    else
        EXTENSIONS(engine, resumes, engine, node);
}

inline void node_take_turn(Search *search, Node *node, MuliSolution *solution) {
    if (EXTENSIONS(search->engine, takes_node, search, node, solution)) return;
    if (node->kind == MULI_CHOICE) {
        search_add_open(search, node->choice->children, node->choice->branch.count);
        return;
    }
    if (search->keeps_tree) tree_note_finished(node);
    if (node->kind == MULI_FAIL || node->flags & NODE_REPORTED) return;
    if (solution_report(search, solution) && search->request.keeps_solutions) reader_receive(search, solution);
}

/* Machine.node has its choice or leaf. */
static void end_node(MuliVm *engine, MuliNodeKind kind, MuliSolution *solution) {
    Search *search = engine->machine.search;
    Node *node = engine->machine.node;
    node->kind = (uint8_t)kind;
    node->flags &= (uint8_t)~NODE_RUNNING;
    totals_count_evaluated(&search->totals, kind);
    EXTENSIONS(engine, node_evaluated, engine);
    if (search->is_watched) search_tell_node(search, node);
    engine->machine.phase = PHASE_SELECT;
    node_take_turn(search, node, solution);
    bool is_too_deep = kind == MULI_CHOICE && node->choice->child_depth > engine->options.max_depth;
    if (!search->keeps_tree) node->choice = NULL;
    if (UNLIKELY(is_too_deep))
        engine_refuse_depth(engine);
    else if (UNLIKELY(engine->observes_nodes))
        engine_notify(engine, EVENT_NODE_ENDED);
    EXTENSIONS(engine, node_ended, engine);
}

static void end_as_fail(MuliVm *engine, MuliFailReason reason, const Frozen *frames) {
    engine->machine.node->reason = (uint8_t)reason;
    if (UNLIKELY(reason == MULI_FAIL_UNDECIDED)) losses_note_undecided(engine->machine.search, frames);
    end_node(engine, MULI_FAIL, NULL);
}

static MuliFailReason reason_for(Verdict verdict) {
    return verdict == VERDICT_UNDECIDED ? MULI_FAIL_UNDECIDED : MULI_FAIL_INCONSISTENT;
}

/* Goes to the state at the node's origin, where the instruction that offered the choice runs again and takes it. */
static void enter(MuliVm *engine, const Node *node, Condition *condition) {
    Vm *vm = engine->vm;
    const Choice *origin = node_origin(node);
    vm_restore(vm, &origin->state);
    vm->condition = engine->machine.checked = condition;
    vm->decision = (Decision){origin->branch.kind, node->index, &origin->branch};
    vm->loose_pins = NULL;
    vm->last_frames = NULL;
    vm->merging = NULL;
    vm_begin_epoch(vm);
    engine->machine.phase = PHASE_RUN;
    if (UNLIKELY(engine->observes_nodes)) {
        stack_top(&vm->stack);
        engine_notify(engine, EVENT_NODE_ENTERED);
    }
}

void step_impose(MuliVm *engine) {
    Search *search = engine->machine.search;
    Node *node = engine->machine.node;
    /* Whether a branch that only fails is consistent matters to nobody but those who read the reason. */
    if (node_is_doomed(node) && !search->is_watched) {
        end_as_fail(engine, MULI_FAIL_EXPLICIT, NULL);
        return;
    }
    Condition *condition = node_condition(node);
    bool is_bounded = false;
    Verdict verdict = UNLIKELY(search->objective) ? objective_check(search, node, condition, &is_bounded)
                      : condition                 ? solver_check(engine->vm->solver, condition)
                                                  : VERDICT_CONSISTENT;
    if (LIKELY(verdict == VERDICT_CONSISTENT))
        enter(engine, node, condition);
    else if (UNLIKELY(verdict == VERDICT_INTERRUPTED))
        engine_tick(engine);
    else if (!EXTENSIONS(engine, takes_outcome, engine, false))
        end_as_fail(engine, is_bounded ? MULI_FAIL_BOUND : reason_for(verdict), node_origin(node)->state.frames);
}

static void conclude_choice(MuliVm *engine) {
    Vm *vm = engine->vm;
    Node *node = engine->machine.node;
    Choice *choice = node->choice = choice_new(engine->machine.search, node, vm->branch.count);
    choice->branch = vm->branch;
    choice->state = vm_capture(vm);
    choice->reader = engine->machine.reader;
    end_node(engine, MULI_CHOICE, NULL);
}

static void conclude_fail(MuliVm *engine, MuliFailReason reason) {
    Vm *vm = engine->vm;
    Frozen *frames = reason == MULI_FAIL_UNDECIDED ? stack_snapshot(vm) : NULL;
    if (UNLIKELY(reason == MULI_FAIL_UNSUPPORTED)) losses_note_unsupported(engine->machine.search);
    if (engine->machine.search->is_watched) engine->machine.node->leaf = leaf_of_failure(engine, reason);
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
    if (solution_is_wanted(search)) {
        Verdict verdict;
        solution = solution_new(search, node, result, outcome == OUTCOME_THREW, &verdict);
        if (verdict == VERDICT_INTERRUPTED)
            engine_tick(engine);
        else if (!solution)
            conclude_fail(engine, reason_for(verdict));
        if (!solution) return;
    }
    vm->exception = NULL;
    if (search->is_watched) node->leaf = leaf_of_solution(engine, outcome, result, solution);
    /* The listener may ask for the text, which needs the path's state; a debugger has sealed that already. */
    end_node(engine, outcome == OUTCOME_THREW ? MULI_EXCEPTION : MULI_VALUE, solution);
    if (!engine->options.debug) trail_discard(&vm->trail);
}

/* Whether the constraints that the node's own code added can hold. */
static Verdict check_additions(const MuliVm *engine, Outcome outcome) {
    const Vm *vm = engine->vm;
    if (UNLIKELY(outcome == OUTCOME_INCONSISTENT)) return VERDICT_INCONSISTENT;
    if (UNLIKELY(outcome == OUTCOME_UNDECIDED)) return VERDICT_UNDECIDED;
    /* Not asked where it only decides the reason of a failure, and nobody reads that. */
    bool is_unchecked = vm->condition != engine->machine.checked && outcome != OUTCOME_BOUND &&
                        (outcome != OUTCOME_FAILED || engine->machine.search->is_watched);
    Verdict verdict = is_unchecked ? solver_check(vm->solver, vm->condition) : VERDICT_CONSISTENT;
    bool is_solution = outcome == OUTCOME_RETURNED || outcome == OUTCOME_THREW;
    if (UNLIKELY(vm->free) && verdict == VERDICT_CONSISTENT && (is_solution || outcome == OUTCOME_CHOICE))
        return references_conclude(engine->machine.search,
                                   outcome == OUTCOME_THREW ||
                                       (is_solution && !objective_is_open(engine->machine.search)));
    return verdict;
}

void step_conclude(MuliVm *engine) {
    Machine *machine = &engine->machine;
    Verdict verdict = check_additions(engine, machine->outcome);
    if (UNLIKELY(verdict == VERDICT_INTERRUPTED)) {
        engine_tick(engine);
        return;
    }
    Outcome outcome = LIKELY(verdict == VERDICT_CONSISTENT) ? machine->outcome : OUTCOME_INCONSISTENT;
    if (UNLIKELY(machine->search->objective) && !(outcome = objective_conclude(machine->search, outcome))) {
        machine->checked = engine->vm->condition;
        machine->phase = PHASE_RUN;
        return;
    }
    bool is_solution = outcome == OUTCOME_RETURNED || outcome == OUTCOME_THREW;
    if (UNLIKELY(engine->vm->has_symbolic_text) && is_solution && !(is_solution = guesses_settle(engine->vm)))
        outcome = OUTCOME_UNSUPPORTED;
    if (UNLIKELY(engine->vm->loose_pins)) losses_note_pins(machine->search, is_solution);
    if (EXTENSIONS(engine, takes_outcome, engine, outcome == OUTCOME_CHOICE)) return;
    if (outcome == OUTCOME_CHOICE)
        conclude_choice(engine);
    else if (is_solution)
        conclude_solution(engine, outcome);
    else
        conclude_fail(engine, outcome == OUTCOME_FAILED        ? MULI_FAIL_EXPLICIT
                              : outcome == OUTCOME_BOUND       ? MULI_FAIL_BOUND
                              : outcome == OUTCOME_UNSUPPORTED ? MULI_FAIL_UNSUPPORTED
                                                               : reason_for(verdict));
}
