#include "vm/search/objective.h"

#include "vm/runtime/operations.h"
#include "vm/search/references.h"

/* What Vm.cost points to. */
typedef struct Cost {
    Term *term;
    Frozen *frames;  /* at the call, if the term is symbolic */
    uint64_t search; /* its first epoch, which its forks share */
} Cost;

static Term *path_cost(const Search *search) {
    const Cost *cost = search->engine->vm->cost.pointer;
    return cost && cost->search == search->ownership.first ? cost->term : NULL;
}

static void set_path_cost(const Search *search, Term *term) {
    Vm *vm = search->engine->vm;
    Cost *cost = heap_allocate(&vm->heap, sizeof *cost);
    *cost = (Cost){term, term->operation == TERM_CONSTANT ? NULL : stack_snapshot(vm), search->ownership.first};
    vm_write(vm, &vm->cost.bits, (uintptr_t)cost);
}

static bool is_better(const Objective *objective, int64_t cost) {
    return !objective->has_best || (objective->goal == MULI_MAXIMIZE ? cost > objective->best : cost < objective->best);
}

static Relation better_relation(const Objective *objective) {
    return objective->goal == MULI_MAXIMIZE ? RELATION_GREATER : RELATION_LESS;
}

/* A replay shows what the node did, whatever has been found since. */
static bool has_bound(const Search *search) {
    return search->objective->has_best && !machine_is_replaying(&search->engine->machine);
}

static bool is_certainly_beaten(const Search *search, const Term *cost) {
    return cost->operation == TERM_CONSTANT && has_bound(search) && !is_better(search->objective, cost->constant);
}

static Condition *with_bound(const Search *search, Condition *condition, Term *cost) {
    const Objective *objective = search->objective;
    if (!has_bound(search) || cost->operation == TERM_CONSTANT) return condition;
    Relation relation = better_relation(objective);
    bool is_there = condition && condition->left == cost && condition->relation == relation &&
                    condition->right->operation == TERM_CONSTANT && condition->right->constant == objective->best;
    return is_there ? condition
                    : condition_extend(condition, relation, cost, term_constant(TYPE_LONG, objective->best));
}

static Objective *objective_of(Search *search, MuliGoal goal) {
    if (!search->objective) {
        search->objective = gc_allocate(sizeof *search->objective);
        search->objective->goal = goal;
    }
    return search->objective;
}

Value objective_declare_cost(Vm *vm, Slot *arguments) {
    const char *name = native_method(vm)->name;
    MuliGoal goal = strcmp(name, "maximize") == 0 ? MULI_MAXIMIZE : MULI_MINIMIZE;
    Search *search = engine_of(vm)->machine.search;
    if (!search || !vm->in_search)
        return throw_new(vm, "java/lang/IllegalStateException", "Muli.%s() was called outside a search", name);
    if (vm->in_sandbox) return NOTHING;
    if (objective_of(search, goal)->goal != goal)
        return throw_new(vm, "java/lang/IllegalStateException",
                         "one search cannot both minimize and maximize; negate one of the costs");
    Term *cost = value_term(value_at(arguments, 'J'), TYPE_LONG);
    set_path_cost(search, cost);
    return is_certainly_beaten(search, cost) ? vm_signal(vm, OUTCOME_BOUND) : NOTHING;
}

Verdict objective_check(Search *search, const Node *node, Condition *condition, bool *is_bounded) {
    Vm *vm = search->engine->vm;
    trail_navigate(&vm->trail, node_origin(node)->state.segment);
    Term *cost = path_cost(search);
    Condition *bounded = cost ? with_bound(search, condition, cost) : condition;
    Verdict verdict = cost && is_certainly_beaten(search, cost) ? VERDICT_INCONSISTENT
                      : bounded                                 ? solver_check(vm->solver, bounded)
                                                                : VERDICT_CONSISTENT;
    *is_bounded = verdict == VERDICT_INCONSISTENT && cost && has_bound(search);
    /* Which of the two it is matters only to those who read the reason, and in a model is a hard question. */
    if (*is_bounded && search->is_watched && condition && !condition->is_model &&
        node_origin(node)->branch.kind != BRANCH_COST) {
        Verdict alone = solver_check(vm->solver, condition);
        if (alone == VERDICT_INTERRUPTED) return alone;
        *is_bounded = alone != VERDICT_INCONSISTENT;
    }
    return verdict;
}

