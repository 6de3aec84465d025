#include "protocol/events.h"

#include <string.h>

#include "base/map.h"
#include "base/vector.h"
#include "protocol/columns.h"
#include "protocol/delta.h"
#include "protocol/solutions.h"

enum {
    PROTOCOL_VERSION = 1,
    LARGEST_DELTA = 2000,
    LARGEST_BATCH_BYTES = 1 << 18,
    NANOSECONDS_BETWEEN_DELTAS = 50 * 1000 * 1000,
    /* A stop at the end of a path of a million choices sends this many of them; the client can ask for the rest. */
    LONGEST_WAY = 100000,
};

/* The stream of one search. */
typedef struct Stream {
    MuliSearch *search;
    Delta delta;
    uint64_t count;        /* of nodes that were sent unasked */
    uint64_t first_unsent; /* once a compact stream is truncated: all nodes with smaller ids were sent */
    uint64_t current;
    Buffer renamed;  /* the elements of that array */
    Buffer batch;    /* solutions in the compact form, which follow the delta */
    Columns columns; /* or those in columns */
    LatestSolution latest;
    bool is_truncated, is_waiting;
} Stream;

struct Events {
    EventSink sink;
    Locator locator;
    uint64_t stream_limit, next_flush;
    bool is_compact, has_columns, leaves_names;
    Events *twin; /* see events_share_names() */
    Map streams;  /* by the search's id in decimal */
    Stream *latest;
    VECTOR(Stream *) waiting;
    Buffer body;
    Buffer unfinished[2]; /* of standard output and error */
};

typedef struct Key {
    char text[16];
} Key;

static Key key_of(const MuliSearch *search) {
    Key key;
    snprintf(key.text, sizeof key.text, "%u", muli_search_id(search));
    return key;
}

Events *events_new(EventSink sink, Locator locator, uint64_t stream_limit) {
    Events *events = memory_allocate(sizeof *events);
    *events = (Events){.sink = sink, .locator = locator, .stream_limit = stream_limit};
    return events;
}

void events_use_compact_form(Events *events, bool has_columns) {
    events->has_columns = has_columns;
    events->is_compact = true;
}

void events_share_names(Events *one, Events *other) {
    one->twin = other;
    other->twin = one;
}

void events_leave_names_to_owner(Events *events) {
    events->leaves_names = true;
}

static void stream_free(void *value) {
    Stream *stream = value;
    delta_free(&stream->delta);
    buffer_free(&stream->renamed);
    buffer_free(&stream->batch);
    columns_free(&stream->columns);
    latest_free(&stream->latest);
    free(stream);
}

void events_free(Events *events) {
    if (!events) return;
    if (events->twin) events->twin->twin = NULL;
    map_free(&events->streams, stream_free);
    VECTOR_FREE(&events->waiting);
    buffer_free(&events->body);
    buffer_free(&events->unfinished[0]);
    buffer_free(&events->unfinished[1]);
    free(events);
}

static Stream *look_up_stream(Events *events, MuliSearch *search) {
    Stream *stream = map_get(&events->streams, key_of(search).text);
    if (!stream) {
        stream = memory_allocate(sizeof *stream);
        *stream = (Stream){.search = search};
        map_put(&events->streams, key_of(search).text, stream);
    }
    return events->latest = stream;
}

static inline Stream *stream_of(Events *events, MuliSearch *search) {
    return events->latest && events->latest->search == search ? events->latest : look_up_stream(events, search);
}

static void send_body(Events *events, const char *event) {
    events->sink.send(events->sink.context, event, &events->body);
    buffer_truncate(&events->body, 0);
}

static void send_new(Events *events, const char *event, json_t *body) {
    json_append(&events->body, body);
    json_decref(body);
    send_body(events, event);
}

static void send_delta(Events *events, Stream *stream) {
    Buffer *body = &events->body;
    json_write_number(body, "{\"search\":", muli_search_id(stream->search));
    delta_take(&stream->delta, body, events->has_columns);
    if (stream->renamed.length) buffer_format(body, ",\"renamed\":[%s]", stream->renamed.data);
    buffer_truncate(&stream->renamed, 0);
    json_write_number(body, ",\"current\":", stream->current);
    buffer_add(body, ",\"stats\":");
    json_t *stats = stats_json(muli_search_stats(stream->search));
    json_append(body, stats);
    json_decref(stats);
    buffer_add(body, stream->is_truncated ? ",\"truncated\":true}" : ",\"truncated\":false}");
    stream->is_waiting = false;
    send_body(events, "muli/searchTree");
}

