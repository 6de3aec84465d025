/* Answers the questions of solver.h. Models and optimisation go straight to the learner, and enumerations to the
 * lister; the oracle has everything else, and whatever those two leave undecided. */
#include <time.h>

#include "vm/solver/chain/compile.h"
#include "vm/solver/label.h"
#include "vm/solver/learn/learner.h"
#include "vm/solver/learn/lister.h"
#include "vm/solver/oracle.h"

uint64_t solver_z3_calls(const Solver *solver) {
    return solver->z3_calls;
}

void solver_measure(Solver *solver, SolverTime *time) {
    solver->options.time = time;
}

/* The coarse clock is three times as quick to read, and its steps average out. */
static double read_clock(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &clock);
    return (double)clock.tv_sec + (double)clock.tv_nsec * 1e-9;
}

/* Starts the time limit. The result is for `end`. */
static inline double begin(Solver *solver) {
    patience_renew(&solver->patience, solver->options.timeout);
    return UNLIKELY(solver->options.time) ? read_clock() : 0;
}

static inline Verdict end(const Solver *solver, double start, bool is_check, Verdict verdict) {
    SolverTime *time = solver->options.time;
    if (UNLIKELY(time) && start > 0) *(is_check ? &time->checking : &time->other) += read_clock() - start;
    return verdict;
}

/* NULL if the condition is not for the learner. */
static inline Learner *learner_for(Solver *solver, Condition *condition) {
    if (!condition || (!condition->is_model && !solver->learner) || solver->options.z3_only) return NULL;
    if (!solver->learner) solver->learner = learner_new();
    return learner_is_for(solver->learner, condition) ? solver->learner : NULL;
}

/* Whether a verdict of the learner's or the lister's is the last word. If time is up, it becomes that. */
static bool is_final(Solver *solver, Verdict *verdict) {
    if (*verdict != VERDICT_UNDECIDED) return true;
    *verdict = patience_check(&solver->patience);
    return *verdict != VERDICT_CONSISTENT;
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

static Verdict check(Solver *solver, Condition *condition) {
    Verdict verdict;
    if (UNLIKELY(solver->lister)) {
        verdict = lister_check(solver->lister, condition, &solver->patience);
        if (is_final(solver, &verdict)) return verdict;
    }
    Learner *learner = learner_for(solver, condition);
    if (learner) {
        verdict = learner_satisfy(learner, condition, UINT64_MAX, &solver->patience);
        if (is_final(solver, &verdict)) return verdict;
    }
    return oracle_satisfy(solver, condition);
}

Verdict solver_check(Solver *solver, Condition *condition) {
    if (!condition) return VERDICT_CONSISTENT;
    bool is_trusting = !solver->options.z3_only;
    if (!is_trusting || (!condition->is_known_consistent && !is_possible_on_its_own(condition))) {
        double start = begin(solver);
        Verdict verdict = end(solver, start, true, check(solver, condition));
        if (verdict != VERDICT_CONSISTENT || !is_trusting) return verdict;
    }
    condition->is_known_consistent = true;
    return VERDICT_CONSISTENT;
}

static Verdict find_least(Solver *solver, Condition *condition, Term *term, Bits *least) {
    Learner *learner = learner_for(solver, condition);
    Verdict verdict;
    if (learner) {
        verdict = learner_least(learner, condition, term, &solver->patience, least);
        if (is_final(solver, &verdict)) return verdict;
    }
    verdict = oracle_satisfy(solver, condition);
    return verdict == VERDICT_CONSISTENT ? oracle_optimise(solver, condition, term, GOAL_LEAST, least) : verdict;
}

Verdict solver_least(Solver *solver, Condition *condition, Term *term, Bits *least) {
    double start = begin(solver);
    return end(solver, start, false, find_least(solver, condition, term, least));
}

static Verdict improve(Solver *solver, Condition *condition, Term *cost, bool is_maximum, Bits *value) {
    Verdict verdict;
    if (!solver->options.z3_only) {
        if (!solver->learner) solver->learner = learner_new();
        verdict = learner_improve(solver->learner, condition, cost, is_maximum, &solver->patience, value);
        if (is_final(solver, &verdict)) return verdict;
    }
    verdict = oracle_satisfy(solver, condition);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    verdict = oracle_optimise(solver, condition, cost, is_maximum ? GOAL_GREATEST : GOAL_LEAST, value);
    return verdict == VERDICT_UNDECIDED ? VERDICT_CONSISTENT : verdict;
}

Verdict solver_improve(Solver *solver, Condition *condition, Term *cost, bool is_maximum, Bits *value) {
    double start = begin(solver);
    return end(solver, start, false, improve(solver, condition, cost, is_maximum, value));
}

bool solver_is_plainly(Solver *solver, Condition *condition, Term *cost, Bits value) {
    double start = begin(solver);
    Learner *learner = solver->options.z3_only ? NULL : solver->learner;
    bool is_so = false;
    if (!learner || learner_is_plainly(learner, condition, cost, value, &solver->patience, &is_so) == VERDICT_UNDECIDED)
        is_so =
            oracle_satisfy(solver, condition_bound(condition, cost, RELATION_NOT_EQUAL, value)) == VERDICT_INCONSISTENT;
    end(solver, start, false, VERDICT_CONSISTENT);
    return is_so;
}

/* Without the lister, it is the first term that has several values, and the least of those. */
static Verdict branch(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values,
                      size_t *chosen) {
    Verdict verdict;
    if (count && !solver->options.z3_only &&
        lister_branch(&solver->lister, condition, terms, count, &solver->patience, values, chosen, &verdict)) {
        bool is_unchecked = verdict == VERDICT_UNDECIDED && solver->lister && *chosen == count;
        return is_unchecked && !is_final(solver, &verdict) ? oracle_satisfy(solver, condition) : verdict;
    }
    for (*chosen = 0; *chosen < count; ++*chosen) {
        Term *term = terms[*chosen];
        verdict = find_least(solver, condition, term, &values[*chosen]);
        if (verdict != VERDICT_CONSISTENT) return verdict;
        verdict = check(solver, condition_bound(condition, term, RELATION_NOT_EQUAL, values[*chosen]));
        if (verdict != VERDICT_INCONSISTENT) return verdict;
    }
    return count ? VERDICT_CONSISTENT : check(solver, condition);
}

Verdict solver_branch(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values,
                      size_t *chosen) {
    double start = begin(solver);
    *chosen = 0;
    return end(solver, start, false, branch(solver, condition, terms, count, values, chosen));
}

Term *solver_branch_constant(const Term *chosen, Bits value) {
    return lister_constant(type_promoted(chosen->type), value);
}

static Verdict label(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values) {
    if (UNLIKELY(solver->lister) && lister_label(solver->lister, condition, terms, count, values))
        return VERDICT_CONSISTENT;
    Learner *learner = learner_for(solver, condition);
    if (learner) {
        Verdict verdict = learner_label(learner, condition, terms, count, &solver->patience, values);
        if (is_final(solver, &verdict)) return verdict;
    }
    return label_terms(solver, condition, terms, count, values);
}

Verdict solver_label(Solver *solver, Condition *condition, Term *const *terms, size_t count, Bits *values) {
    if (!count) return solver_check(solver, condition);
    double start = begin(solver);
    return end(solver, start, false, label(solver, condition, terms, count, values));
}