/* Whether the cost can only be that. Not asked of a model, where finding out would hold back a solution for as long
 * as it takes to find the next. */
static bool is_only_cost(Vm *vm, Term *cost, Term *value) {
    if (vm->condition && vm->condition->is_model) return false;
    return solver_is_plainly(vm->solver, vm->condition, cost, value->constant);
}

/* Runs on top of the frames that declared the cost, so that its choice is shown there, but returns from the region.
 * The arguments are the two slots of the result, and Vm.last_frames. */
static Value settle(Vm *vm, Slot *arguments) {
    Search *search = engine_of(vm)->machine.search;
    Term *cost = path_cost(search), *value;
    if (!references_make_tables(search)) return NOTHING;
    if (vm->decision.kind == BRANCH_COST && vm->decision.alternative == 0) {
        value = vm->decision.branch->right;
    } else {
        Bits bits;
        Condition *bounded = with_bound(search, vm->condition, cost);
        Verdict verdict = references_improve(search, bounded, cost, search->objective->goal == MULI_MAXIMIZE, &bits);
        if (verdict == VERDICT_INCONSISTENT) return vm_signal(vm, OUTCOME_BOUND);
        if (verdict != VERDICT_CONSISTENT)
            return vm_signal(vm, verdict == VERDICT_UNDECIDED ? OUTCOME_UNDECIDED : OUTCOME_TICK);
        value = term_constant(TYPE_LONG, bits);
        if (!is_only_cost(vm, cost, value)) {
            uint8_t relation = (uint8_t)better_relation(search->objective);
            branch_offer(vm, (Branch){cost, {value}, .count = 2, .kind = BRANCH_COST, .relation = relation});
            return NOTHING;
        }
    }
    decision_take(vm, BRANCH_COST);
    set_path_cost(search, value);
    vm->result = (Value){arguments[0], arguments[1]};
    vm->last_frames = arguments[2].pointer;
    stack_restore(&vm->stack, NULL);
    return vm_signal(vm, OUTCOME_RETURNED);
}

Outcome objective_conclude(Search *search, Outcome outcome) {
    Vm *vm = search->engine->vm;
    Term *cost = outcome == OUTCOME_RETURNED ? path_cost(search) : NULL;
    if (!cost) return outcome;
    if (cost->operation == TERM_CONSTANT) return is_certainly_beaten(search, cost) ? OUTCOME_BOUND : outcome;
    if (!search->objective->settle)
        search->objective->settle = native_define(vm, "<cost>", "(JLjava/lang/Object;)V", settle);
    stack_restore(&vm->stack, ((const Cost *)vm->cost.pointer)->frames);
    stack_push(&vm->stack, search->objective->settle,
               (Slot[]){vm->result.first, vm->result.second, {.pointer = vm->last_frames}});
    return OUTCOME_NONE;
}

bool objective_is_open(const Search *search) {
    const Term *cost = search->objective ? path_cost(search) : NULL;
    return cost && cost->operation != TERM_CONSTANT;
}

bool objective_path_cost(const Search *search, int64_t *cost) {
    const Term *term = path_cost(search);
    if (term) *cost = term->constant;
    return term;
}

Condition *objective_bound(const Search *search, const Frozen **frames) {
    Term *cost = search->objective ? path_cost(search) : NULL;
    if (cost) *frames = ((const Cost *)search->engine->vm->cost.pointer)->frames;
    return cost ? with_bound(search, NULL, cost) : NULL;
}

bool objective_improve(Objective *objective, int64_t cost) {
    if (!is_better(objective, cost)) return false;
    objective->has_best = true;
    objective->best = cost;
    return true;
}

MuliGoal muli_search_goal(const Search *search) {
    return search->objective ? search->objective->goal : MULI_NO_GOAL;
}

bool muli_search_best_cost(const Search *search, int64_t *cost) {
    bool has_best = search->objective && search->objective->has_best;
    if (has_best) *cost = search->objective->best;
    return has_best;
}

void muli_search_tighten_bound(Search *search, MuliGoal goal, int64_t cost) {
    if (goal != MULI_NO_GOAL && objective_of(search, goal)->goal == goal) objective_improve(search->objective, cost);
}
