/* The `muli/` requests, which read search trees and move through them. */
#pragma once

#include "lsp/debug/session.h"

Handler handle_subtree, handle_goto, handle_explore, handle_set_strategy, handle_explain, handle_why, handle_compare,
    handle_profile;

typedef struct TreePlace {
    MuliSearch *search;
    MuliNode *node;
} TreePlace;

/* The search that the request names in `search`, or else the one on show, or the latest. NULL if it fails. */
MuliSearch *trees_read_search(Session *session, Request *request);

/* That search, and the node that the request names by its id in `node` or in `path`. Both are NULL if it fails. */
TreePlace trees_read_place(Session *session, Request *request);

/* The same, but the root if the request names no node. */
TreePlace trees_read_top(Session *session, Request *request);

/* For a node that may have been evaluated without being sent. */
void trees_learn_names(Session *session, MuliSearch *search, MuliNode *node);

/* Its record, with `totals`. */
json_t *trees_describe_node(Session *session, MuliSearch *search, MuliNode *node);

/* The node on show, if it is in this search; or else the one that was last evaluated. */
MuliNode *trees_current_node(const Session *session, MuliSearch *search);
