/* Finds the best value of a term by asking whether a better one than the model's is possible. Each goal gives values a
 * cost, and the search closes the gap between a cost that cannot be beaten and one that a model has. */
#include "vm/solver/oracle.h"

enum { STRIDE_GROWTH = 4 };

static Wide cost_of(Goal goal, Wide value) {
    if (goal == GOAL_NEAREST_ZERO) return value > 0 ? 2 * value - 1 : -2 * value;
    return goal == GOAL_LEAST ? value : -value;
}

static Condition *with_cost_at_most(Condition *condition, Term *term, Goal goal, Wide cost) {
    if (goal == GOAL_LEAST) return condition_bound(condition, term, RELATION_LESS_EQUAL, (Bits)cost);
    if (goal == GOAL_GREATEST) return condition_bound(condition, term, RELATION_GREATER_EQUAL, (Bits)-cost);
    Range range = range_meet((Range){-(cost / 2), (cost + 1) / 2}, type_range(term->type));
    condition = condition_bound(condition, term, RELATION_GREATER_EQUAL, (Bits)range.low);
    return condition_bound(condition, term, RELATION_LESS_EQUAL, (Bits)range.high);
}

static Wide known_bound(Solver *solver, Term *term, Goal goal) {
    bool has_store = !solver->options.z3_only;
    if (goal == GOAL_NEAREST_ZERO) return has_store ? cost_of(goal, chain_nearest_zero(&solver->chain, term)) : 0;
    Range range = has_store ? chain_range(&solver->chain, term) : type_range(term->type);
    return cost_of(goal, goal == GOAL_LEAST ? range.low : range.high);
}

/* A bound from the store is mostly tight, and so is the model's value; a few growing strides from each come before
 * halving. A small gap is closed from below, where propagation does most of the work. */
static Wide next_probe(const Solver *solver, Wide bound, Wide cost, unsigned round) {
    if (!solver->options.z3_only && cost - bound < SMALL_WIDTH) return bound;
    Wide stride = (Wide)1 << wide_min(STRIDE_GROWTH * (round / 2), 64), middle = bound + (cost - 1 - bound) / 2;
    return round % 2 ? wide_max(cost - stride, middle) : wide_min(bound + stride - 1, middle);
}

Verdict oracle_optimise(Solver *solver, Condition *condition, Term *term, Goal goal, Bits *best) {
    *best = oracle_value(solver, term);
    Wide bound = known_bound(solver, term, goal);
    for (unsigned round = 0; bound < cost_of(goal, *best); round++) {
        Wide probe = next_probe(solver, bound, cost_of(goal, *best), round);
        Verdict verdict = oracle_satisfy(solver, with_cost_at_most(condition, term, goal, probe));
        if (verdict > VERDICT_CONSISTENT) return verdict;
        if (verdict == VERDICT_CONSISTENT) {
            *best = oracle_value(solver, term);
            continue;
        }
        bound = probe + 1;
        if (goal != GOAL_LEAST || solver->options.z3_only) continue;
        chain_learn(&solver->chain, condition, term, (Bits)bound);
        bound = wide_max(bound, known_bound(solver, term, goal));
    }
    return VERDICT_CONSISTENT;
}
