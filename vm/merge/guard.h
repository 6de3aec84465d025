/* A guard says for which values a way is taken. Guards form a tree: a fork gives its guard children.
 *
 * A guard counts the ways below it. When all of them have joined, the result has that guard again, so guards do not
 * grow along a loop. Values for which a way has failed or thrown may thereby come back into a guard: it is exact only
 * for the values that are still alive. */
#pragma once

#include "vm/solver/logic.h"

/* How far a way has gone on tests that it has not come back from. */
typedef struct Progress {
    uint32_t rounds;   /* tests that may keep a loop or a recursion going for ever */
    uint32_t tests;    /* the others */
    uint32_t height;   /* of the highest frame that made one */
    const Term *limit; /* what the latest loop test compared with a constant */
} Progress;

typedef struct Guard Guard;
struct Guard {
    Guard *parent;
    Term *test;           /* what it adds to its parent */
    Term *whole;          /* all tests from the root on */
    Condition *condition; /* the path's, with those tests */
    uint64_t serial;      /* above its parent's */
    uint32_t holders;     /* its children that have ways below them, or its own way */
    bool is_union;        /* of ways that have joined. Otherwise no sibling's test holds together with its own */
    bool has_leaked;      /* a way from below it has gone into a union above it, so it is more than its ways */
    bool has_key;         /* its test is that its parent's `index` equals `key` */
    int32_t key;
    Term *known;           /* if set, its ways compute with `key` for this term: see known.h */
    uint32_t known_height; /* of the frame that forked over it */
    Guard *fixed;          /* the nearest guard that has `known`, which may be itself */
    /* Of its latest fork. */
    Term *index;
    uint32_t alternatives;
    Progress progress;
};

Guard *guard_root(Condition *condition);

/* Holds its parent, and is held by one way. */
Guard *guard_new(Guard *parent, Term *test, uint64_t serial);

/* A way gives up its guard. */
void guard_release(Guard *guard);

/* The same for a way that goes into a union below `fork`. */
void guard_leave(Guard *guard, const Guard *fork);

/* The guard to use in its place, without the last tests whose other sides have no ways left. */
Guard *guard_shortened(Guard *guard);
