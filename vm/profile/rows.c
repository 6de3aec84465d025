#include "vm/profile/rows.h"

enum { FIRST_CAPACITY = 256 };

/* An instruction of the program's own code, or nothing. */
typedef struct Spot {
    Method *method;
    const Instruction *ip;
} Spot;

static inline RowEntry *probe(const Rows *rows, const Instruction *ip, const Instruction *caller) {
    size_t index = ((uintptr_t)ip + 31 * (uintptr_t)caller) * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    for (;; index++) {
        RowEntry *entry = &rows->entries[index & (rows->capacity - 1)];
        if (LIKELY(entry->ip == ip && entry->caller == caller) || !entry->ip) return entry;
    }
}

static void grow(Rows *rows) {
    const RowEntry *old = rows->entries;
    size_t old_capacity = rows->capacity;
    rows->capacity = old_capacity ? 2 * old_capacity : FIRST_CAPACITY;
    rows->entries = gc_allocate(rows->capacity * sizeof *rows->entries);
    for (size_t i = 0; i < old_capacity; i++) {
        if (old[i].ip) *probe(rows, old[i].ip, old[i].caller) = old[i];
    }
}

static MuliLocation line_of(Spot spot) {
    MuliLocation location;
    if (!spot.method || !site_location((Site){spot.method, spot.ip->pc}, &location)) return (MuliLocation){0};
    return (MuliLocation){location.class_name, location.source_file, location.line};
}

static size_t package_length(const char *class_name) {
    const char *slash = strrchr(class_name, '/');
    return slash ? (size_t)(slash - class_name) + 1 : 0;
}

static bool is_same_line(const MuliLocation *one, const MuliLocation *other) {
    if (one->line != other->line || !one->line) return one->line == other->line;
    if (!one->source_file || !other->source_file) return strcmp(one->class_name, other->class_name) == 0;
    size_t length = package_length(one->class_name);
    return strcmp(one->source_file, other->source_file) == 0 && length == package_length(other->class_name) &&
           strncmp(one->class_name, other->class_name, length) == 0;
}

/* NULL for code without line numbers. */
static Row *row_for_lines(Rows *rows, MuliLocation location, MuliLocation caller) {
    if (!location.line) return NULL;
    VECTOR_EACH (row, &rows->all) {
        if (is_same_line(&(*row)->counts.location, &location) && is_same_line(&(*row)->counts.caller, &caller))
            return *row;
    }
    Row *row = gc_allocate(sizeof *row);
    row->counts = (MuliProfileRow){.location = location, .caller = caller};
    GC_PUSH(&rows->all, row);
    return row;
}

__attribute__((noinline)) static Row *add_entry(Rows *rows, Spot spot, Spot caller) {
    if (2 * ++rows->entry_count > rows->capacity) grow(rows);
    Row *row = row_for_lines(rows, line_of(spot), line_of(caller));
    *probe(rows, spot.ip, caller.ip) = (RowEntry){spot.ip, caller.ip, row};
    return row;
}

static inline Row *row_for(Rows *rows, Spot spot, Spot caller) {
    if (UNLIKELY(!spot.ip)) return NULL;
    const RowEntry *entry = rows->entries ? probe(rows, spot.ip, caller.ip) : NULL;
    return LIKELY(entry && entry->ip) ? entry->row : add_entry(rows, spot, caller);
}

static inline bool is_own(const Method *method) {
    return method->owner->origin == ORIGIN_PROGRAM && method->code;
}

/* Moves `*frames` past the frame that it finds. */
static inline Spot next_spot(const Frozen **frames) {
    const Frozen *frame = *frames;
    while (frame && !is_own(frame->method)) frame = frame->caller;
    *frames = frame ? frame->caller : NULL;
    return frame ? (Spot){frame->method, frame->ip} : (Spot){0};
}

Row *rows_of_frames(Rows *rows, const Frozen *frames) {
    if (UNLIKELY(!frames)) return NULL;
    if (rows->recent.ip == frames->ip && rows->recent.callers == frames->caller) return rows->recent.row;
    rows->recent = (RecentRow){frames->ip, frames->caller};
    Spot spot = next_spot(&frames);
    return rows->recent.row = row_for(rows, spot, next_spot(&frames));
}

/* The frames that are not frozen come first. */
static inline Spot next_spot_on_stack(Walk *walk) {
    while (walk->next_live != walk->sentinel) {
        const Frame *frame = walk->next_live--;
        if (is_own(frame->method)) return (Spot){frame->method, frame->ip};
    }
    return next_spot(&walk->next_frozen);
}

Row *rows_of_stack(Rows *rows, const Stack *stack) {
    Walk walk = {.next_live = stack->frame, .sentinel = stack->frames, .next_frozen = stack->frozen};
    Spot spot = next_spot_on_stack(&walk);
    return row_for(rows, spot, next_spot_on_stack(&walk));
}
