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

/* A node's kind, with the reasons for a failure told apart. */
typedef enum Look {
    LOOK_UNEVALUATED,
    LOOK_CHOICE,
    LOOK_VALUE,
    LOOK_EXCEPTION,
    LOOK_FAIL,
    LOOK_INCONSISTENT,
    LOOK_UNDECIDED
} Look;

/* Its texts are free of control characters, and never NULL. */
typedef struct RecordedNode RecordedNode;
struct RecordedNode {
    json_int_t id, index, child_count;
    Look look;
    bool is_pruned;
    const char *constraint, *text, *place;
    RecordedNode *parent, *first_child, *last_child, *next_sibling;
    json_int_t known_children;
    size_t level;                    /* below the top of what was recorded */
    double left, width, width_below; /* for whoever draws it */
};

typedef struct RecordedSearch {
    json_int_t id, current;
    const char *title;   /* "search 1: Coins.pair, dfs" */
    const char *summary; /* of how it ended, or NULL */
    const char *counts;  /* the latest, or NULL */
    bool is_truncated;
    RecordedNode *top;
    size_t node_count;
} RecordedSearch;

/* {0} is empty. */
typedef struct Recording {
    VECTOR(RecordedSearch *) searches;
    Map by_id; /* searches by their id, and pages of nodes */
    Map texts;
    Arena arena;
} Recording;

/* Ignores what is no search event. The first node of a search is its top, and need not be its root. */
void recording_add(Recording *recording, const char *event, const json_t *body);
void recording_free(Recording *recording);

/* Parents first, left to right. NULL after the last. */
RecordedNode *recorded_next(const RecordedNode *node, bool descends);

/* What a node says of itself: "true", "fail", "Coins.muli:7". */
void recorded_caption(Buffer *out, const RecordedNode *node);

/* One line for each node. With `marks_current` the current one has an arrow. */
void recording_write_text(const Recording *recording, bool marks_current, FILE *out);

/* These draw the top levels of a large tree only, and return how many nodes they left out. */
size_t recording_write_dot(const Recording *recording, FILE *out);
size_t recording_write_svg(const Recording *recording, FILE *out);
