/* Finds a minimal inconsistent subset of a condition. The last constraint of the shortest inconsistent prefix belongs
 * to one; with it set aside, the same goes for what precedes it. That takes O(k log n) checks for k constraints of n.
 */
#include <gc.h>

#include "vm/solver/learn/blame.h"
#include "vm/solver/oracle.h"

/* The members found so far, together with the first `count` candidates. */
static Verdict check_prefix(Solver *solver, const ConstraintList *members, const ConstraintList *candidates,
                            size_t count) {
    /* A large set takes very many questions, each of them too quick to look at the clock. */
    Verdict patience = patience_check(&solver->patience);
    if (patience != VERDICT_CONSISTENT) return patience;
    Condition *condition = count ? candidates->items[count - 1] : NULL;
    for (size_t i = members->count; i--;) condition = condition_repeat(condition, members->items[i]);
    return oracle_satisfy(solver, condition);
}

static Verdict find_members(Solver *solver, const ConstraintList *candidates, ConstraintList *members) {
    for (size_t inconsistent = candidates->count;; inconsistent--) {
        for (size_t unknown = 0; unknown < inconsistent;) {
            size_t middle = (unknown + inconsistent) / 2;
            Verdict verdict = check_prefix(solver, members, candidates, middle);
            if (verdict > VERDICT_CONSISTENT) return verdict;
            if (verdict == VERDICT_CONSISTENT)
                unknown = middle + 1;
            else
                inconsistent = middle;
        }
        if (!inconsistent) return VERDICT_INCONSISTENT;
        VECTOR_PUSH(members, candidates->items[inconsistent - 1]);
    }
}

Verdict solver_conflict(Solver *solver, Condition *condition, Condition ***conflict, size_t *count) {
    *conflict = NULL;
    *count = 0;
    Verdict verdict = oracle_begin(solver, condition);
    if (verdict != VERDICT_INCONSISTENT) return verdict;

    ConstraintList originals = {0}, candidates = {0}, members = {0};
    constraints_of(condition, &originals);
    bool is_narrowed = condition->is_model && !solver->options.z3_only;
    Condition *part = is_narrowed ? blame_constraints(&originals, &solver->patience) : condition;
    constraints_of(part, &candidates);
    verdict = find_members(solver, &candidates, &members);
    if (verdict == VERDICT_INCONSISTENT) {
        *conflict = GC_MALLOC(members.count * sizeof(Condition *));
        if (!*conflict) verdict = VERDICT_UNDECIDED;
        while (*conflict && members.count) (*conflict)[(*count)++] = originals.items[VECTOR_POP(&members)->length - 1];
    }
    GC_reachable_here(condition);
    GC_reachable_here(part);
    VECTOR_FREE(&originals);
    VECTOR_FREE(&candidates);
    VECTOR_FREE(&members);
    return verdict;
}
