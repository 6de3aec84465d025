/* Shedding finished subtrees, which regrow.c grows again when somebody looks.
 *
 * Keeping a cheap node with its state costs several times as much as evaluating it. So in a large depth-first search,
 * a small finished subtree is reduced to its top choice, whose state is enough to evaluate it again. Its nodes had
 * consecutive ids and get the same ones. A subtree stays whole if it was slow, asked Z3, or set Vm.is_unrepeatable.
 *
 * Where the top's children waited for a later round, the ids below them are a second run, from Summary.later_id. In
 * Search.choices, a marker stands for that: a choice of the same node without alternatives. */
#pragma once

#include "vm/search/search.h"

typedef struct Shedding {
    uint64_t from, due; /* ids: of the first child of the first choice to consider, and when to */
    uint64_t solver_calls, bound;
    double seconds; /* these three as they were the last time */
} Shedding;

static inline bool shedding_is_due(const Search *search) {
    return !search->shedding || search->next_id > search->shedding->due || search->engine->vm->is_unrepeatable;
}

/* For between two nodes. */
void tree_shed(Search *search);

/* `below` are the other choices of a finished subtree, in the order of their ids. */
Summary subtree_summarise(const Choice *top, Choice *const *below, size_t count);
