#include "vm/explain/path.h"

#include "vm/explain/label.h"

Path path_of(Search *search, Node *node, const Condition *condition) {
    size_t count = condition_length(condition);
    Path path = {gc_allocate(count * sizeof(Imposed) + 1), count, count};
    uint32_t branch_end = node ? condition_length(node_condition(node)) : 0;
    for (; condition; condition = condition->parent) {
        while (node && condition->length <= condition_length(node_origin(node)->state.condition)) {
            const Choice *origin = node_origin(node);
            if (!origin->node && !origin->reader->search) break;
            if (!origin->node) search = origin->reader->search;
            node = origin->node ? origin->node : origin->reader->node;
            branch_end = condition_length(node_condition(node));
        }
        bool is_branch = node && muli_node_parent(node) && condition->length <= branch_end;
        path.items[condition->length - 1] = (Imposed){condition, search, node, is_branch};
    }
    return path;
}

const Frozen *imposed_frames(const Imposed *imposed) {
    return imposed->is_branch ? node_origin(imposed->node)->state.frames : constraint_frames(imposed->condition);
}

MuliRequirement requirement_of(const Condition *constraint, const Frozen *frames, const Node *node) {
    return (MuliRequirement){.text = label_of_constraint(constraint),
                             .location = frames_location(frames),
                             .callers = frames_callers(frozen_walk(frames)),
                             .node = node ? muli_node_id(node) : 0,
                             .constraint = text_of_constraint(constraint)};
}

size_t muli_node_imposed(const MuliSearch *search, const MuliNode *node, size_t most,
                         void (*each)(void *context, const MuliRequirement *imposed), void *context) {
    State state;
    if (!node_state(search, node, &state)) return 0;
    uint32_t first = condition_length(node_origin(node)->state.condition);
    VECTOR(const Condition *) imposed = {0};
    for (const Condition *next = state.condition; condition_length(next) > first; next = next->parent) {
        if (constraint_frames(next)) VECTOR_PUSH(&imposed, next);
    }
    size_t count = imposed.count;
    for (size_t i = 0; i < count && i < most; i++) {
        const Condition *constraint = VECTOR_POP(&imposed);
        MuliRequirement requirement = requirement_of(constraint, constraint_frames(constraint), node);
        each(context, &requirement);
    }
    VECTOR_FREE(&imposed);
    return count;
}
