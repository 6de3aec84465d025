#include "vm/explain/culprits.h"

#include "vm/explain/outline.h"

enum { MOST_CULPRITS = 20 };

static uint64_t mix_line(uint64_t key, const MuliLocation *location) {
    return hash_mix(hash_mix(key, (uintptr_t)location->class_name), location->line);
}

void culprits_add(void *context, const Node *failure) {
    Culprits *culprits = context;
    if (failure->reason == MULI_FAIL_UNSUPPORTED && !culprits->unsupported) culprits->unsupported = failure;
    culprits->has_bound |= failure->reason == MULI_FAIL_BOUND;
    if (!culprits->has_demand && failure->leaf && muli_node_parent(failure))
        culprits->has_demand = failure->reason != MULI_FAIL_EXPLICIT || alternative_is_ruled_out(failure);
    const Frozen *frames = failure->leaf ? failure->leaf->debug->state.frames : node_origin(failure)->state.frames;
    MuliCulprit culprit = {frames_location(frames), frames_callers(frozen_walk(frames))};
    if (!culprit.location.line) return;
    if (culprit.callers.count > 1) culprit.callers.count = 1;
    uint64_t key = mix_line(mix_line(0, &culprit.location), &culprit.callers.locations[0]);
    uint32_t entry = table_find(&culprits->keys, key);
    if (entry == TABLE_NONE) {
        entry = culprits->keys.count;
        table_push(&culprits->keys, key);
        VECTOR_PUSH(&culprits->lines, culprit);
    }
    bool is_impossible = !failure->leaf && failure->reason == MULI_FAIL_INCONSISTENT;
    culprits->lines.items[entry].impossible += is_impossible;
    culprits->lines.items[entry].failures += !is_impossible;
}

static int by_blame(const void *one, const void *other) {
    const MuliCulprit *left = one, *right = other;
    if (left->failures != right->failures) return left->failures > right->failures ? -1 : 1;
    if (left->impossible != right->impossible) return left->impossible > right->impossible ? -1 : 1;
    if (left->location.line != right->location.line) return left->location.line < right->location.line ? -1 : 1;
    uint32_t first = left->callers.locations[0].line, second = right->callers.locations[0].line;
    return (first > second) - (first < second);
}

MuliCulprit *culprits_rank(Culprits *culprits, size_t *count) {
    table_free(&culprits->keys);
    MuliCulprit *lines = culprits->lines.items;
    *count = 0;
    if (!lines) return NULL;
    qsort(lines, culprits->lines.count, sizeof *lines, by_blame);
    /* A line at which no path ended only counts if there is no other. */
    while (*count < culprits->lines.count && *count < MOST_CULPRITS && (lines[*count].failures || !lines->failures))
        ++*count;
    return lines;
}
