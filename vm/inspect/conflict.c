/* Why one node is inconsistent. */
#include "vm/explain/names.h"
#include "vm/inspect/debugger.h"

MuliConstraint constraint_of(const Imposed *imposed) {
    MuliRequirement requirement = requirement_of(imposed->condition, imposed_frames(imposed), imposed->node);
    MuliConstraint constraint = {imposed->search,
                                 imposed->node,
                                 requirement.constraint,
                                 requirement.location,
                                 .callers = requirement.callers,
                                 .is_imposed = constraint_frames(imposed->condition)};
    if (strcmp(requirement.text, requirement.constraint) != 0) constraint.label = requirement.text;
    if (imposed->is_branch) muli_node_location(muli_node_parent(imposed->node), &constraint.location);
    return constraint;
}

const MuliConstraint *muli_explain(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, size_t *count,
                                   char **error) {
    if (!require_stop(debugger, error)) return NULL;
    Condition *condition =
        node->kind == MULI_FAIL && node->leaf ? node->leaf->debug->state.condition : node_condition(node);
    Condition **conflict;
    engine_inquire(debugger->engine, true);
    Verdict verdict =
        condition ? solver_conflict(debugger->vm->solver, condition, &conflict, count) : VERDICT_CONSISTENT;
    if (!inquiry_end(debugger, error)) return NULL;
    if (verdict != VERDICT_INCONSISTENT) {
        *error = verdict == VERDICT_CONSISTENT
                     ? string_format("there is no conflict to explain: %s, and its constraints can all hold",
                                     node_description(node))
                     : string_copy("the solver ran out of time; raise the solver's time limit to get an explanation");
        return NULL;
    }
    Excursion excursion = excursion_begin(debugger->engine);
    names_learn_at(&excursion, search, node->leaf || !muli_node_parent(node) ? node : muli_node_parent(node));
    excursion_end(&excursion);
    Path path = path_of(search, node, condition);
    MuliConstraint *constraints = gc_allocate(*count * sizeof *constraints);
    for (size_t i = 0; i < *count; i++) constraints[i] = constraint_of(&path.items[conflict[i]->length - 1]);
    return view_keep(debugger, constraints);
}
