/* Going to a node, and searching below one out of turn. */
#include "vm/inspect/debugger.h"

bool muli_goto(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, char **error) {
    if (!require_stop(debugger, error)) return false;
    engine_visit(debugger->engine, search, node);
    debugger_stop(debugger, MULI_STOP_GOTO, node_description(node));
    return true;
}

/* A node that execution stopped in is finished, not begun again. */
static bool begin(MuliVm *engine, Search *search, Node *node) {
    if (node->kind != MULI_UNEVALUATED) return false;
    if (!(node->flags & NODE_RUNNING)) return engine_enter(engine, search, node, ERRAND_NOW);
    if (!engine_return_to(engine, node)) return false;
    if (engine->machine.errand_node == node) engine->machine.errand = ERRAND_NOW;
    return true;
}

static bool begin_next(MuliDebugger *debugger) {
    Exploration *exploration = &debugger->exploration;
    for (Node *node; (node = exploration->strategy->next(exploration->frontier));) {
        if (!begin(debugger->engine, exploration->search, node)) continue;
        exploration->node = node;
        return true;
    }
    return false;
}

static const char *summary(const Exploration *exploration) {
    return gc_format("node %llu has no open nodes left: %llu evaluated, with %llu solution%s",
                     (unsigned long long)muli_node_id(exploration->top), (unsigned long long)exploration->evaluated,
                     (unsigned long long)exploration->solutions, exploration->solutions == 1 ? "" : "s");
}

void explore_at_node_end(MuliDebugger *debugger, Hits *hits) {
    Exploration *exploration = &debugger->exploration;
    Node *node = debugger->engine->machine.node;
    if (node != exploration->node) return;
    bool is_solution = node->kind == MULI_VALUE || node->kind == MULI_EXCEPTION;
    exploration->evaluated++;
    exploration->solutions += is_solution;
    if (node->kind == MULI_CHOICE)
        exploration->strategy->add(exploration->frontier, muli_node_child(node, 0), muli_node_child_count(node));
    if (exploration->until == MULI_UNTIL_NODE || (exploration->until == MULI_UNTIL_SOLUTION && is_solution)) {
        hits_add(hits, MULI_STOP_EXPLORE, node_description(node));
        hits->reason = MULI_STOP_EXPLORE;
    } else if (!hits->stops && !begin_next(debugger)) {
        hits_add(hits, MULI_STOP_EXPLORE, summary(exploration));
    }
}

bool muli_explore(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, MuliUntil until, char **error) {
    if (!require_stop(debugger, error)) return false;
    unsigned long long id = muli_node_id(node);
    void *frontier = frontier_of_subtree(search, node);
    if (!frontier) {
        *error = string_format("there is no open node at or below node %llu", id);
        return false;
    }
    debugger->exploration = (Exploration){search, muli_search_strategy(search), frontier, until, node};
    if (!begin_next(debugger)) {
        exploration_end(debugger);
        *error = string_format("the program ended in the middle of the only open node at or below node %llu", id);
        return false;
    }
    debugger_resume(debugger);
    return true;
}
