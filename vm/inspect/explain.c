/* The constraints of a path with the nodes that brought them in, and why a node is inconsistent. */
#include "vm/inspect/debugger.h"
#include "vm/inspect/display.h"

static uint32_t length_of(const Condition *condition) {
    return condition ? condition->length : 0;
}

Path path_of(Search *search, Node *node, const Condition *condition) {
    size_t count = length_of(condition);
    Path path = {gc_allocate(count * sizeof(Imposed) + 1), count, count};
    uint32_t branch_end = node ? length_of(node_condition(node)) : 0;
    for (; condition; condition = condition->parent) {
        while (node && condition->length <= length_of(node_origin(node)->state.condition)) {
            const Choice *origin = node_origin(node);
            if (!origin->node && !origin->reader->search) break;
            if (!origin->node) search = origin->reader->search;
            node = origin->node ? origin->node : origin->reader->node;
            branch_end = length_of(node_condition(node));
        }
        bool is_branch = node && muli_node_parent(node) && condition->length <= branch_end;
        path.items[condition->length - 1] = (Imposed){condition, search, node, is_branch};
    }
    return path;
}

MuliConstraint constraint_of(const Imposed *imposed) {
    Buffer text = {0};
    constraint_format(&text, imposed->condition->relation, imposed->condition->left, imposed->condition->right);
    MuliConstraint constraint = {imposed->search, imposed->node, text_keep(&text)};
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
    Path path = path_of(search, node, condition);
    MuliConstraint *constraints = gc_allocate(*count * sizeof *constraints);
    for (size_t i = 0; i < *count; i++) constraints[i] = constraint_of(&path.items[conflict[i]->length - 1]);
    return view_keep(debugger, constraints);
}
