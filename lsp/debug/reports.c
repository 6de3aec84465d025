#include "lsp/debug/reports.h"

#include <inttypes.h>
#include <string.h>

#include "lsp/view/members.h"
#include "lsp/view/recording.h"

static void add_count(Buffer *out, const char *before, uint64_t count, const char *noun) {
    buffer_format(out, "%s%" PRIu64 " %s%s", before, count, noun, count == 1 ? "" : "s");
}

void report_search(Buffer *out, MuliSearch *search) {
    MuliTotals totals = muli_search_stats(search).nodes;
    MuliEndReason reason = muli_search_end_reason(search);
    buffer_format(out, "search %" PRIu32 ": %s, %s, %s", muli_search_id(search), muli_search_region(search),
                  muli_search_strategy(search)->name, reason == MULI_END_NONE ? "open" : muli_end_reason_name(reason));
    add_count(out, ": ", totals.values + totals.exceptions, "solution");
    add_count(out, ", ", totals.choices, "choice");
    add_count(out, ", ", totals.fails, "fail");
    buffer_format(out, ", %" PRIu64 " unevaluated", totals.unevaluated);
}

void report_tree(Buffer *out, MuliSearch *search, const MuliNode *current, const json_t *subtree) {
    json_t *delta = json_pack("{s:I, s:I, s:O}", "search", (json_int_t)muli_search_id(search), "current",
                              (json_int_t)muli_node_id(current), "nodes", json_object_get(subtree, "nodes"));
    Recording recording = {0};
    recording_add(&recording, "muli/searchTree", delta);
    Buffer title = {0};
    report_search(&title, search);
    VECTOR_EACH (each, &recording.searches) (*each)->title = buffer_text(&title);
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream) {
        recording_write_text(&recording, true, stream);
        if (fclose(stream) == 0) buffer_append(out, text, length);
    }
    free(text);
    buffer_free(&title);
    recording_free(&recording);
    json_decref(delta);
}

static const char *text_of(const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "(none)";
}

static json_int_t number_of(const json_t *object, const char *name) {
    return json_integer_value(json_object_get(object, name));
}

void report_matches(Buffer *out, const json_t *matches) {
    const json_t *nodes = json_object_get(matches, "nodes");
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        const json_t *node = json_array_get(nodes, i);
        buffer_format(out, "#%lld ", number_of(node, "id"));
        if (json_object_get(node, "constraint")) buffer_format(out, "%s: ", member_constraint(node));
        buffer_add(out, text_of(node, "kind"));
        if (json_object_get(node, "reason")) buffer_format(out, " (%s)", text_of(node, "reason"));
        if (json_object_get(node, "text")) {
            buffer_format(out, " %s", text_of(node, "text"));
        } else if (json_object_get(node, "location")) {
            buffer_add(out, " at ");
            member_place(out, node);
        }
        buffer_add_char(out, '\n');
    }
    if (!json_array_size(nodes)) buffer_add(out, "No node has that.\n");
    if (json_is_true(json_object_get(matches, "truncated"))) buffer_add(out, "… and more\n");
}

/* `asked` is the search that needs no mention, or 0 if all are the same. */
static void add_constraints(Buffer *out, const json_t *constraints, json_int_t asked) {
    for (size_t i = 0; i < json_array_size(constraints); i++) {
        const json_t *each = json_array_get(constraints, i);
        buffer_add(out, "  ");
        if (asked && number_of(each, "search") != asked) buffer_format(out, "%lld", number_of(each, "search"));
        if (json_is_integer(json_object_get(each, "node"))) buffer_format(out, "#%lld ", number_of(each, "node"));
        buffer_add(out, member_constraint(each));
        if (json_object_get(each, "location")) {
            buffer_add(out, "  (");
            member_place(out, each);
            buffer_add_char(out, ')');
        }
        buffer_add_char(out, '\n');
    }
    if (!json_array_size(constraints)) buffer_add(out, "  no further constraint\n");
}

void report_conflict(Buffer *out, const MuliSearch *search, const MuliNode *node, const json_t *explanation) {
    const json_t *conflict = json_object_get(explanation, "conflict");
    buffer_format(out, "#%" PRIu64 " fails because %s:\n", muli_node_id(node),
                  json_array_size(conflict) == 1 ? "this can never hold" : "these cannot hold together");
    add_constraints(out, conflict, muli_search_id(search));
}

void report_comparison(Buffer *out, const MuliNode *node, const MuliNode *other, const json_t *comparison) {
    const json_t *constraints = json_object_get(comparison, "constraints");
    const json_t *differences = json_object_get(comparison, "differences");
    uint64_t left = muli_node_id(node), right = muli_node_id(other);
    buffer_format(out, "The paths part at #%lld.\nTo #%" PRIu64 ":\n", number_of(comparison, "ancestor"), left);
    add_constraints(out, json_object_get(constraints, "node"), 0);
    buffer_format(out, "To #%" PRIu64 ":\n", right);
    add_constraints(out, json_object_get(constraints, "other"), 0);
    if (json_array_size(differences))
        buffer_format(out, "From #%" PRIu64 " to #%" PRIu64 ":\n", left, right);
    else
        buffer_add(out, "No variable differs.\n");
    for (size_t i = 0; i < json_array_size(differences); i++) {
        const json_t *each = json_array_get(differences, i);
        buffer_format(out, "  %s: %s → %s\n", text_of(each, "name"), text_of(each, "node"), text_of(each, "other"));
    }
    if (json_is_true(json_object_get(comparison, "truncated"))) buffer_add(out, "  … and perhaps more\n");
}

/* Parents first, left to right, and past subtrees without a solution. */
static MuliNode *next_node(const MuliSearch *search, MuliNode *node) {
    MuliTotals totals = muli_node_totals(search, node);
    if (totals.values + totals.exceptions && muli_node_child(node, 0)) return muli_node_child(node, 0);
    for (MuliNode *parent; (parent = muli_node_parent(node)); node = parent) {
        if (muli_node_index(node) + 1 < muli_node_child_count(parent)) return muli_node_sibling(node, 1);
    }
    return NULL;
}

void report_solutions(Buffer *out, MuliSearch *search, size_t limit) {
    MuliTotals totals = muli_search_stats(search).nodes;
    uint64_t count = totals.values + totals.exceptions, shown = 0;
    for (MuliNode *node = muli_search_root(search); node && shown < count && shown < limit;
         node = next_node(search, node)) {
        MuliNodeKind kind = muli_node_kind(node);
        if (kind != MULI_VALUE && kind != MULI_EXCEPTION) continue;
        const char *text = muli_node_text(node);
        buffer_format(out, "#%" PRIu64 " %s%s\n", muli_node_id(node), kind == MULI_EXCEPTION ? "throws " : "",
                      text ? text : "");
        shown++;
    }
    if (!count) buffer_add(out, "No solution so far.\n");
    if (shown < count) buffer_format(out, "… and %" PRIu64 " more\n", count - shown);
}
