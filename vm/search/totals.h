/* Counting nodes and subtrees. */
#pragma once

#include "vm/search/tree.h"

static inline void totals_count_evaluated(MuliTotals *totals, MuliNodeKind kind) {
    totals->unevaluated--;
    totals->choices += kind == MULI_CHOICE;
    totals->values += kind == MULI_VALUE;
    totals->exceptions += kind == MULI_EXCEPTION;
    totals->fails += kind == MULI_FAIL;
}

/* In a kept tree: nothing is open at or below the node any more. */
void tree_note_finished(Node *node);

/* A copy of a choice with that summary and no children. */
Choice *stump_new(const Choice *choice, Summary summary);
