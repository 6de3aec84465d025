/* Search events gathered into trees, and those trees as text, DOT or SVG. The events may come from a file that is cut
 * short or damaged, so nothing in them is trusted. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/arena.h"
#include "base/buffer.h"
#include "base/map.h"
#include "base/vector.h"

/* A node's kind, with the reasons for a failure told apart. It begins like MuliNodeKind. */
typedef enum Look {
    LOOK_UNEVALUATED,
    LOOK_CHOICE,
    LOOK_VALUE,
    LOOK_EXCEPTION,
    LOOK_FAIL,
    LOOK_INCONSISTENT,
    LOOK_UNDECIDED,
    LOOK_UNSUPPORTED,
    LOOK_BOUND,
} Look;

/* Its texts are free of control characters, and never NULL. */
typedef struct RecordedNode RecordedNode;
struct RecordedNode {
    json_int_t id;
    uint32_t index, child_count, known_children;
    uint32_t level; /* below the top of what was recorded */
    Look look;
    bool is_pruned;
    bool is_outdated; /* it was unevaluated at the stream limit, past which the usual form says no more of it */
    const char *constraint, *text, *place;
    RecordedNode *parent, *first_child, *last_child, *next_sibling;
    double left, width, width_below; /* for whoever draws it */
};

typedef struct RecordedSearch {
    json_int_t id, current;
    const char *title;   /* "search 1: Coins.pair, dfs" */
    const char *summary; /* of how it ended, or NULL */
    const char *counts;  /* the latest, or NULL */
    bool is_truncated, is_compact;
    struct NodePage *page; /* the one that was last looked into */
    RecordedNode *top;
    size_t node_count;
} RecordedSearch;

/* {0} is empty. */
typedef struct Recording {
    VECTOR(RecordedSearch *) searches;
    Map by_id; /* searches by their id, and pages of nodes */
    RecordedSearch *latest;
    size_t strange_nodes; /* records of no kind that we know, which count as unevaluated */
    Map texts;
    Buffer scratch;
    Buffer answers; /* why and the profile, as text */
    Arena arena;
} Recording;

/* Ignores what is no search event. The first node of a search is its top, and need not be its root. */
void recording_add(Recording *recording, const char *event, const json_t *body);
void recording_free(Recording *recording);

/* For those who fill a recording. A search is made if it is not there, or anew if asked. */
RecordedSearch *recording_search(Recording *recording, json_int_t id, bool is_new);
/* A node is made, unevaluated, if it is not there. NULL if it is not the first and its parent is not there either. */
RecordedNode *recording_node(Recording *recording, RecordedSearch *search, json_int_t id, json_int_t parent_id,
                             json_int_t index);
RecordedNode *recording_find(Recording *recording, RecordedSearch *search, json_int_t id);
/* A printable copy that lives as long as the recording. NULL gives "". */
const char *recording_keep(Recording *recording, const char *text);

typedef struct Place {
    const char *path; /* NULL or empty if there is none */
    json_int_t line;
} Place;

/* "Roster.muli:16 from line 26". */
void place_append(Buffer *out, Place place, Place caller);
/* " from line 26", or " from Rules.muli:26" if the file is not the callee's. */
void caller_append(Buffer *out, Place callee, Place caller);
void cost_append(Buffer *out, int64_t cost);
/* Appends the text with its control characters escaped. */
void printable_append(Buffer *out, const char *text);

/* The protocol's word: the kind, or for a failure that is not explicit the reason. */
const char *look_name(Look look);
Look look_named(const char *kind, const char *reason);

/* Parents first, left to right. NULL after the last. */
RecordedNode *recorded_next(const RecordedNode *node, bool descends);

#define OUTDATED_CAPTION "not recorded"

/* What a node says of itself: "true", "fail", "Coins.muli:7". */
void recorded_caption(Buffer *out, const RecordedNode *node);

/* One line for each node. With `marks_current` the current one has an arrow. */
void recording_write_text(const Recording *recording, bool marks_current, FILE *out);

/* These draw the top levels of a large tree only, and return how many nodes they left out. */
size_t recording_write_dot(const Recording *recording, FILE *out);
size_t recording_write_svg(const Recording *recording, FILE *out);
