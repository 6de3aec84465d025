#include "protocol/nodes.h"

#include <stdlib.h>

enum { MOST_IMPOSED = 100 };

static void set_number(json_t *object, const char *name, uint64_t number) {
    json_object_set_new_nocheck(object, name, json_integer((json_int_t)number));
}

static void write_location(Buffer *out, Locator locator, const MuliLocation *location) {
    const char *path = locator.path_of ? locator.path_of(locator.context, location) : NULL;
    if (!path) path = location->source_file ? location->source_file : location->class_name;
    json_write_text(out, "{\"path\":", path);
    json_write_number(out, ",\"line\":", location->line);
    if (location->column) {
        json_write_number(out, ",\"column\":", location->column);
        json_write_number(out, ",\"endLine\":", location->end_line);
        json_write_number(out, ",\"endColumn\":", location->end_column);
    }
    buffer_add_char(out, '}');
}

static void write_callers(Buffer *out, Locator locator, const MuliCallers *callers) {
    for (size_t i = 0; i < callers->count; i++) {
        buffer_add(out, i ? "," : ",\"callers\":[");
        write_location(out, locator, &callers->locations[i]);
    }
    if (callers->count) buffer_add_char(out, ']');
}

typedef struct ImposedWriter {
    Buffer *out;
    Locator locator;
    size_t count;
} ImposedWriter;

static void write_one_imposed(void *context, const MuliRequirement *imposed) {
    ImposedWriter *writer = context;
    Buffer *out = writer->out;
    buffer_add(out, writer->count++ ? "," : ",\"imposed\":[");
    json_write_text(out, "{\"constraint\":", imposed->constraint);
    if (strcmp(imposed->text, imposed->constraint) != 0) json_write_text(out, ",\"named\":", imposed->text);
    if (imposed->location.line) {
        buffer_add(out, ",\"location\":");
        write_location(out, writer->locator, &imposed->location);
    }
    write_callers(out, writer->locator, &imposed->callers);
    buffer_add_char(out, '}');
}

/* What a node says in its author's words. */
static void write_explanation(Buffer *out, Locator locator, const MuliSearch *search, const MuliNode *node) {
    char *label = muli_node_label(node);
    if (label) json_write_text(out, ",\"named\":", label);
    free(label);
    if (muli_node_kind(node) == MULI_UNEVALUATED) return;
    MuliCallers callers = muli_node_callers(search, node);
    write_callers(out, locator, &callers);
    ImposedWriter writer = {out, locator};
    size_t count = muli_node_imposed(search, node, MOST_IMPOSED, write_one_imposed, &writer);
    if (writer.count) buffer_add_char(out, ']');
    if (count > writer.count) json_write_number(out, ",\"moreImposed\":", count - writer.count);
}

NodeLink node_link(const MuliNode *node) {
    const MuliNode *parent = muli_node_parent(node);
    return (NodeLink){muli_node_id(node), parent ? muli_node_id(parent) : 0};
}

void node_write_parent(Buffer *out, NodeLink link) {
    if (link.id)
        buffer_add_integer(out, (int64_t)link.parent);
    else
        buffer_add(out, "null");
}

void node_write_link(Buffer *out, NodeLink link) {
    json_write_number(out, "{\"id\":", link.id);
    buffer_add(out, ",\"parent\":");
    node_write_parent(out, link);
    buffer_add_char(out, ',');
}

void node_write_place(Buffer *out, const MuliNode *node) {
    json_write_number(out, "\"index\":", muli_node_index(node));
    json_write_number(out, ",\"depth\":", muli_node_depth(node));
    char *constraint = muli_node_constraint(node);
    if (constraint) json_write_text(out, ",\"constraint\":", constraint);
    free(constraint);
}

void node_write_outcome(Buffer *out, Locator locator, const MuliSearch *search, const MuliNode *node) {
    MuliNodeKind kind = muli_node_kind(node);
    MuliLocation location;
    json_write_text(out, ",\"kind\":", muli_node_kind_name(kind));
    if (muli_node_location(node, &location)) {
        buffer_add(out, ",\"location\":");
        write_location(out, locator, &location);
    }
    if (kind == MULI_CHOICE) json_write_number(out, ",\"children\":", muli_node_child_count(node));
    if (muli_node_text(node)) json_write_text(out, ",\"text\":", muli_node_text(node));
    if (kind == MULI_FAIL) json_write_text(out, ",\"reason\":", muli_fail_reason_name(muli_node_fail_reason(node)));
    if (muli_node_message(node)) json_write_text(out, ",\"message\":", muli_node_message(node));
    int64_t cost;
    if (muli_node_cost(node, &cost)) json_write_number(out, ",\"cost\":", (uint64_t)cost);
    write_explanation(out, locator, search, node);
    if (muli_node_is_pruned(node)) buffer_add(out, ",\"pruned\":true");
}

static json_t *parse_and_free(Buffer *text) {
    json_t *value = json_loadb(text->data, text->length, 0, NULL);
    buffer_free(text);
    return value;
}

json_t *node_record_json(Locator locator, const MuliSearch *search, const MuliNode *node) {
    Buffer text = {0};
    node_write_link(&text, node_link(node));
    node_write_place(&text, node);
    node_write_outcome(&text, locator, search, node);
    buffer_add_char(&text, '}');
    return parse_and_free(&text);
}

json_t *location_json(Locator locator, const MuliLocation *location) {
    Buffer text = {0};
    write_location(&text, locator, location);
    return parse_and_free(&text);
}

json_t *callers_json(Locator locator, MuliCallers callers) {
    json_t *list = callers.count ? json_array() : NULL;
    for (size_t i = 0; i < callers.count; i++)
        json_array_append_new(list, location_json(locator, &callers.locations[i]));
    return list;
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
