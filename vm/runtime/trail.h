/* The trail: what a path has overwritten.
 *
 * An entry is a location and its other value, so one array serves both ways: swapping its entries from last to first
 * undoes the writes, and from first to last redoes them. Writes collect in the open trail until it is sealed into a
 * segment. Segments form a tree, and the heap is always in the state of one of them plus the open trail. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "vm/runtime/heap.h"

typedef struct TrailEntry {
    char *location; /* an aligned word; plus one if the entry covers only a part of it, which `value` then describes */
    uint64_t value;
} TrailEntry;

/* NULL is the state before any write. */
typedef struct Segment Segment;
struct Segment {
    Segment *parent;
    uint32_t depth, count;
    TrailEntry entries[];
};

typedef struct Trail {
    TrailEntry *top, *limit, *entries;
    Segment *segment; /* the state that the open entries build on */
    Heap *heap;
} Trail;

void trail_make_room(Trail *trail);

/* Each of these records a location before it is written. */
static inline void trail_word(Trail *trail, void *location) {
    if (UNLIKELY(trail->top == trail->limit)) trail_make_room(trail);
    *trail->top++ = (TrailEntry){location, *(uint64_t *)location};
}

/* Exactly these bytes, so that undoing leaves their neighbours alone. */
void trail_bytes(Trail *trail, void *location, size_t length);

void trail_seal_entries(Trail *trail);

/* Closes the open entries, and returns the segment that stands for the present state. */
static inline Segment *trail_seal(Trail *trail) {
    if (trail->top != trail->entries) trail_seal_entries(trail);
    return trail->segment;
}

/* Undoes and forgets the open entries. */
void trail_discard(Trail *trail);

/* Moves the heap to another state, up to the first common ancestor and down again. Nothing may be open. */
void trail_navigate(Trail *trail, Segment *target);

/* The aligned word that an entry touches. */
static inline void *trail_entry_word(const TrailEntry *entry) {
    return entry->location - ((uintptr_t)entry->location & 1);
}

/* Writes the entry's value into a copy of that word. */
void trail_entry_apply(const TrailEntry *entry, char *word);
