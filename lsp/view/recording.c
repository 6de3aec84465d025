#include "lsp/view/recording.h"

#include <string.h>

#include "base/unicode.h"

enum { MOST_SHARED_TEXTS = 10000, PAGE_SIZE = 32 };

static json_int_t number(const json_t *object, const char *name) {
    return json_integer_value(json_object_get(object, name));
}

static const char *word(const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "";
}

/* Most of a tree's texts repeat. Only the first so many are remembered, since a tree's texts may also all differ. */
static const char *shared_copy(Recording *recording, const Buffer *text) {
    if (!text->length) return "";
    char *kept = map_get(&recording->texts, text->data);
    if (kept) return kept;
    kept = arena_copy(&recording->arena, text->data, text->length);
    if (recording->texts.count < MOST_SHARED_TEXTS) map_put(&recording->texts, kept, kept);
    return kept;
}

/* A program's text must not steer a terminal, or break a line of the output or an XML document. */
static const char *printable(Recording *recording, Buffer *text) {
    Buffer clean = {0};
    for (const char *at = buffer_text(text), *end = at + text->length; at < end;) {
        uint32_t point = utf8_decode(&at, end);
        if (point == '\n')
            buffer_add(&clean, "\\n");
        else if (point < ' ' || (point >= 0x7F && point < 0xA0) || point == 0xFFFE || point == 0xFFFF)
            buffer_format(&clean, "\\u%04x", point);
        else
            utf8_encode(&clean, point);
    }
    const char *kept = shared_copy(recording, &clean);
    buffer_free(&clean);
    buffer_free(text);
    return kept;
}

static const char *kept_word(Recording *recording, const json_t *object, const char *name) {
    Buffer text = {0};
    buffer_add(&text, word(object, name));
    return printable(recording, &text);
}

static const char *place_of(Recording *recording, const json_t *location) {
    const char *path = word(location, "path"), *slash = strrchr(path, '/');
    Buffer text = {0};
    if (*path) buffer_format(&text, "%s:%lld", slash ? slash + 1 : path, number(location, "line"));
    return printable(recording, &text);
}

static RecordedSearch *search_of(Recording *recording, json_int_t id, bool is_new) {
    RecordedSearch *search = is_new ? NULL : map_get_bytes(&recording->by_id, &id, sizeof id);
    if (search) return search;
    search = arena_allocate(&recording->arena, sizeof *search);
    Buffer title = {0};
    buffer_format(&title, "search %lld", id);
    *search = (RecordedSearch){.id = id, .current = -1, .title = printable(recording, &title)};
    map_put_bytes(&recording->by_id, &id, sizeof id, search);
    VECTOR_PUSH(&recording->searches, search);
    return search;
}

static Look look_of(const json_t *node) {
    static const char *const names[] = {"unevaluated", "choice",       "value",    "exception",
                                        "fail",        "inconsistent", "undecided"};
    Look look = LOOK_UNEVALUATED;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(word(node, i > LOOK_FAIL ? "reason" : "kind"), names[i]) == 0) look = (Look)i;
    }
    return look;
}

static void adopt(RecordedNode *parent, RecordedNode *child) {
    RecordedNode **link = parent->last_child && parent->last_child->index <= child->index
                              ? &parent->last_child->next_sibling
                              : &parent->first_child;
    while (*link && (*link)->index <= child->index) link = &(*link)->next_sibling;
    child->next_sibling = *link;
    *link = child;
    if (!child->next_sibling) parent->last_child = child;
    child->parent = parent;
    child->level = parent->level + 1;
    parent->known_children++;
}

/* Ids are mostly consecutive, so they are looked up by pages. */
static RecordedNode **entry_for(Recording *recording, const RecordedSearch *search, json_int_t id) {
    uint64_t key[] = {(uintptr_t)search, (uint64_t)id / PAGE_SIZE};
    RecordedNode **page = map_get_bytes(&recording->by_id, key, sizeof key);
    if (!page) {
        page = arena_allocate(&recording->arena, PAGE_SIZE * sizeof(RecordedNode *));
        map_put_bytes(&recording->by_id, key, sizeof key, page);
    }
    return &page[(uint64_t)id % PAGE_SIZE];
}

