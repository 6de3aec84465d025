#include "vm/search/debugging/refresh.h"

#include "vm/search/losses.h"

bool refresh_begin(MuliVm *engine, Node *node) {
    Machine *machine = &engine->machine;
    bool has_run = node->flags & NODE_TENTATIVE && node->leaf;
    node->flags &= (uint8_t)~NODE_TENTATIVE;
    if (!has_run || machine->refreshed) return false;
    if ((node->kind == MULI_CHOICE ? node->choice->reader : node->leaf->debug->reader) == machine->reader) return false;
    machine_turn_to(engine, node);
    machine->refreshed = node;
    engine->vm->is_muted = true;
    return true;
}

void refresh_end(MuliVm *engine) {
    engine->machine.refreshed = NULL;
    engine->machine.phase = PHASE_SELECT;
    engine->vm->is_muted = engine->machine.search->is_silent;
}

static void forget_leaf(Search *search, Node *node) {
    MuliTotals *totals = &search->totals;
    totals->values -= node->kind == MULI_VALUE;
    totals->exceptions -= node->kind == MULI_EXCEPTION;
    totals->fails -= node->kind == MULI_FAIL;
    totals->undecided -= node->kind == MULI_FAIL && node->reason == MULI_FAIL_UNDECIDED;
    totals->unevaluated++;
    *node = (Node){.index = node->index, .flags = NODE_RUNNING};
    for (Node *above = node; (above = muli_node_parent(above));) above->choice->summary = NULL;
}

static bool has_same_alternatives(const Branch *before, const Branch *now) {
    Buffer texts[2] = {0};
    branch_format(&texts[0], before, 0);
    branch_format(&texts[1], now, 0);
    bool is_same = before->count == now->count && strcmp(buffer_text(&texts[0]), buffer_text(&texts[1])) == 0;
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
    return is_same;
}

/* Clients know the children by now, so they must stay. */
static void refresh_choice(MuliVm *engine, Node *node, bool is_choice) {
    Vm *vm = engine->vm;
    if (is_choice && has_same_alternatives(&node->choice->branch, &vm->branch)) {
        node->choice->branch = vm->branch;
        node->choice->state = vm_capture(vm);
        node->choice->reader = engine->machine.reader;
        return;
    }
    trail_discard(&vm->trail);
    vm->exception = NULL;
    search_lose_paths(engine->machine.search, walk_to_program(frozen_walk(node->choice->state.frames)),
                      "a step made this choice before its turn, and the program has since changed what led to it, so "
                      "the solutions below it may differ from those of a run without steps",
                      true);
}

bool refresh_conclude(MuliVm *engine, bool is_choice) {
    Node *node = engine->machine.node;
    if (node->kind > MULI_CHOICE) forget_leaf(engine->machine.search, node);
    if (node->kind != MULI_CHOICE) return false;
    refresh_choice(engine, node, is_choice);
    refresh_end(engine);
    return true;
}
