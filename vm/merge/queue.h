/* A priority queue on the collected heap. Items of one rank leave in the order in which they came. {0} is empty. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/vector.h"

/* The lower comes first. */
typedef struct Rank {
    uint64_t major, minor;
} Rank;

typedef struct Queue {
    VECTOR(struct Queued {
        Rank rank;
        uint64_t arrival;
        void *item;
    })
    heap;
    uint64_t arrivals;
} Queue;

static inline bool rank_precedes(Rank one, Rank other) {
    return one.major != other.major ? one.major < other.major : one.minor < other.minor;
}

/* Whether an item waits with this rank or a lower one. */
static inline bool queue_reaches(const Queue *queue, Rank rank) {
    return queue->heap.count && !rank_precedes(rank, queue->heap.items[0].rank);
}

void queue_add(Queue *queue, Rank rank, void *item);

/* These two need a queue that is not empty. */
void *queue_take(Queue *queue);

static inline Rank queue_first_rank(const Queue *queue) {
    return queue->heap.items[0].rank;
}
