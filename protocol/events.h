/* The search events as JSON. An Events turns what a VM's listener hears into one stream of them; a debug adapter that
 * also records has two. */
#pragma once

#include <muli/vm.h>
#include <stdio.h>

#include "protocol/nodes.h"

typedef struct EventSink {
    void *context;
    /* The body is JSON text, and is borrowed. */
    void (*send)(void *context, const char *event, const Buffer *body);
} EventSink;

typedef struct Events Events;

/* `stream_limit` is how many nodes of each search are sent unasked; UINT64_MAX for all. */
Events *events_new(EventSink sink, Locator locator, uint64_t stream_limit);
void events_free(Events *events);

/* Solutions in batches and as differences, and no node left as unevaluated by the stream limit. With columns, neither
 * has an object of its own. Before any event. */
void events_use_compact_form(Events *events, bool has_columns);

/* A name is only announced once, so two streams of one VM must tell each other. */
void events_share_names(Events *one, Events *other);

/* For an owner that calls muli_learn_names() itself, before each events_node(). */
void events_leave_names_to_owner(Events *events);

/* A MuliRelabelled whose context is an Events, for others who call muli_learn_names(). */
void events_relabelled(void *context, MuliSearch *search, MuliNode *first, uint32_t count);

/* To be called from the listener's callbacks of the same names. */
void events_search_started(Events *events, MuliSearch *search);
void events_node(Events *events, MuliSearch *search, MuliNode *node);
void events_solution(Events *events, MuliSearch *search, MuliSolution *solution);
void events_search_ended(Events *events, MuliSearch *search);
void events_tick(Events *events);

/* Sends `muli/output`. The category is "stdout", "stderr" or "console". A character that is cut in two waits for its
 * rest. */
void events_output(Events *events, const char *category, const char *bytes, size_t length);

/* Sends `muli/warning`. The search and the location may be NULL. */
void events_warning(Events *events, const MuliSearch *search, const MuliLocation *location, const char *message);

/* Sends any other event, after all that is waiting. Takes the body over. */
void events_send(Events *events, const char *event, json_t *body);

/* Sends every delta and solution that is waiting. */
void events_flush(Events *events);

/* For a stop: flushes, and sends the node as `current`; past the stream limit with the way to it. Needs keep_tree. */
void events_show(Events *events, MuliSearch *search, MuliNode *node);

/* How many of these bytes are whole UTF-8 characters, or can never become one. */
size_t whole_characters(const char *bytes, size_t length);

/* Writes each event as a line of a recording. Check ferror() afterwards. */
EventSink recording_sink(FILE *file);