/* A node gets its parent once, and that parent is older, so there can be no cycle. */
static RecordedNode *node_for(Recording *recording, RecordedSearch *search, const json_t *record) {
    RecordedNode **entry = entry_for(recording, search, number(record, "id"));
    if (*entry) return *entry;
    RecordedNode *parent = *entry_for(recording, search, number(record, "parent"));
    if (search->top && !parent) return NULL;
    RecordedNode *node = *entry = arena_allocate(&recording->arena, sizeof *node);
    *node = (RecordedNode){.id = number(record, "id"), .index = number(record, "index")};
    if (parent)
        adopt(parent, node);
    else
        search->top = node;
    search->node_count++;
    return node;
}

static void add_node(Recording *recording, RecordedSearch *search, const json_t *record) {
    RecordedNode *node = json_is_integer(json_object_get(record, "id")) ? node_for(recording, search, record) : NULL;
    if (!node) return;
    node->look = look_of(record);
    node->child_count = number(record, "children");
    node->is_pruned = json_is_true(json_object_get(record, "pruned"));
    if (!node->constraint || !*node->constraint) node->constraint = kept_word(recording, record, "constraint");
    node->text = kept_word(recording, record, "text");
    node->place = place_of(recording, json_object_get(record, "location"));
}

static void add_counts(Recording *recording, RecordedSearch *search, const json_t *stats) {
    static const char *const names[] = {"choices", "values", "exceptions", "fails", "undecided", "unevaluated"};
    Buffer text = {0};
    for (size_t i = 0; stats && i < COUNT_OF(names); i++) {
        json_int_t count = number(stats, names[i]);
        int length = (int)strlen(names[i]);
        if (count == 1 && names[i][length - 1] == 's') length--;
        if (count || i <= 1) buffer_format(&text, "%s%lld %.*s", i ? ", " : "", count, length, names[i]);
    }
    if (stats) search->counts = printable(recording, &text);
}

static void add_start(Recording *recording, RecordedSearch *search, const json_t *body) {
    Buffer text = {0};
    buffer_format(&text, "%s: %s, %s", search->title, word(body, "region"), word(body, "strategy"));
    const json_t *parent = json_object_get(body, "parent");
    if (json_is_object(parent))
        buffer_format(&text, ", in node %lld of search %lld", number(parent, "node"), number(parent, "search"));
    search->title = printable(recording, &text);
}

static void add_end(Recording *recording, RecordedSearch *search, const json_t *body) {
    const char *reason = word(body, "reason"), *message = word(body, "message");
    bool has_gaps = strcmp(reason, "exhausted") == 0 && !json_is_true(json_object_get(body, "complete"));
    Buffer text = {0};
    buffer_format(&text, "ended: %s%s%s%s", reason, has_gaps ? " but incomplete" : "", *message ? "; " : "", message);
    search->summary = printable(recording, &text);
}

void recording_add(Recording *recording, const char *event, const json_t *body) {
    bool starts = strcmp(event, "muli/searchStarted") == 0, ends = strcmp(event, "muli/searchEnded") == 0;
    if (!json_is_integer(json_object_get(body, "search")) ||
        (!starts && !ends && strcmp(event, "muli/searchTree") != 0))
        return;
    RecordedSearch *search = search_of(recording, number(body, "search"), starts);
    if (starts) add_start(recording, search, body);
    if (ends) add_end(recording, search, body);
    add_counts(recording, search, json_object_get(body, "stats"));
    search->is_truncated |= json_is_true(json_object_get(body, "truncated"));
    if (json_is_integer(json_object_get(body, "current"))) search->current = number(body, "current");
    const json_t *nodes = json_object_get(body, "nodes");
    for (size_t i = 0; i < json_array_size(nodes); i++) add_node(recording, search, json_array_get(nodes, i));
}

void recording_free(Recording *recording) {
    VECTOR_FREE(&recording->searches);
    map_free(&recording->by_id, NULL);
    map_free(&recording->texts, NULL);
    arena_free(&recording->arena);
}

RecordedNode *recorded_next(const RecordedNode *node, bool descends) {
    if (descends && node->first_child) return node->first_child;
    while (node && !node->next_sibling) node = node->parent;
    return node ? node->next_sibling : NULL;
}

void recorded_caption(Buffer *out, const RecordedNode *node) {
    static const char *const words[] = {"unevaluated",         "choice",          "value", "exception", "fail",
                                        "fail (inconsistent)", "fail (undecided)"};
    buffer_format(out, "%s%s%s", words[node->look], *node->text ? " " : "", node->text);
    if (*node->place && node->look != LOOK_VALUE) buffer_format(out, " at %s", node->place);
}
