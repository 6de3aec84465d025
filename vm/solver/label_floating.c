/* The floating-point value nearest to zero is rarely one that a reader wants to see. So a label is the first possible
 * one of a few plain candidates, made from the constants that the variable's constraints mention. */
#include <math.h>

#include "vm/solver/oracle.h"

enum { CONSTANT_LIMIT = 6 };

typedef VECTOR(double) RealList;

static void find_constants(Solver *solver, Condition *condition, Term *variable, RealList *constants) {
    Walk walk = {0};
    constraints_of(condition, &solver->constraints);
    constraints_slice(&solver->constraints, &variable, 1);
    for (size_t i = solver->constraints.count; i--;) walk_add_constraint(&walk, solver->constraints.items[i]);
    for (uint32_t i = 0; i < walk_count(&walk) && constants->count < CONSTANT_LIMIT; i++) {
        const Term *term = walk_term(&walk, i);
        if (term->operation != TERM_CONSTANT || !type_is_floating(term->type)) continue;
        double constant = real_of_bits(term->type, term->constant);
        if (isfinite(constant)) VECTOR_PUSH(constants, constant);
    }
    walk_free(&walk);
}

/* Whole numbers come first, then small ones, then positive ones. */
static int compare_plainness(const void *one, const void *other) {
    double first = *(const double *)one, second = *(const double *)other;
    if ((first == floor(first)) != (second == floor(second))) return first == floor(first) ? -1 : 1;
    if (fabs(first) != fabs(second)) return fabs(first) < fabs(second) ? -1 : 1;
    return (signbit(first) != 0) - (signbit(second) != 0);
}

static void list_candidates(const RealList *constants, RealList *candidates) {
    static const double FIRST[] = {0, 1, -1, 2, -2, 0.5, -0.5}, LAST[] = {-0.0, NAN, INFINITY, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(FIRST); i++) VECTOR_PUSH(candidates, FIRST[i]);
    VECTOR_EACH (constant, constants) {
        VECTOR_PUSH(candidates, *constant);
        VECTOR_PUSH(candidates, floor(*constant) + 1);
        VECTOR_PUSH(candidates, ceil(*constant) - 1 + 0.0);
        for (const double *other = constants->items; other < constant; other++)
            VECTOR_PUSH(candidates, *constant / 2 + *other / 2);
    }
    qsort(candidates->items, candidates->count, sizeof(double), compare_plainness);
    VECTOR_EACH (constant, constants) VECTOR_PUSH(candidates, *constant * 2);
    for (size_t i = 0; i < COUNT_OF(LAST); i++) VECTOR_PUSH(candidates, LAST[i]);
}

/* What a new solver answers does not depend on earlier questions. */
static Verdict ask_afresh(Solver *solver, Condition *pinned, Term *variable, Bits *value) {
    Condition *slice = NULL;
    constraints_of(pinned, &solver->constraints);
    constraints_slice(&solver->constraints, &variable, 1);
    VECTOR_EACH (kept, &solver->constraints)
        slice = condition_extend(slice, (*kept)->relation, (*kept)->left, (*kept)->right);
    Solver *fresh = solver_new(solver->options);
    fresh->options.z3_only = false;
    fresh->patience = solver->patience;
    fresh->patience.is_for_label = true;
    Verdict verdict = oracle_satisfy(fresh, slice);
    if (verdict == VERDICT_CONSISTENT) *value = oracle_value(fresh, variable);
    solver->patience = fresh->patience;
    solver->patience.is_for_label = false;
    solver->z3_calls += fresh->z3_calls;
    solver_free(fresh);
    return verdict;
}

Verdict label_floating(Solver *solver, Condition *condition, Condition *pinned, Term *variable, Bits *value) {
    RealList constants = {0}, candidates = {0};
    find_constants(solver, condition, variable, &constants);
    list_candidates(&constants, &candidates);
    Verdict verdict = VERDICT_INCONSISTENT;
    for (size_t i = 0; i < candidates.count && verdict == VERDICT_INCONSISTENT; i++) {
        Bits bits = bits_of_real(variable->type, candidates.items[i]);
        if (i && bits == bits_of_real(variable->type, candidates.items[i - 1])) continue;
        verdict = oracle_satisfy(solver, condition_bound(pinned, variable, RELATION_IDENTICAL, bits));
        if (verdict == VERDICT_CONSISTENT) *value = bits;
    }
    VECTOR_FREE(&constants);
    VECTOR_FREE(&candidates);
    return verdict == VERDICT_INCONSISTENT ? ask_afresh(solver, pinned, variable, value) : verdict;
}
