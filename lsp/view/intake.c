/* From search events to a recording's trees. */
#include "lsp/view/answers.h"
#include "lsp/view/members.h"

/* Frees the text. */
static const char *keep(Recording *recording, Buffer *text) {
    const char *kept = recording_keep(recording, text->data);
    buffer_free(text);
    return kept;
}

static const char *text_of(Recording *recording, const json_t *record) {
    Buffer text = {0};
    buffer_add(&text, member_text(record, json_object_get(record, "message") ? "message" : "text"));
    if (json_is_integer(json_object_get(record, "cost"))) cost_append(&text, member_number(record, "cost"));
    return keep(recording, &text);
}

static void add_node(Recording *recording, RecordedSearch *search, const json_t *id, const json_t *parent,
                     const json_t *record) {
    if (!json_is_integer(id)) return;
    RecordedNode *node = recording_node(recording, search, json_integer_value(id), json_integer_value(parent),
                                        member_number(record, "index"));
    if (!node) return;
    node->look = look_named(member_text(record, "kind"), member_text(record, "reason"));
    if (node->look == LOOK_UNEVALUATED && strcmp(member_text(record, "kind"), look_name(node->look)) != 0)
        recording->strange_nodes++;
    node->is_outdated = false;
    node->child_count = (uint32_t)member_number(record, "children");
    node->is_pruned = json_is_true(json_object_get(record, "pruned"));
    if (!*node->constraint || json_object_get(record, "named"))
        node->constraint = recording_keep(recording, member_constraint(record));
    node->text = text_of(recording, record);
    Buffer place = {0};
    member_place(&place, record);
    node->place = keep(recording, &place);
}

static void add_columns(Recording *recording, RecordedSearch *search, const json_t *columns) {
    const json_t *parents = json_object_get(columns, "parent"), *positions = json_object_get(columns, "record"),
                 *table = json_object_get(columns, "table"), *id;
    size_t index;
    json_array_foreach (json_object_get(columns, "id"), index, id) {
        size_t position = (size_t)json_integer_value(json_array_get(positions, index));
        add_node(recording, search, id, json_array_get(parents, index), json_array_get(table, position));
    }
}

static void add_nodes(Recording *recording, RecordedSearch *search, const json_t *body) {
    size_t index;
    const json_t *each;
    json_array_foreach (json_object_get(body, "nodes"), index, each)
        add_node(recording, search, json_object_get(each, "id"), json_object_get(each, "parent"), each);
    add_columns(recording, search, json_object_get(body, "columns"));
    json_array_foreach (json_object_get(body, "renamed"), index, each) {
        RecordedNode *node = recording_find(recording, search, member_number(each, "id"));
        if (node) node->constraint = recording_keep(recording, member_text(each, "named"));
    }
}

static void add_counts(Recording *recording, RecordedSearch *search, const json_t *stats) {
    static const char *const names[] = {"choices", "values", "exceptions", "fails", "undecided", "unevaluated"};
    Buffer text = {0};
    for (size_t i = 0; stats && i < COUNT_OF(names); i++) {
        json_int_t count = member_number(stats, names[i]);
        int length = (int)strlen(names[i]);
        if (count == 1 && names[i][length - 1] == 's') length--;
        if (count || i <= 1) buffer_format(&text, "%s%lld %.*s", i ? ", " : "", count, length, names[i]);
    }
    if (stats) search->counts = keep(recording, &text);
}

static void add_start(Recording *recording, RecordedSearch *search, const json_t *body) {
    Buffer text = {0};
    buffer_format(&text, "%s: %s, %s", search->title, member_text(body, "region"), member_text(body, "strategy"));
    const json_t *parent = json_object_get(body, "parent");
    if (json_is_object(parent))
        buffer_format(&text, ", in node %lld of search %lld", member_number(parent, "node"),
                      member_number(parent, "search"));
    search->title = keep(recording, &text);
    search->is_compact = json_is_true(json_object_get(body, "compact"));
}

static void add_end(Recording *recording, RecordedSearch *search, const json_t *body) {
    const char *reason = member_text(body, "reason"), *message = member_text(body, "message");
    bool has_gaps = strcmp(reason, "exhausted") == 0 && !json_is_true(json_object_get(body, "complete"));
    Buffer text = {0};
    buffer_format(&text, "ended: %s%s%s%s", reason, has_gaps ? " but incomplete" : "", *message ? "; " : "", message);
    search->summary = keep(recording, &text);
}

static void note_truncation(RecordedSearch *search) {
    search->is_truncated = true;
    for (RecordedNode *node = search->top; node && !search->is_compact; node = recorded_next(node, true))
        node->is_outdated = node->look == LOOK_UNEVALUATED;
}

void recording_add(Recording *recording, const char *event, const json_t *body) {
    if (strcmp(event, "muli/why") == 0) why_write_text(&recording->answers, body);
    if (strcmp(event, "muli/profile") == 0) profile_write_text(&recording->answers, body, USUAL_PROFILE_ROWS);
    bool starts = strcmp(event, "muli/searchStarted") == 0, ends = strcmp(event, "muli/searchEnded") == 0;
    if (!json_is_integer(json_object_get(body, "search")) ||
        (!starts && !ends && strcmp(event, "muli/searchTree") != 0))
        return;
    RecordedSearch *search = recording_search(recording, member_number(body, "search"), starts);
    if (starts) add_start(recording, search, body);
    if (ends) add_end(recording, search, body);
    add_counts(recording, search, json_object_get(body, "stats"));
    if (json_is_integer(json_object_get(body, "current"))) search->current = member_number(body, "current");
    add_nodes(recording, search, body);
    if (json_is_true(json_object_get(body, "truncated")) && !search->is_truncated) note_truncation(search);
}
