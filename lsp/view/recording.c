#include "lsp/view/recording.h"

#include <string.h>

#include "base/unicode.h"

enum { MOST_SHARED_TEXTS = 10000, PAGE_SIZE = 32 };

typedef struct NodePage {
    uint64_t number;
    RecordedNode *nodes[PAGE_SIZE];
} NodePage;

/* A program's text must not steer a terminal, or break a line of the output or an XML document. */
void printable_append(Buffer *out, const char *text) {
    const char *at = text;
    while (*at >= ' ' && *at <= '~') at++;
    buffer_append(out, text, (size_t)(at - text));
    for (const char *end = at + strlen(at); at < end;) {
        uint32_t point = utf8_decode(&at, end);
        if (point == '\n')
            buffer_add(out, "\\n");
        else if (point < ' ' || (point >= 0x7F && point < 0xA0) || point == 0xFFFE || point == 0xFFFF)
            buffer_format(out, "\\u%04x", point);
        else
            utf8_encode(out, point);
    }
}

/* Most of a tree's texts repeat. Only the first so many are remembered, since a tree's texts may also all differ. */
const char *recording_keep(Recording *recording, const char *text) {
    if (!text || !*text) return "";
    char *kept = map_get(&recording->texts, text);
    if (kept) return kept;
    buffer_truncate(&recording->scratch, 0);
    printable_append(&recording->scratch, text);
    kept = arena_copy(&recording->arena, recording->scratch.data, recording->scratch.length);
    if (recording->texts.count < MOST_SHARED_TEXTS) map_put(&recording->texts, text, kept);
    return kept;
}

static const char *file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

void place_append(Buffer *out, Place place, Place caller) {
    if (!place.path || !*place.path) return;
    printable_append(out, file_name(place.path));
    buffer_add_char(out, ':');
    buffer_add_integer(out, place.line);
    caller_append(out, place, caller);
}

void caller_append(Buffer *out, Place callee, Place caller) {
    if (!caller.path || !*caller.path) return;
    bool is_near = strcmp(callee.path, caller.path) == 0;
    buffer_add(out, " from ");
    printable_append(out, is_near ? "line" : file_name(caller.path));
    buffer_add_char(out, is_near ? ' ' : ':');
    buffer_add_integer(out, caller.line);
}

void cost_append(Buffer *out, int64_t cost) {
    buffer_add(out, " (cost ");
    buffer_add_integer(out, cost);
    buffer_add_char(out, ')');
}

RecordedSearch *recording_search(Recording *recording, json_int_t id, bool is_new) {
    if (!is_new && recording->latest && recording->latest->id == id) return recording->latest;
    RecordedSearch *search = is_new ? NULL : map_get_bytes(&recording->by_id, &id, sizeof id);
    if (search) return recording->latest = search;
    search = arena_allocate(&recording->arena, sizeof *search);
    char *title = string_format("search %lld", id);
    *search = (RecordedSearch){.id = id, .current = -1, .title = recording_keep(recording, title)};
    free(title);
    map_put_bytes(&recording->by_id, &id, sizeof id, search);
    VECTOR_PUSH(&recording->searches, search);
    return recording->latest = search;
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
static RecordedNode **entry_for(Recording *recording, RecordedSearch *search, json_int_t id) {
    uint64_t key[] = {(uintptr_t)search, (uint64_t)id / PAGE_SIZE};
    NodePage *page = search->page;
    if (!page || page->number != key[1]) page = map_get_bytes(&recording->by_id, key, sizeof key);
    if (!page) {
        page = arena_allocate(&recording->arena, sizeof *page);
        page->number = key[1];
        map_put_bytes(&recording->by_id, key, sizeof key, page);
    }
    search->page = page;
    return &page->nodes[(uint64_t)id % PAGE_SIZE];
}

RecordedNode *recording_find(Recording *recording, RecordedSearch *search, json_int_t id) {
    return *entry_for(recording, search, id);
}

/* A node gets its parent once, and that parent is older, so there can be no cycle. */
RecordedNode *recording_node(Recording *recording, RecordedSearch *search, json_int_t id, json_int_t parent_id,
                             json_int_t index) {
    RecordedNode **entry = entry_for(recording, search, id);
    if (*entry) return *entry;
    RecordedNode *parent = recording_find(recording, search, parent_id);
    if (search->top && !parent) return NULL;
    RecordedNode *node = *entry = arena_allocate(&recording->arena, sizeof *node);
    *node = (RecordedNode){.id = id, .index = (uint32_t)index, .constraint = "", .text = "", .place = ""};
    if (parent)
        adopt(parent, node);
    else
        search->top = node;
    search->node_count++;
    return node;
}

void recording_free(Recording *recording) {
    VECTOR_FREE(&recording->searches);
    map_free(&recording->by_id, NULL);
    map_free(&recording->texts, NULL);
    buffer_free(&recording->scratch);
    buffer_free(&recording->answers);
    arena_free(&recording->arena);
}

RecordedNode *recorded_next(const RecordedNode *node, bool descends) {
    if (descends && node->first_child) return node->first_child;
    while (node && !node->next_sibling) node = node->parent;
    return node ? node->next_sibling : NULL;
}

static const char *const look_names[] = {"unevaluated",  "choice",    "value",       "exception", "fail",
                                         "inconsistent", "undecided", "unsupported", "bound"};

const char *look_name(Look look) {
    return look_names[look];
}

Look look_named(const char *kind, const char *reason) {
    Look look = LOOK_UNEVALUATED;
    for (size_t i = 0; i < COUNT_OF(look_names); i++) {
        if (strcmp(i > LOOK_FAIL ? reason : kind, look_names[i]) == 0) look = (Look)i;
    }
    return look;
}

void recorded_caption(Buffer *out, const RecordedNode *node) {
    if (node->look > LOOK_FAIL) buffer_add(out, "fail (");
    buffer_add(out, node->is_outdated ? OUTDATED_CAPTION : look_name(node->look));
    if (node->look > LOOK_FAIL) buffer_add_char(out, ')');
    if (*node->text) buffer_add_char(out, ' ');
    buffer_add(out, node->text);
    if (!*node->place || node->look == LOOK_VALUE) return;
    buffer_add(out, " at ");
    buffer_add(out, node->place);
}
