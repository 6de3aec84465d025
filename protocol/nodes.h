/* Nodes, locations and counts as JSON. There may be millions of nodes, so they are written as text. */
#pragma once

#include <muli/explain.h>

#include "protocol/connection.h"

typedef struct Locator {
    void *context;
    /* The path to show for a location's source, borrowed; or NULL for its bare file name. */
    const char *(*path_of)(void *context, const MuliLocation *location);
} Locator;

/* Where a node hangs in its tree. The root has the id 0, and no parent. */
typedef struct NodeLink {
    uint64_t id, parent;
} NodeLink;

NodeLink node_link(const MuliNode *node);
void node_write_parent(Buffer *out, NodeLink link);

/* A node's record is these three and a closing brace. Only the last ever changes. */
void node_write_link(Buffer *out, NodeLink link);
void node_write_place(Buffer *out, const MuliNode *node);
void node_write_outcome(Buffer *out, Locator locator, const MuliSearch *search, const MuliNode *node);

json_t *node_record_json(Locator locator, const MuliSearch *search, const MuliNode *node);
/* NULL if there are none. */
json_t *callers_json(Locator locator, MuliCallers callers);
json_t *location_json(Locator locator, const MuliLocation *location);
json_t *totals_json(MuliTotals totals);
json_t *stats_json(MuliStats stats);
