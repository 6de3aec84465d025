/* Breadth-first search: level by level, left to right. */
#include "vm/search/strategies/frontier.h"

static void add(void *state, Node *first, uint32_t count) {
    Frontier *frontier = state;
    for (uint32_t i = 0; i < count; i++) GC_PUSH(&frontier->queue, first + i);
}

static Node *next(void *state) {
    Frontier *frontier = state;
    Nodes *queue = &frontier->queue;
    if (frontier->head == queue->count) return NULL;
    Node *node = queue->items[frontier->head];
    queue->items[frontier->head++] = NULL;
    size_t waiting = queue->count - frontier->head;
    if (frontier->head >= waiting) {
        memcpy(queue->items, queue->items + frontier->head, waiting * sizeof(Node *));
        memset(queue->items + frontier->head, 0, waiting * sizeof(Node *));
        queue->count = waiting;
        frontier->head = 0;
    }
    return node;
}

const MuliStrategy breadth_first = {.name = "bfs", .create = frontier_create, .add = add, .next = next};
