/* Labels are defined by the condition, and not by how it was solved. First, each + - * and negation in the constraints
 * is kept from overflowing, oldest first, where that is possible. Then each variable in order of declaration takes the
 * possible value nearest to zero. Independent variables cannot affect each other's labels, so only those that are tied
 * to the terms asked for are visited.
 *
 * Showing that no nearer value is possible can be far harder than finding a solution. Where it is, a new solver labels
 * the whole condition with a fixed effort, and takes the rest from its model: that too depends on the condition alone,
 * though whether it comes to that may not. */
#include "vm/solver/label.h"

#include "vm/solver/oracle.h"

/* Seconds after which any model will do, unless the solver has no time limit. */
static const double PATIENCE = 2;

enum { FIRST_EFFORT = 50000, FINAL_EFFORT = 500000 };

static int compare_declarations(const void *one, const void *other) {
    const Term *first = *(Term *const *)one, *second = *(Term *const *)other;
    if (first->variable.index != second->variable.index) return first->variable.index < second->variable.index ? -1 : 1;
    return strcmp(first->variable.name, second->variable.name);
}

static void list_variables(const Walk *walk, TermList *variables) {
    for (uint32_t i = 0; i < walk_count(walk); i++)
        if (walk_term(walk, i)->operation == TERM_VARIABLE) VECTOR_PUSH(variables, walk_term(walk, i));
}

/* Lists the variables that are to be pinned, in order. */
static void find_variables(Solver *solver, Condition *condition, Term *const *terms, size_t count) {
    Walk *walk = &solver->model.walk;
    TermList *variables = &solver->variables;
    variables->count = 0;
    evaluation_reset(&solver->model);
    if (solver->options.z3_only) {
        constraints_of(condition, &solver->constraints);
        constraints_slice(&solver->constraints, terms, count);
        VECTOR_EACH (constraint, &solver->constraints) walk_add_constraint(walk, *constraint);
        list_variables(walk, variables);
    } else {
        for (size_t i = 0; i < count; i++) walk_add(walk, terms[i]);
        list_variables(walk, variables);
        chain_relate(&solver->chain, variables);
    }
    if (variables->count > 1) qsort(variables->items, variables->count, sizeof(Term *), compare_declarations);
}

static void renew_patience(Solver *solver) {
    double limit = solver->options.timeout;
    patience_renew(&solver->patience, limit < PATIENCE ? limit : PATIENCE);
    solver->patience.effort = solver->is_afresh ? FINAL_EFFORT : FIRST_EFFORT;
}

/* Extends a consistent condition by a value for each listed variable, and leaves a model of the result. */
static Verdict pin_variables(Solver *solver, Condition *condition, Condition **pinned) {
    bool is_hurried = false;
    renew_patience(solver);
    if (!solver->options.z3_only) chain_anticipate(&solver->chain, &solver->variables);
    VECTOR_EACH (listed, &solver->variables) {
        Term *variable = *listed;
        if (!solver->options.z3_only && chain_is_decided(&solver->chain, variable)) continue;
        Bits value = oracle_value(solver, variable);
        Verdict verdict = VERDICT_CONSISTENT;
        if (!is_hurried && variable->notation == NOTATION_PRINTABLE)
            verdict = label_printable(solver, *pinned, variable, &value);
        else if (!is_hurried && type_is_floating(variable->type))
            verdict = label_floating(solver, condition, *pinned, variable, &value);
        else if (!is_hurried)
            verdict = oracle_optimise(solver, *pinned, variable, GOAL_NEAREST_ZERO, &value);
        if (verdict == VERDICT_INTERRUPTED) return verdict;
        is_hurried |= verdict == VERDICT_UNDECIDED;
        solver->has_run_out |= is_hurried && !solver->patience.effort;
        *pinned = condition_bound(*pinned, variable, RELATION_IDENTICAL, value);
        /* This check has the full time limit: without it there is no label at all. */
        Patience spent = solver->patience;
        verdict = oracle_begin(solver, *pinned);
        solver->patience = spent;
        if (verdict != VERDICT_CONSISTENT) return verdict == VERDICT_INCONSISTENT ? VERDICT_UNDECIDED : verdict;
    }
    return VERDICT_CONSISTENT;
}

