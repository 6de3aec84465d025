#include "vm/explain/clause.h"

#include "vm/solver/logic.h"

enum { MOST_GUARDS_TO_TIDY = 16 };

/* Constraints that were taken, the newest first, on the collected heap. NULL where one has been dropped. */
typedef VECTOR(const Condition *) Guards;

static Term *negation_of(const Condition *constraint) {
    return constraint->relation <= RELATION_LESS_EQUAL
               ? term_relation(constraint->relation ^ 1, constraint->left, constraint->right)
               : term_not(term_relation(constraint->relation, constraint->left, constraint->right));
}

static void add_edge(Guards *guards, const Node *child) {
    const Condition *each = branch_constrain(&node_origin(child)->branch, child->index, NULL);
    for (; each; each = each->parent) GC_PUSH(guards, each);
}

static Guards guards_of(const Step *step) {
    Guards guards = {0};
    for (const Case *each = step->within; each; each = each->outer) add_edge(&guards, each->node);
    return guards;
}

/* The clause, or else that one of the guards does not hold. */
static Term *or_any_broken(Term *clause, Guards guards) {
    for (size_t i = guards.count; i--;) {
        if (guards.items[i]) clause = term_or(clause, negation_of(guards.items[i]));
    }
    return clause;
}

static const Condition *clause_under(Guards guards, const Step *step, uint32_t alternative) {
    const Condition *imposed = step->imposed;
    if (imposed && !step->within) return imposed;
    Term *clause = or_any_broken(term_boolean(false), guards);
    if (imposed)
        return condition_require(NULL, term_or(clause, term_relation(imposed->relation, imposed->left, imposed->right)),
                                 NULL);
    Guards edge = {0};
    add_edge(&edge, &step->node->choice->children[alternative]);
    const Condition *only = edge.count == 1 ? edge.items[0] : NULL;
    if (!step->within && only && only->relation <= RELATION_LESS_EQUAL)
        return condition_extend(NULL, only->relation ^ 1, only->left, only->right);
    return condition_require(NULL, or_any_broken(clause, edge), NULL);
}

const Condition *clause_of(const Step *step, uint32_t alternative) {
    return clause_under(guards_of(step), step, alternative);
}

static bool follows_from_others(Solver *solver, Guards guards, size_t index) {
    Condition *others = NULL;
    for (size_t i = guards.count; i--;) {
        if (i != index && guards.items[i]) others = condition_repeat(others, guards.items[i]);
    }
    return others && solver_check(solver, condition_require(others, negation_of(guards.items[index]), NULL)) ==
                         VERDICT_INCONSISTENT;
}

const Condition *clause_tidied(Solver *solver, const Step *step, uint32_t alternative) {
    Guards guards = guards_of(step);
    for (size_t i = 0; i < guards.count && guards.count <= MOST_GUARDS_TO_TIDY; i++) {
        if (follows_from_others(solver, guards, i)) guards.items[i] = NULL;
    }
    return clause_under(guards, step, alternative);
}
