/* Sends a condition to the cheapest layer that can decide it. */
#include "vm/solver/oracle.h"

#include "vm/solver/learn/learner.h"

/* By when the learner and the chain are done, as parts of the time limit. Z3 has the rest. */
static const double LEARNER_SHARE = 0.3, CHAIN_SHARE = 0.4;

/* In the chain's propagations: how long it searches before the learner does, and what a conflict costs. */
enum { HANDOVER = 300000, EFFORT_PER_CONFLICT = 100 };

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

static bool witness_value(void *learner, const Term *variable, Bits *value) {
    *value = assignment_variable(learner_witness(learner), variable);
    return true;
}

/* The chain takes over the model, since it answers the inquiries about ranges. */
static Verdict ask_learner(Solver *solver, Condition *condition) {
    if (!solver->learner) solver->learner = learner_new();
    Patience *patience = &solver->patience;
    bool is_limited = patience->effort != UINT64_MAX;
    uint64_t conflicts = is_limited ? patience->effort / EFFORT_PER_CONFLICT : UINT64_MAX;
    Verdict verdict = learner_satisfy(solver->learner, condition, conflicts, patience);
    if (verdict == VERDICT_CONSISTENT) chain_follow(&solver->chain, condition, witness_value, solver->learner);
    if (verdict == VERDICT_UNDECIDED && is_limited && learner_can_go_on(solver->learner)) patience->effort = 0;
    return verdict;
}

static Verdict ask_chain(Solver *solver, Condition *condition, uint64_t handover) {
    double limit = solver->patience.limit;
    solver->patience.limit = limit * CHAIN_SHARE;
    solver->patience.handover = handover;
    Verdict verdict = chain_decide(&solver->chain, condition, &solver->patience, &solver->hard);
    solver->patience.limit = limit;
    solver->patience.handover = 0;
    return verdict;
}

/* Labels stay with the chain, whose fixed effort defines the hard ones. */
static Verdict ask_chain_and_learner(Solver *solver, Condition *condition) {
    if (solver->is_afresh || solver->patience.effort != UINT64_MAX) return ask_chain(solver, condition, 0);
    uint64_t work = solver->chain.store.work;
    Verdict verdict = ask_chain(solver, condition, HANDOVER);
    solver->patience.effort = UINT64_MAX;
    if (verdict != VERDICT_UNDECIDED || solver->chain.store.work - work < HANDOVER) return verdict;
    double limit = solver->patience.limit;
    solver->patience.limit = limit * LEARNER_SHARE;
    verdict = ask_learner(solver, condition);
    solver->patience.limit = limit;
    return verdict == VERDICT_UNDECIDED ? ask_chain(solver, condition, 0) : verdict;
}

Verdict oracle_satisfy(Solver *solver, Condition *condition) {
    if (solver->options.z3_only) return satisfy_by_z3_alone(solver, condition);
    bool is_learnt = learner_is_for(solver->learner, condition);
    Verdict verdict = is_learnt ? ask_learner(solver, condition) : ask_chain_and_learner(solver, condition);
    if (is_learnt && verdict == VERDICT_UNDECIDED) {
        if (learner_can_go_on(solver->learner)) return verdict;
        verdict = ask_chain(solver, condition, 0);
    }
    while (verdict == VERDICT_UNDECIDED && solver->hard.count && solver->patience.effort) {
        constraints_of(condition, &solver->constraints);
        constraints_slice(&solver->constraints, solver->hard.items, solver->hard.count);
        verdict = ask_z3(solver, (Question){&solver->constraints, known_range, &solver->chain});
        if (verdict != VERDICT_CONSISTENT) return verdict;
        chain_adopt(&solver->chain, z3_value, solver->session);
        verdict = ask_chain(solver, condition, 0);
    }
    return verdict;
}

Verdict oracle_begin(Solver *solver, Condition *condition) {
    patience_renew(&solver->patience, solver->options.timeout);
    return oracle_satisfy(solver, condition);
}

Bits oracle_value(Solver *solver, Term *term) {
    evaluation_reset(&solver->model);
    return evaluate_term(&solver->model, term);
}
