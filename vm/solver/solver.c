#include <gc.h>

#include "vm/solver/format.h"
#include "vm/solver/oracle.h"

static Bits model_value(void *context, const Term *variable) {
    Solver *solver = context;
    Bits value = 0;
    session_value(solver->session, variable, &value);
    return value;
}

Solver *solver_new(SolverOptions options) {
    Solver *solver = GC_MALLOC_UNCOLLECTABLE(sizeof *solver);
    if (!solver) abort();
    solver->options = options;
    solver->patience.options = &solver->options;
    solver->model = (Evaluation){.value_of = model_value, .context = solver};
    solver->session = session_new();
    return solver;
}

void solver_free(Solver *solver) {
    if (!solver) return;
    session_free(solver->session);
    evaluation_free(&solver->model);
    VECTOR_FREE(&solver->constraints);
    GC_FREE(solver);
}

uint64_t solver_z3_calls(const Solver *solver) {
    return solver->z3_calls;
}

Verdict oracle_satisfy(Solver *solver, Condition *condition) {
    solver->modelled = condition;
    constraints_of(condition, &solver->constraints);
    solver->z3_calls += condition != NULL;
    return session_check(solver->session, (Question){&solver->constraints}, &solver->patience);
}

Bits oracle_value(Solver *solver, Term *term) {
    evaluation_reset(&solver->model);
    return evaluate_term(&solver->model, term);
}

static Verdict begin(Solver *solver, Condition *condition) {
    patience_renew(&solver->patience, solver->options.timeout);
    return oracle_satisfy(solver, condition);
}

Verdict solver_check(Solver *solver, Condition *condition) {
    if (!condition || condition->is_known_consistent) return VERDICT_CONSISTENT;
    const Condition *parent = condition->parent;
    const Term *left = condition->left, *right = condition->right;
    Verdict verdict = VERDICT_CONSISTENT;
    if (!((!parent || parent->is_known_consistent) && left->operation == TERM_VARIABLE && condition->relation <= 1 &&
          right->operation == TERM_CONSTANT && right->is_boolean && left->horizon > (parent ? parent->horizon : 0u)))
        verdict = begin(solver, condition);
    condition->is_known_consistent = verdict == VERDICT_CONSISTENT;
    return verdict;
}

Verdict solver_least(Solver *solver, Condition *condition, Term *term, Bits *least) {
    Verdict verdict = begin(solver, condition);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    *least = oracle_value(solver, term);
    for (Wide low = type_range(term->type).low; low < *least;) {
        Bits middle = (Bits)wide_floor(low + *least, 2);
        verdict = oracle_satisfy(solver, condition_extend(condition, RELATION_LESS_EQUAL, term,
                                                          term_constant(type_promoted(term->type), middle)));
        if (verdict > VERDICT_CONSISTENT) return verdict;
        if (verdict == VERDICT_CONSISTENT)
            *least = oracle_value(solver, term);
        else
            low = (Wide)middle + 1;
    }
    return VERDICT_CONSISTENT;
}

Verdict solver_label(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values) {
    Verdict verdict = count ? begin(solver, condition) : solver_check(solver, condition);
    for (size_t i = 0; i < count && verdict == VERDICT_CONSISTENT; i++) values[i] = oracle_value(solver, terms[i]);
    return verdict;
}

Verdict solver_describe(Solver *solver, Condition *condition, Term *term, Buffer *out, bool *is_single) {
    (void)solver, (void)condition;
    buffer_format(out, "any %s", primitive_type_name(term->type));
    *is_single = false;
    return VERDICT_UNDECIDED;
}
