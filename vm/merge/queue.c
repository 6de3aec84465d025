#include "vm/merge/queue.h"

#include "vm/runtime/heap.h"

typedef struct Queued Queued;

static bool precedes(const Queued *one, const Queued *other) {
    return rank_precedes(one->rank, other->rank) ||
           (!rank_precedes(other->rank, one->rank) && one->arrival < other->arrival);
}

void queue_add(Queue *queue, Rank rank, void *item) {
    Queued added = {rank, queue->arrivals++, item};
    GC_PUSH(&queue->heap, added);
    Queued *items = queue->heap.items;
    size_t i = queue->heap.count - 1;
    for (; i && precedes(&added, &items[(i - 1) / 2]); i = (i - 1) / 2) items[i] = items[(i - 1) / 2];
    items[i] = added;
}

void *queue_take(Queue *queue) {
    Queued *items = queue->heap.items, last = VECTOR_POP(&queue->heap);
    void *first = items[0].item;
    size_t i = 0, count = queue->heap.count;
    for (size_t child; (child = 2 * i + 1) < count; i = child) {
        if (child + 1 < count && precedes(&items[child + 1], &items[child])) child++;
        if (!precedes(&items[child], &last)) break;
        items[i] = items[child];
    }
    items[i] = last;
    items[count].item = NULL;
    return first;
}
