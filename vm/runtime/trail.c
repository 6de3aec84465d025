#include "vm/runtime/trail.h"

#include <string.h>

#include "vm/runtime/heap.h"

enum { FIRST_CAPACITY = 1024, WORTH_COMPACTING = 256 };

/* The value of an entry for part of a word: the bytes in the low half, and where they lie above. */
enum { OFFSET_SHIFT = 32, LENGTH_SHIFT = 40 };

static bool is_partial(const TrailEntry *entry) {
    return (uintptr_t)entry->location & 1;
}

static inline void swap(TrailEntry *entry) {
    if (LIKELY(!is_partial(entry))) {
        uint64_t other = *(uint64_t *)entry->location;
        *(uint64_t *)entry->location = entry->value;
        entry->value = other;
        return;
    }
    uint8_t *bytes = (uint8_t *)trail_entry_word(entry) + (uint8_t)(entry->value >> OFFSET_SHIFT);
    uint8_t *saved = (uint8_t *)&entry->value;
    for (unsigned i = 0, length = (uint8_t)(entry->value >> LENGTH_SHIFT); i < length; i++) {
        uint8_t other = bytes[i];
        bytes[i] = saved[i];
        saved[i] = other;
    }
}

void trail_entry_apply(const TrailEntry *entry, char *word) {
    swap(&(TrailEntry){word + is_partial(entry), entry->value});
}

/* Keeps only the first entry for each location, which is all that undoing needs. A loop that writes the same few
 * locations a billion times thus needs a trail of a few entries. */
static void compact(Trail *trail) {
    size_t capacity = 64;
    while (capacity < 2 * (size_t)(trail->top - trail->entries)) capacity *= 2;
    uint64_t *seen = memory_allocate(capacity * sizeof *seen);
    TrailEntry *kept = trail->entries;
    for (const TrailEntry *entry = trail->entries; entry < trail->top; entry++) {
        uint64_t key = (uintptr_t)entry->location ^ (is_partial(entry) ? entry->value >> OFFSET_SHIFT << 48 : 0);
        size_t i = (key ^ key >> 48) * UINT64_C(0x9E3779B97F4A7C15) >> 32 & (capacity - 1);
        while (seen[i] && seen[i] != key) i = (i + 1) & (capacity - 1);
        if (seen[i]) continue;
        seen[i] = key;
        *kept++ = *entry;
    }
    trail->top = kept;
    free(seen);
}

void trail_make_room(Trail *trail) {
    size_t capacity = (size_t)(trail->limit - trail->entries);
    if (capacity) compact(trail);
    size_t count = (size_t)(trail->top - trail->entries);
    if (4 * count < capacity) return;
    capacity = capacity ? 2 * capacity : FIRST_CAPACITY;
    trail->entries = gc_resize(trail->entries, capacity * sizeof(TrailEntry));
    trail->top = trail->entries + count;
    trail->limit = trail->entries + capacity;
}

void trail_bytes(Trail *trail, void *location, size_t length) {
    for (char *bytes = location, *end = bytes + length; bytes < end;) {
        uint64_t offset = (uintptr_t)bytes % 8, part = (uint64_t)(end - bytes);
        if (offset == 0 && part >= 8) {
            trail_word(trail, bytes);
            bytes += 8;
            continue;
        }
        if (part > 4 - offset % 4) part = 4 - offset % 4;
        uint32_t saved = 0;
        for (uint64_t i = 0; i < part; i++) saved |= (uint32_t)(uint8_t)bytes[i] << 8 * i;
        if (trail->top == trail->limit) trail_make_room(trail);
        *trail->top++ = (TrailEntry){bytes - offset + 1, saved | offset << OFFSET_SHIFT | part << LENGTH_SHIFT};
        bytes += part;
    }
}

static uint32_t depth_of(const Segment *segment) {
    return segment ? segment->depth : 0;
}

void trail_seal_entries(Trail *trail) {
    if (trail->top - trail->entries > WORTH_COMPACTING) compact(trail);
    size_t count = (size_t)(trail->top - trail->entries);
    Segment *segment = heap_allocate(trail->heap, sizeof(Segment) + count * sizeof(TrailEntry));
    segment->parent = trail->segment;
    segment->depth = depth_of(trail->segment) + 1;
    segment->count = (uint32_t)count;
    for (size_t i = 0; i < count; i++) segment->entries[i] = trail->entries[i];
    trail->segment = segment;
    trail->top = trail->entries;
}

void trail_discard(Trail *trail) {
    while (trail->top > trail->entries) swap(--trail->top);
}

static Segment *navigate_up(Segment *segment) {
    for (uint32_t i = segment->count; i-- > 0;) swap(&segment->entries[i]);
    return segment->parent;
}

void trail_navigate(Trail *trail, Segment *target) {
    /* The way down is found from its end, so its links are reversed on the way up and put back on the way down. */
    Segment *from = trail->segment, *ancestor = target, *way_down = NULL;
    while (from != ancestor) {
        if (from && from->depth >= depth_of(ancestor)) {
            from = navigate_up(from);
        } else {
            Segment *parent = ancestor->parent;
            ancestor->parent = way_down;
            way_down = ancestor;
            ancestor = parent;
        }
    }
    while (way_down) {
        Segment *segment = way_down;
        way_down = segment->parent;
        segment->parent = ancestor;
        for (uint32_t i = 0; i < segment->count; i++) swap(&segment->entries[i]);
        ancestor = segment;
    }
    trail->segment = target;
}