static void send_batch(Events *events, Stream *stream) {
    if (!stream->batch.length) return;
    buffer_add(&stream->batch, "]}");
    events->sink.send(events->sink.context, "muli/solutions", &stream->batch);
    buffer_truncate(&stream->batch, 0);
}

static void send_columns(Events *events, Stream *stream) {
    if (!stream->columns.count) return;
    columns_take(&stream->columns, &events->body, stream->search);
    send_body(events, "muli/solutionColumns");
}

void events_flush(Events *events) {
    VECTOR_EACH (stream, &events->waiting) {
        send_delta(events, *stream);
        send_batch(events, *stream);
        send_columns(events, *stream);
    }
    events->waiting.count = 0;
    events->next_flush = uv_hrtime() + NANOSECONDS_BETWEEN_DELTAS;
}

static inline void mark_waiting(Events *events, Stream *stream) {
    if (!stream->is_waiting) VECTOR_PUSH(&events->waiting, stream);
    stream->is_waiting = true;
}

static void add_node(Events *events, Stream *stream, const MuliNode *node, bool lacks_children) {
    mark_waiting(events, stream);
    delta_add(&stream->delta, events->locator, stream->search, node, lacks_children);
    if (stream->delta.records.count >= LARGEST_DELTA) events_flush(events);
}

static void add_with_children(Events *events, Stream *stream, const MuliNode *node, uint64_t most_children) {
    add_node(events, stream, node, false);
    for (uint32_t i = 0; i < most_children && muli_node_child(node, i); i++)
        add_node(events, stream, muli_node_child(node, i), false);
}

void events_search_started(Events *events, MuliSearch *search) {
    events_flush(events);
    uint64_t node;
    const MuliSearch *parent = muli_search_parent(search, &node);
    MuliLocation location;
    json_t *body = json_pack("{s:i, s:I, s:o, s:o}", "version", PROTOCOL_VERSION, "search",
                             (json_int_t)muli_search_id(search), "region", json_text(muli_search_region(search)),
                             "strategy", json_text(muli_search_strategy(search)->name));
    if (muli_search_location(search, &location))
        json_object_set_new(body, "location", location_json(events->locator, &location));
    if (parent)
        json_object_set_new(
            body, "parent",
            json_pack("{s:I, s:I}", "search", (json_int_t)muli_search_id(parent), "node", (json_int_t)node));
    if (events->is_compact) json_object_set_new(body, "compact", json_true());
    send_new(events, "muli/searchStarted", body);
    Stream *stream = stream_of(events, search);
    stream->is_truncated = !events->stream_limit;
    stream->count = 1;
    if (!stream->is_truncated) add_node(events, stream, muli_search_root(search), false);
}

/* Any node may have gone out with a stop or an answer, so past the stream limit too. */
static void add_renamed(Events *events, MuliSearch *search, MuliNode *first, uint32_t count) {
    Stream *stream = stream_of(events, search);
    for (uint32_t i = 0; i < count; i++) {
        const MuliNode *node = muli_node_sibling(first, i);
        char *label = muli_node_label(node);
        if (!label) label = muli_node_constraint(node);
        json_write_number(&stream->renamed, stream->renamed.length ? ",{\"id\":" : "{\"id\":", muli_node_id(node));
        json_write_text(&stream->renamed, ",\"named\":", label);
        buffer_add_char(&stream->renamed, '}');
        free(label);
    }
    mark_waiting(events, stream);
}

void events_relabelled(void *context, MuliSearch *search, MuliNode *first, uint32_t count) {
    Events *events = context;
    add_renamed(events, search, first, count);
    if (events->twin) add_renamed(events->twin, search, first, count);
}

static uint32_t new_children(const MuliNode *node) {
    return muli_node_is_pruned(node) ? 0 : muli_node_child_count(node);
}

__attribute__((noinline)) static void stream_node(Events *events, Stream *stream, MuliNode *node) {
    if (!stream->is_truncated) {
        stream->count += new_children(node);
        stream->is_truncated = stream->count > events->stream_limit;
        if (stream->is_truncated && !events->is_compact) return;
        if (stream->is_truncated && new_children(node)) stream->first_unsent = muli_node_id(muli_node_child(node, 0));
    }
    if (!events->leaves_names && !muli_node_is_pruned(node))
        muli_learn_names(stream->search, node, events_relabelled, events);
    if (stream->is_truncated)
        add_node(events, stream, node, new_children(node) > 0);
    else
        add_with_children(events, stream, node, UINT64_MAX);
}

void events_node(Events *events, MuliSearch *search, MuliNode *node) {
    Stream *stream = stream_of(events, search);
    uint64_t id = muli_node_id(node);
    mark_waiting(events, stream);
    if (!muli_node_is_pruned(node)) stream->current = id;
    if (!stream->is_truncated || id < stream->first_unsent) stream_node(events, stream, node);
}

