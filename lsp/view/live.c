#include "lsp/view/live.h"

#include <muli/explain.h>

static Place place_of(const MuliLocation *location) {
    return (Place){location->source_file ? location->source_file : location->class_name, location->line};
}

static void note_constraint(Recording *recording, RecordedNode *recorded, const MuliNode *node) {
    char *constraint = muli_node_label(node);
    if (!constraint) constraint = muli_node_constraint(node);
    recorded->constraint = recording_keep(recording, constraint);
    free(constraint);
}

static void note_place(Recording *recording, RecordedNode *recorded, const MuliSearch *search, const MuliNode *node) {
    MuliLocation location;
    if (recorded->look == LOOK_VALUE || !muli_node_location(node, &location)) return;
    Buffer text = {0};
    MuliCallers callers = muli_node_callers(search, node);
    place_append(&text, place_of(&location), callers.count ? place_of(callers.locations) : (Place){0});
    recorded->place = recording_keep(recording, text.data);
    buffer_free(&text);
}

static void note_text(Recording *recording, RecordedNode *recorded, const MuliNode *node) {
    const char *text = muli_node_message(node) ? muli_node_message(node) : muli_node_text(node);
    Buffer with_cost = {0};
    int64_t cost;
    if (text && muli_node_cost(node, &cost)) {
        buffer_add(&with_cost, text);
        cost_append(&with_cost, cost);
    }
    recorded->text = recording_keep(recording, with_cost.data ? with_cost.data : text);
    buffer_free(&with_cost);
}

static Look look_of(const MuliNode *node) {
    MuliNodeKind kind = muli_node_kind(node);
    return kind == MULI_FAIL ? look_named("fail", muli_fail_reason_name(muli_node_fail_reason(node))) : (Look)kind;
}

void recording_note_node(Recording *recording, MuliSearch *search, MuliNode *node) {
    RecordedSearch *tree = recording_search(recording, muli_search_id(search), false);
    json_int_t id = (json_int_t)muli_node_id(node);
    RecordedNode *recorded = recording_node(recording, tree, id, -1, 0);
    if (!recorded || muli_node_is_pruned(node)) return;
    recorded->look = look_of(node);
    note_text(recording, recorded, node);
    recorded->child_count = muli_node_child_count(node);
    note_place(recording, recorded, search, node);
    const MuliNode *child;
    for (uint32_t i = 0; (child = muli_node_child(node, i)); i++)
        note_constraint(recording, recording_node(recording, tree, (json_int_t)muli_node_id(child), id, i), child);
}

void recording_note_labels(Recording *recording, const MuliSearch *search, MuliNode *first, uint32_t count) {
    RecordedSearch *tree = recording_search(recording, muli_search_id(search), false);
    for (uint32_t i = 0; i < count; i++) {
        const MuliNode *node = muli_node_sibling(first, i);
        RecordedNode *recorded = recording_find(recording, tree, (json_int_t)muli_node_id(node));
        if (recorded) note_constraint(recording, recorded, node);
    }
}
