/* The open nodes of the built-in strategies, each of which uses one or both halves. */
#pragma once

#include "vm/search/search.h"

typedef struct Frontier {
    Nodes stack; /* the last is next */
    Nodes queue; /* from `head` on, the first is next */
    size_t head;
    /* The rest is iterative deepening's. */
    uint64_t bound, step;
    Search *search;   /* NULL unless it may run the search's code, to look ahead */
    size_t dead_from; /* the nodes of the stack from here on lie in a dead end; plus one, or 0 */
    size_t next_look; /* a length of the queue */
    int debt;         /* what the looks that found no dead end have cost, less what the others have saved */
} Frontier;

extern const MuliStrategy depth_first, breadth_first, iterative_deepening;

bool strategy_is_built_in(const MuliStrategy *strategy);

void *frontier_create(Search *search);

/* Puts siblings on the stack so that the leftmost is next. */
void frontier_push(void *state, Node *first, uint32_t count);

/* NULL if the stack is empty. */
static inline Node *frontier_pop(Frontier *frontier) {
    if (!frontier->stack.count) return NULL;
    Node *node = VECTOR_POP(&frontier->stack);
    frontier->stack.items[frontier->stack.count] = NULL;
    return node;
}
