#include "vm/analysis/merges.h"

static void visit(Program *program, Procedures *reached, const Link *link) {
    for (; link; link = link->next) {
        Procedure *procedure = link->item;
        if (procedure->visit == program->visits) continue;
        procedure->visit = program->visits;
        VECTOR_PUSH(reached, procedure);
    }
}

/* Sets `visit` of all that runs inside the merge, and returns whether any of it has a `throw`. */
static bool mark_reached(Program *program, const Merge *merge) {
    Procedures reached = {0};
    bool throws = false;
    program->visits++;
    visit(program, &reached, merge->site->regions);
    for (size_t i = 0; i < reached.count && graph_spend(&program->graph, 4); i++) {
        throws |= reached.items[i]->throws;
        visit(program, &reached, reached.items[i]->callees);
        visit(program, &reached, reached.items[i]->merged);
    }
    VECTOR_FREE(&reached);
    return throws;
}

static bool may_throw(MuliChoiceKind kind) {
    return kind == MULI_CHOICE_DIVISOR || kind == MULI_CHOICE_INDEX || kind == MULI_CHOICE_ARRAY_SIZE;
}

static bool connect_once(Program *program, Node from, Node to) {
    Node key[] = {from, to};
    if (map_put_bytes(&program->merged_flows, key, sizeof key, program)) return false;
    graph_flow(&program->graph, from, to, FLOW_ESCAPING);
    return true;
}

bool merges_connect(Program *program) {
    bool is_new = false;
    VECTOR_EACH (merge, &program->merges) {
        if (mark_reached(program, merge)) is_new |= connect_once(program, merge->branches, merge->exceptions);
        if (!graph_spend(&program->graph, program->candidates.count / 8)) break;
        VECTOR_EACH (candidate, &program->candidates) {
            if (candidate->procedure->visit != program->visits) continue;
            is_new |= connect_once(program, candidate->operand, merge->branches);
            if (may_throw(candidate->kind)) is_new |= connect_once(program, candidate->operand, merge->exceptions);
        }
    }
    return is_new;
}
