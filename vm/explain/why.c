/* Why a subtree has no solution. The answer is sound whatever outline.h and demands.h make of the tree, because the
 * solver itself finds that the constraints which it lists cannot hold together. */
#include <inttypes.h>

#include "vm/explain/clause.h"
#include "vm/explain/culprits.h"
#include "vm/explain/demands.h"
#include "vm/explain/names.h"
#include "vm/explain/path.h"
#include "vm/search/objective.h"

static bool is_case(const Imposed *imposed) {
    if (!imposed->is_branch) return imposed->condition->relation == RELATION_IDENTICAL;
    const Choice *choice = node_origin(imposed->node);
    for (uint32_t i = 0; i < choice->branch.count; i++) {
        if (i != imposed->node->index && !alternative_is_ruled_out(&choice->children[i])) return true;
    }
    return false;
}

/* What holds on the way to the subtree, and then what is demanded in it. */
static Demands with_givens(Search *search, Node *top, const Demands *demands, bool with_cases) {
    Demands all = {0};
    Path path = path_of(search, top, node_condition(top));
    VECTOR_EACH (each, &path) {
        Demand given = {each->condition, imposed_frames(each), each->search == search ? each->node : NULL};
        given.is_case = is_case(each);
        if (with_cases || !given.is_case) GC_PUSH(&all, given);
    }
    VECTOR_EACH (each, demands) GC_PUSH(&all, *each);
    return all;
}

/* Keeps a minimal set of them that cannot hold together, if there is one. */
static Verdict reduce(Solver *solver, Demands *demands) {
    Condition *all = NULL, **conflict;
    size_t count;
    VECTOR_EACH (each, demands) all = condition_repeat(all, each->constraint);
    Verdict verdict = all ? solver_conflict(solver, all, &conflict, &count) : VERDICT_CONSISTENT;
    if (verdict != VERDICT_INCONSISTENT) return verdict;
    for (size_t i = 0; i < count; i++) demands->items[i] = demands->items[conflict[i]->length - 1];
    demands->count = count;
    return verdict;
}

static void list_requirements(MuliWhy *why, Search *search, Node *deepest, const Demands *demands) {
    enum { MOST_VISITS = 64 };
    Excursion excursion = excursion_begin(search->engine);
    for (size_t i = 0; i < demands->count && i < MOST_VISITS; i++) {
        Node *node = demands->items[i].node;
        if (node && (!i || node != demands->items[i - 1].node)) names_learn_at(&excursion, search, node);
    }
    names_learn_at(&excursion, search, deepest);
    excursion_end(&excursion);
    MuliRequirement *requirements = memory_allocate(demands->count * sizeof *requirements);
    VECTOR_EACH (each, demands) {
        const Condition *constraint =
            each->step ? clause_tidied(search->engine->vm->solver, each->step, each->alternative) : each->constraint;
        MuliRequirement requirement = requirement_of(constraint, each->frames, each->node);
        requirement.text = string_copy(requirement.text);
        requirement.constraint = string_copy(requirement.constraint);
        requirement.is_case = each->is_case;
        requirements[why->requirement_count++] = requirement;
    }
    why->requirements = requirements;
}

/* Adds that the cost, as the node has it, must beat the best so far. */
static void add_bound(Demands *demands, Search *search, Node *node) {
    Excursion excursion = excursion_begin(search->engine);
    Demand bound = {.node = node};
    if (excursion_visit(&excursion, search, node)) bound.constraint = objective_bound(search, &bound.frames);
    excursion_end(&excursion);
    if (bound.constraint) GC_PUSH(demands, bound);
}

