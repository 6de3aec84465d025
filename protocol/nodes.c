/* Nodes, locations and counts as JSON. */
#include <stdlib.h>

#include "protocol/connection.h"
#include "protocol/events.h"

static void set_number(json_t *object, const char *name, uint64_t number) {
    json_object_set_new_nocheck(object, name, json_integer((json_int_t)number));
}

json_t *location_json(Locator locator, const MuliLocation *location) {
    const char *path = locator.path_of ? locator.path_of(locator.context, location) : NULL;
    json_t *object = json_object();
    json_object_set_new_nocheck(object, "path",
                                json_text(path                    ? path
                                          : location->source_file ? location->source_file
                                                                  : location->class_name));
    set_number(object, "line", location->line);
    if (!location->column) return object;
    set_number(object, "column", location->column);
    set_number(object, "endLine", location->end_line);
    set_number(object, "endColumn", location->end_column);
    return object;
}

json_t *node_json(Locator locator, const MuliNode *node) {
    const MuliNode *parent = muli_node_parent(node);
    json_t *object = json_object();
    set_number(object, "id", muli_node_id(node));
    json_object_set_new_nocheck(object, "parent",
                                parent ? json_integer((json_int_t)muli_node_id(parent)) : json_null());
    set_number(object, "index", muli_node_index(node));
    set_number(object, "depth", muli_node_depth(node));
    char *constraint = muli_node_constraint(node);
    if (constraint) json_object_set_new_nocheck(object, "constraint", json_text(constraint));
    free(constraint);
    node_json_update(object, locator, node);
    return object;
}

void node_json_update(json_t *object, Locator locator, const MuliNode *node) {
    MuliNodeKind kind = muli_node_kind(node);
    json_object_set_new_nocheck(object, "kind", json_string_nocheck(muli_node_kind_name(kind)));
    MuliLocation location;
    if (muli_node_location(node, &location))
        json_object_set_new_nocheck(object, "location", location_json(locator, &location));
    if (kind == MULI_CHOICE) set_number(object, "children", muli_node_child_count(node));
    if (muli_node_text(node)) json_object_set_new_nocheck(object, "text", json_text(muli_node_text(node)));
    if (kind == MULI_FAIL)
        json_object_set_new_nocheck(object, "reason",
                                    json_string_nocheck(muli_fail_reason_name(muli_node_fail_reason(node))));
    if (muli_node_is_pruned(node)) json_object_set_new_nocheck(object, "pruned", json_true());
}

json_t *totals_json(MuliTotals totals) {
    json_t *object = json_object();
    set_number(object, "choices", totals.choices);
    set_number(object, "values", totals.values);
    set_number(object, "exceptions", totals.exceptions);
    set_number(object, "fails", totals.fails);
    set_number(object, "unevaluated", totals.unevaluated);
    set_number(object, "undecided", totals.undecided);
    set_number(object, "maxDepth", totals.max_depth);
    return object;
}

json_t *stats_json(MuliStats stats) {
    json_t *object = totals_json(stats.nodes);
    set_number(object, "solverCalls", stats.solver_calls);
    set_number(object, "milliseconds", (uint64_t)(stats.milliseconds + 0.5));
    return object;
}
