/* The state of a merge that is running: its ways, of which one runs and the others wait.
 *
 * A way is a path in small: frozen frames and a segment of the trail. The interpreter runs it as it runs any code. */
#pragma once

#include "vm/merge/bounds.h"
#include "vm/merge/guard.h"
#include "vm/merge/queue.h"
#include "vm/runtime/merging.h"
#include "vm/runtime/pointer_map.h"

/* What would end the whole merge, if the way that met it is possible. It is of one of five kinds. */
typedef struct Fault {
    Frozen *frames;
    const char *deed; /* what it must not do, after "cannot": an IllegalStateException */
    Class *class;     /* to initialise before starting again */
    Array *array;     /* a free one, whose element at `index` is to be read before starting again */
    Slot index;
    bool is_ordinary; /* the lambda has to run as ordinary code */
    Outcome outcome;  /* for the search to deal with */
} Fault;

typedef struct Way {
    Frozen *frames;
    Segment *segment;
    Decision decision;
    Guard *guard;
    struct Write *writes; /* to objects that other ways may have too, the latest first */
    uint64_t floor;       /* objects from before this epoch are older than the innermost merge */
    Progress progress;
    uint32_t ticks;
    const Instruction *steady_test; /* a loop's, whose outcome the bounds have given that many times in a row */
    uint32_t steady_rounds;
    bool is_in_doubt;    /* the solver is to say whether it is possible before it runs on */
    bool is_suspect;     /* the same, but it runs on if the solver cannot tell */
    const Branch *offer; /* at which it forks then */
    bool is_for_show;    /* the bounds rule it out, but its test is to be seen in the constraint */
    Fault *fault;
} Way;

typedef VECTOR(Way *) Ways;

/* What the merges of a VM share. */
typedef struct Shared {
    Bounds *bounds;
    PointerMap members; /* from a class to what cell.c knows of its fields */
    uint64_t epoch;     /* of the node that made `lists` */
    PointerMap lists;   /* from the hash code of its items to a list term */
} Shared;

/* Why the native of a merge that has begun runs again. */
typedef enum MergeErrand {
    MERGE_RUNNING, /* it does not: this is the native of a merge inside */
    MERGE_GO_ON,
    MERGE_FAULT,
    MERGE_CONCLUDE,
} MergeErrand;

typedef struct Merge {
    Merging hooks;
    Shared *shared;
    State start; /* with the native in the top frame */
    uint64_t outer_epoch, epoch;
    MergeErrand errand;
    Way *way; /* the one that runs, or NULL */
    Queue waiting;
    Queue climbing;      /* is empty between joins, and only kept for its room */
    Ways joining;        /* those that are out of the queue for a join */
    size_t crowd;        /* how many ways were left when those that could not be joined were last checked */
    Condition *entered;  /* Vm.condition, as far as `allowed` accounts for it */
    uint32_t spare_ways; /* how many more may be followed for show */
    uint64_t guards;     /* how many there have been */
    PointerMap written;  /* from an address to the epoch in which it last entered a way's writes */
    PointerMap tables;   /* from an older array to its list term */
    Fault *fault;        /* of a way that is possible */
    /* Booleans: no way has failed; a way has thrown; neither. */
    Term *allowed, *throws, *alive;
    Term *value;          /* of the ways that have returned, or NULL */
    bool keeps_boxes;     /* it joins boxes only where their identity survives that */
    bool has_mixed_boxes; /* it has joined others */
} Merge;

static inline Merge *merge_of(const Vm *vm) {
    return (Merge *)vm->merging;
}

static inline bool merge_owns(const Merge *merge, const Object *object) {
    return object->header >= merge->epoch;
}

static inline bool merge_has_other_ways(const Merge *merge) {
    return merge->waiting.heap.count || merge->joining.count > 1;
}

/* What a term can be on any way. */
static inline Range merge_range(const Merge *merge, Term *term) {
    return bounds_of(merge->shared->bounds, merge->start.condition, term);
}

/* The path's condition with all that is known to hold on the way. */
Condition *way_condition(const Merge *merge, const Way *way);

/* Makes it the way that runs. */
void way_enter(Vm *vm, Way *way);

/* Moves the heap to the state of a way that waits. */
void way_visit(Vm *vm, const Way *way);

/* Records the state of the running way in it, and moves its frames over to their plans. It still runs. */
void way_capture(Vm *vm);

/* Lets a way wait at a junction of this order, or with 0 only for the ways in higher frames. */
void way_wait(Merge *merge, Way *way, uint64_t order);
Rank way_rank(uint32_t height, uint64_t order);

/* These end the running way. After the first, the values that lead to it are of no further interest. */
void way_drop(Vm *vm);
void way_fail(Vm *vm);
void way_throw(Vm *vm);

/* Notes a fault of the running way, unless it has one. The way is stopped at the next signal. */
void way_fault(Vm *vm, Fault fault);

/* Goes back to the state in which the merge began, where its native runs again. */
void merge_go_back(Vm *vm, MergeErrand errand);
