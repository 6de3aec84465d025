/* Sends each question to the cheapest layer that can decide it. */
#include <gc.h>

#include "vm/solver/chain/compile.h"
#include "vm/solver/oracle.h"

static const double CHAIN_SHARE = 0.4;

static Bits model_value(void *context, const Term *variable) {
    const Solver *solver = context;
    if (!solver->options.z3_only) return chain_value(&solver->chain, variable);
    Bits value = 0;
    if (solver->session) session_value(solver->session, variable, &value);
    return value;
}

Solver *solver_new(SolverOptions options) {
    Solver *solver = GC_MALLOC_UNCOLLECTABLE(sizeof *solver);
    if (!solver) abort();
    solver->options = options;
    solver->patience.options = &solver->options;
    solver->model = (Evaluation){.value_of = model_value, .context = solver};
    return solver;
}

void solver_free(Solver *solver) {
    if (!solver) return;
    chain_free(&solver->chain);
    session_free(solver->session);
    evaluation_free(&solver->model);
    VECTOR_FREE(&solver->constraints);
    VECTOR_FREE(&solver->hard);
    VECTOR_FREE(&solver->variables);
    GC_FREE(solver);
}

uint64_t solver_z3_calls(const Solver *solver) {
    return solver->z3_calls;
}

static Range known_range(void *chain, const Term *variable) {
    return chain_variable_range(chain, variable);
}

static bool z3_value(void *session, const Term *variable, Bits *value) {
    return session_value(session, variable, value);
}

static Verdict ask_z3(Solver *solver, Question question) {
    if (!solver->session) solver->session = session_new();
    solver->z3_calls += question.constraints->count > 0;
    return session_check(solver->session, question, &solver->patience);
}

static Verdict satisfy_by_z3_alone(Solver *solver, Condition *condition) {
    if (condition && condition == solver->modelled) return VERDICT_CONSISTENT;
    constraints_of(condition, &solver->constraints);
    Verdict verdict = ask_z3(solver, (Question){&solver->constraints});
    solver->modelled = verdict == VERDICT_CONSISTENT ? condition : NULL;
    return verdict;
}

Verdict oracle_satisfy(Solver *solver, Condition *condition) {
    if (solver->options.z3_only) return satisfy_by_z3_alone(solver, condition);
    for (;;) {
        /* The chain leaves Z3 most of the time limit. */
        double limit = solver->patience.limit;
        solver->patience.limit = limit * CHAIN_SHARE;
        Verdict verdict = chain_decide(&solver->chain, condition, &solver->patience, &solver->hard);
        solver->patience.limit = limit;
        if (verdict != VERDICT_UNDECIDED || !solver->hard.count || !solver->patience.effort) return verdict;
        constraints_of(condition, &solver->constraints);
        constraints_slice(&solver->constraints, solver->hard.items, solver->hard.count);
        verdict = ask_z3(solver, (Question){&solver->constraints, known_range, &solver->chain});
        if (verdict != VERDICT_CONSISTENT) return verdict;
        chain_adopt(&solver->chain, z3_value, solver->session);
    }
}

Verdict oracle_begin(Solver *solver, Condition *condition) {
    patience_renew(&solver->patience, solver->options.timeout);
    return oracle_satisfy(solver, condition);
}

Bits oracle_value(Solver *solver, Term *term) {
    evaluation_reset(&solver->model);
    return evaluate_term(&solver->model, term);
}

/* Whether the newest constraint compares a variable that no other one mentions with a constant, and can hold. This is
 * the most common kind of choice, and needs no store: it costs the same however far the search has jumped. */
static inline bool is_possible_on_its_own(const Condition *condition) {
    const Condition *parent = condition->parent;
    const Term *left = condition->left;
    if (parent &&
        (!parent->is_known_consistent || left->horizon <= parent->horizon || parent->horizon == HORIZON_LIMIT))
        return false;
    if (condition->relation > RELATION_LESS_EQUAL || left->operation != TERM_VARIABLE ||
        condition->right->operation != TERM_CONSTANT)
        return false;
    if (condition->relation <= RELATION_NOT_EQUAL && condition->right->is_boolean) return true;
    if (condition->relation == RELATION_NOT_EQUAL) return true;
    Range range = range_meet(type_range(left->type), relation_range(condition->relation, condition->right->constant));
    return range.low <= range.high;
}

Verdict solver_check(Solver *solver, Condition *condition) {
    if (!condition) return VERDICT_CONSISTENT;
    if (solver->options.z3_only) return oracle_begin(solver, condition);
    if (!condition->is_known_consistent && !is_possible_on_its_own(condition)) {
        Verdict verdict = oracle_begin(solver, condition);
        if (verdict != VERDICT_CONSISTENT) return verdict;
    }
    condition->is_known_consistent = true;
    return VERDICT_CONSISTENT;
}

Verdict solver_least(Solver *solver, Condition *condition, Term *term, Bits *least) {
    Verdict verdict = oracle_begin(solver, condition);
    return verdict == VERDICT_CONSISTENT ? oracle_optimise(solver, condition, term, GOAL_LEAST, least) : verdict;
}

Verdict solver_improve(Solver *solver, Condition *condition, Term *cost, bool is_maximum, Bits *value) {
    Verdict verdict = oracle_begin(solver, condition);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    verdict = oracle_optimise(solver, condition, cost, is_maximum ? GOAL_GREATEST : GOAL_LEAST, value);
    return verdict == VERDICT_UNDECIDED ? VERDICT_CONSISTENT : verdict;
}

Verdict solver_branch(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values,
                      size_t *chosen) {
    for (*chosen = 0; *chosen < count; ++*chosen) {
        Term *term = terms[*chosen];
        Verdict verdict = solver_least(solver, condition, term, &values[*chosen]);
        if (verdict != VERDICT_CONSISTENT) return verdict;
        verdict = oracle_begin(solver, condition_bound(condition, term, RELATION_NOT_EQUAL, values[*chosen]));
        if (verdict != VERDICT_INCONSISTENT) return verdict;
    }
    return solver_check(solver, condition);
}

Term *solver_branch_constant(const Term *chosen, Bits value) {
    return term_constant(type_promoted(chosen->type), value);
}