/* Lists the operations of a condition that can overflow, and says whether one does in the model. */
static bool model_overflows(Solver *solver, Condition *condition, TermList *operations) {
    /* The solver's own evaluation takes shortcuts past the operations. */
    Evaluation whole = {solver->model.value_of, solver->model.context}, *model = &whole;
    constraints_of(condition, &solver->constraints);
    VECTOR_EACH (constraint, &solver->constraints) walk_add_constraint(&model->walk, *constraint);
    bool overflows = false;
    for (uint32_t i = 0; i < walk_count(&model->walk); i++) {
        Condition guard = {.left = walk_term(&model->walk, i), .relation = RELATION_NO_OVERFLOW};
        if (!term_can_overflow(guard.left)) continue;
        VECTOR_PUSH(operations, guard.left);
        overflows = overflows || !evaluate_constraint(model, &guard);
    }
    evaluation_free(model);
    return overflows;
}

/* Adds all the guards at once if they are consistent, which comes to the same as adding them one by one. */
static Verdict guard_operations(Solver *solver, const TermList *operations, Condition **guarded) {
    renew_patience(solver);
    Condition *all = *guarded;
    VECTOR_EACH (operation, operations) all = condition_extend(all, RELATION_NO_OVERFLOW, *operation, NULL);
    Verdict verdict = oracle_satisfy(solver, all);
    if (verdict == VERDICT_CONSISTENT) *guarded = all;
    if (verdict != VERDICT_INCONSISTENT) return verdict;
    VECTOR_EACH (operation, operations) {
        Condition *next = condition_extend(*guarded, RELATION_NO_OVERFLOW, *operation, NULL);
        verdict = oracle_satisfy(solver, next);
        if (verdict == VERDICT_CONSISTENT) *guarded = next;
        if (verdict > VERDICT_CONSISTENT) return verdict;
    }
    return VERDICT_CONSISTENT;
}

/* Most labels do not overflow anyway, and then guards would not change them. */
static Verdict avoid_overflow(Solver *solver, Condition *condition, Condition *start, Condition **pinned) {
    if (!solver->options.z3_only && !solver->chain.store.arithmetic_count) return VERDICT_CONSISTENT;
    TermList operations = {0};
    Verdict verdict = VERDICT_CONSISTENT;
    if (model_overflows(solver, condition, &operations)) {
        Condition *guarded = start;
        verdict = guard_operations(solver, &operations, &guarded);
        if (verdict == VERDICT_CONSISTENT) verdict = oracle_begin(solver, guarded);
        if (verdict == VERDICT_CONSISTENT) verdict = pin_variables(solver, condition, &guarded);
        if (verdict == VERDICT_CONSISTENT) *pinned = guarded;
        if (verdict == VERDICT_UNDECIDED) verdict = oracle_begin(solver, *pinned);
    }
    VECTOR_FREE(&operations);
    return verdict;
}

/* Extends `*pinned`, which extends the condition, by the labels that the terms depend on. */
static Verdict pin_terms(Solver *solver, Condition *condition, Term *const *terms, size_t count, Condition **pinned) {
    Condition *start = *pinned;
    solver->has_run_out = false;
    Verdict verdict = oracle_begin(solver, start);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    find_variables(solver, start, terms, count);
    if (!solver->variables.count) return verdict;
    verdict = pin_variables(solver, condition, pinned);
    return verdict == VERDICT_CONSISTENT ? avoid_overflow(solver, condition, start, pinned) : verdict;
}

/* Replaces `*pinned` if a solver that has seen nothing else can label all variables of the condition. */
static Verdict pin_afresh(Solver *solver, Condition *condition, Condition *start, Condition **pinned) {
    Solver *fresh = solver_new(solver->options);
    fresh->is_afresh = true;
    TermList terms = {0};
    for (Condition *constraint = condition; constraint; constraint = constraint->parent) {
        VECTOR_PUSH(&terms, constraint->left);
        if (constraint->right) VECTOR_PUSH(&terms, constraint->right);
    }
    Verdict verdict = pin_terms(fresh, condition, terms.items, terms.count, &start);
    if (verdict == VERDICT_CONSISTENT) *pinned = start;
    solver->z3_calls += fresh->z3_calls;
    solver_free(fresh);
    VECTOR_FREE(&terms);
    return verdict == VERDICT_INTERRUPTED ? verdict : oracle_begin(solver, *pinned);
}

Verdict label_terms(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values) {
    /* Going on from the labels given before keeps two calls in agreement even where one of them ran out of time. */
    Condition *start = condition && condition == solver->labelled ? solver->pinned : condition, *pinned = start;
    Verdict verdict = pin_terms(solver, condition, terms, count, &pinned);
    if (verdict == VERDICT_CONSISTENT && solver->has_run_out) verdict = pin_afresh(solver, condition, start, &pinned);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    solver->labelled = condition;
    solver->pinned = pinned;
    evaluation_reset(&solver->model);
    for (size_t i = 0; i < count; i++) values[i] = evaluate_term(&solver->model, terms[i]);
    return VERDICT_CONSISTENT;
}