/* Returns why there are no requirements, or NULL. */
static const char *find_requirements(MuliWhy *why, Search *search, Node *top, const Outline *outline,
                                     const Culprits *culprits) {
    bool has_bound = culprits->has_bound;
    Node *deepest = muli_node_parent(top) ? muli_node_parent(top) : top;
    Demands demands = demands_of(search, outline, &deepest), chosen;
    /* Without a step of its own, the subtree's variables are those of its top, if that has run. */
    if (!outline->steps.count && top->leaf) deepest = top;
    if (has_bound) add_bound(&demands, search, deepest);
    Verdict verdict = VERDICT_CONSISTENT;
    for (int with_cases = 0; verdict == VERDICT_CONSISTENT && with_cases <= (node_condition(top) != NULL);
         with_cases++) {
        chosen = with_givens(search, top, &demands, with_cases);
        verdict = reduce(search->engine->vm->solver, &chosen);
    }
    if (verdict == VERDICT_INCONSISTENT) {
        list_requirements(why, search, deepest, &chosen);
        return NULL;
    }
    if (verdict != VERDICT_CONSISTENT)
        return "the solver ran out of time while it looked for a small set of constraints";
    if (outline->has_pruned) return "parts of the tree were pruned to save memory, and the rest shows no contradiction";
    int64_t best;
    if (has_bound && muli_search_best_cost(search, &best))
        return gc_format("%s cannot beat the best cost so far, which is %" PRId64,
                         top->kind == MULI_FAIL ? "this path" : "paths here fail, or they", best);
    if (top->kind == MULI_FAIL && top->reason == MULI_FAIL_EXPLICIT)
        return "the program calls Muli.fail() here, on a path whose constraints can all hold";
    if (culprits->has_demand)
        return "no one set of constraints explains it: the paths fail for different reasons, or on concrete values";
    return "the paths fail on concrete values or unconditionally, which leaves no constraints to show. To get some, "
           "test values before Muli.enumerate, and count inside Muli.merge";
}

static const char *gap_in(MuliTotals totals, const Node *unsupported) {
    if (totals.unevaluated)
        return gc_format("%" PRIu64 " node%s not evaluated yet, so there may still be a solution", totals.unevaluated,
                         totals.unevaluated == 1 ? " is" : "s are");
    if (unsupported)
        return gc_format("node %" PRIu64 " needs what this VM lacks, so there may be a solution: %s",
                         muli_node_id(unsupported), muli_node_message(unsupported));
    if (totals.undecided)
        return gc_format("%" PRIu64 " path%s left undecided, so there may be a solution", totals.undecided,
                         totals.undecided == 1 ? " was" : "s were");
    return NULL;
}

static bool can_ask(const Search *search, const Node *node, MuliTotals totals, char **error) {
    uint64_t solutions = totals.values + totals.exceptions;
    if (solutions)
        *error = string_format("there is no conflict to explain: node %" PRIu64 " leads to %" PRIu64 " solution%s",
                               muli_node_id(node), solutions, solutions == 1 ? "" : "s");
    else if (engine_is_calling(search->engine))
        *error = string_copy("the program is running; pause it first");
    else
        return true;
    return false;
}

MuliWhy *muli_why(MuliSearch *search, MuliNode *node, char **error) {
    MuliVm *engine = search->engine;
    if (!engine->options.debug) {
        *error = string_copy("explaining a search needs a VM that was made for debugging");
        return NULL;
    }
    MuliTotals totals = muli_node_totals(search, node);
    if (!can_ask(search, node, totals, error)) return NULL;
    MuliWhy *why = memory_allocate(sizeof *why);
    Culprits culprits = {0};
    engine_inquire(engine, true);
    Outline outline = outline_subtree(search, node, culprits_add, &culprits);
    why->culprits = culprits_rank(&culprits, &why->culprit_count);
    const char *message = gap_in(totals, culprits.unsupported);
    if (!message && !outline.is_cancelled) message = find_requirements(why, search, node, &outline, &culprits);
    if (message)
        why->message =
            string_format("%s%s", message, outline.is_partial ? "; only the tree's first part was read" : "");
    if (!engine_inquire(engine, false) && !outline.is_cancelled) return why;
    muli_why_free(why);
    *error = string_copy("cancelled");
    return NULL;
}

void muli_why_free(MuliWhy *why) {
    if (!why) return;
    for (size_t i = 0; i < why->requirement_count; i++) {
        free((char *)why->requirements[i].text);
        free((char *)why->requirements[i].constraint);
    }
    free((void *)why->requirements);
    free((void *)why->culprits);
    free((char *)why->message);
    free(why);
}