static void add_to_batch(Events *events, Stream *stream, MuliSolution *solution) {
    Buffer *batch = &stream->batch;
    if (!batch->length) json_write_number(batch, "{\"search\":", muli_search_id(stream->search));
    buffer_add(batch, batch->data[batch->length - 1] == '}' ? "," : ",\"solutions\":[");
    solution_write_compact(batch, &stream->latest, stream->search, solution);
    mark_waiting(events, stream);
    if (batch->length >= LARGEST_BATCH_BYTES) events_flush(events);
}

static void add_to_columns(Events *events, Stream *stream, MuliSolution *solution) {
    columns_add(&stream->columns, &stream->latest, stream->search, solution);
    mark_waiting(events, stream);
    if (columns_size(&stream->columns) >= LARGEST_BATCH_BYTES) events_flush(events);
}

void events_solution(Events *events, MuliSearch *search, MuliSolution *solution) {
    Stream *stream = stream_of(events, search);
    if (events->is_compact) {
        (events->has_columns ? add_to_columns : add_to_batch)(events, stream, solution);
        return;
    }
    if (!stream->is_truncated || stream->delta.records.count) events_flush(events);
    solution_write(&events->body, &stream->latest, search, solution);
    send_body(events, "muli/solution");
}

void events_send(Events *events, const char *event, json_t *body) {
    events_flush(events);
    send_new(events, event, body);
}

void events_warning(Events *events, const MuliSearch *search, const MuliLocation *location, const char *message) {
    events_send(events, "muli/warning",
                json_pack("{s:o*, s:o*, s:o}", "search", search ? json_integer(muli_search_id(search)) : NULL,
                          "location", location ? location_json(events->locator, location) : NULL, "message",
                          json_text(message)));
}

void events_search_ended(Events *events, MuliSearch *search) {
    events_flush(events);
    send_new(events, "muli/searchEnded",
             json_pack("{s:I, s:s, s:b, s:o, s:o*}", "search", (json_int_t)muli_search_id(search), "reason",
                       muli_end_reason_name(muli_search_end_reason(search)), "complete",
                       muli_search_is_complete(search), "stats", stats_json(muli_search_stats(search)), "message",
                       json_text(muli_search_message(search))));
    /* A debugger may yet explore the search. A truncated stream must stay so, and any other starts afresh. */
    bool is_truncated = stream_of(events, search)->is_truncated;
    events->latest = NULL;
    if (!is_truncated) stream_free(map_remove(&events->streams, key_of(search).text));
}

void events_tick(Events *events) {
    if (events->waiting.count && uv_hrtime() >= events->next_flush) events_flush(events);
}

void events_show(Events *events, MuliSearch *search, MuliNode *node) {
    Stream *stream = stream_of(events, search);
    VECTOR(const MuliNode *) way = {0};
    stream->current = muli_node_id(node);
    for (; stream->is_truncated && node && way.count < LONGEST_WAY; node = muli_node_parent(node))
        VECTOR_PUSH(&way, node);
    while (way.count) add_with_children(events, stream, VECTOR_POP(&way), LARGEST_DELTA / 2);
    VECTOR_FREE(&way);
    mark_waiting(events, stream);
    events_flush(events);
}

size_t whole_characters(const char *bytes, size_t length) {
    for (size_t back = 1; back <= 3 && back <= length; back++) {
        uint8_t byte = (uint8_t)bytes[length - back];
        if ((byte & 0xC0) == 0x80) continue;
        size_t needed = byte >= 0xF0 ? 4 : byte >= 0xE0 ? 3 : byte >= 0xC0 ? 2 : 1;
        return needed > back ? length - back : length;
    }
    return length;
}

void events_output(Events *events, const char *category, const char *bytes, size_t length) {
    Buffer *text = &events->unfinished[strcmp(category, "stdout") != 0];
    buffer_append(text, bytes, length);
    size_t whole = whole_characters(text->data, text->length);
    if (!whole) return;
    if (events->is_compact) events_flush(events);
    send_new(events, "muli/output",
             json_pack("{s:s, s:o}", "category", category, "output", json_text_length(text->data, whole)));
    memmove(text->data, text->data + whole, text->length - whole);
    buffer_truncate(text, text->length - whole);
}

static void record_text(void *file, const char *event, const Buffer *body) {
    fprintf(file, "{\"event\":\"%s\",\"body\":", event);
    fwrite(body->data, 1, body->length, file);
    fputs("}\n", file);
}

EventSink recording_sink(FILE *file) {
    return (EventSink){file, record_text};
}
