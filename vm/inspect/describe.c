/* Places and nodes in words, for a stop's description and for messages. */
#include "vm/explain/label.h"
#include "vm/inspect/debugger.h"
#include "vm/inspect/display.h"

const char *site_text(Site site) {
    MuliLocation location;
    if (!site_location(site, &location)) return site.method ? class_java_name(site.method->owner) : "library code";
    return gc_format("%s:%u", location.source_file ? location.source_file : location.class_name, location.line);
}

const char *place_text(const MuliLocation *location, const MuliCallers *callers) {
    const char *file = location->source_file ? location->source_file : location->class_name;
    const MuliLocation *caller = callers->locations;
    if (!callers->count) return gc_format("%s:%u", file, location->line);
    if (!caller->source_file || strcmp(caller->source_file, file) == 0)
        return gc_format("%s:%u from line %u", file, location->line, caller->line);
    return gc_format("%s:%u from %s:%u", file, location->line, caller->source_file, caller->line);
}

Site node_site(const Node *choice) {
    Site site = walk_to_program(frozen_walk(choice->choice->state.frames));
    return site.method ? site : walk_to_program(frozen_walk(choice->choice->reader->context.state.frames));
}

const char *node_constraint(const Node *node) {
    Buffer text = {0};
    if (muli_node_parent(node)) label_format_branch(&text, &node_origin(node)->branch, node->index);
    return text_keep(&text);
}

static const char *outcome_of(const Node *node) {
    switch (node->kind) {
    case MULI_UNEVALUATED: return "is unevaluated";
    case MULI_CHOICE: return gc_format("is a choice at %s", site_text(node_site(node)));
    case MULI_VALUE: return gc_format("returned %s", muli_node_text(node));
    case MULI_EXCEPTION: return gc_format("threw %s", muli_node_text(node));
    default: break;
    }
    if (node->reason == MULI_FAIL_EXPLICIT) return gc_format("failed at %s", site_text(node->leaf->site));
    if (node->reason == MULI_FAIL_UNDECIDED) return "is undecided: the solver ran out of time";
    if (node->reason == MULI_FAIL_BOUND) return "cannot beat the best solution so far";
    if (node->reason == MULI_FAIL_UNSUPPORTED) return gc_format("is unsupported: %s", muli_node_message(node));
    return node->leaf ? "is inconsistent" : gc_format("is inconsistent: %s cannot hold", node_constraint(node));
}

const char *node_description(const Node *node) {
    return gc_format("node %llu %s", (unsigned long long)muli_node_id(node), outcome_of(node));
}
