/* Files and positions in the client's terms. Inside the adapter a file is its real path, and lines and columns count
 * from 1. A client may count from 0, write URIs, and know its files through symbolic links; it opens a second editor
 * for any spelling but its own. */
#pragma once

#include <muli/search.h>

#include "base/map.h"
#include "lsp/debug/request.h"

typedef struct Sources {
    uint32_t first_line, first_column;
    bool uses_uris;
    /* All from real paths to strings. */
    Map folders; /* the client's path of each folder above a file that it has named */
    Map paths;   /* the client's path of a file */
    Map uris;    /* the URI that the client wrote for a file */
} Sources;

/* The file that a client's path or URI names, for free(). Its spelling is remembered. */
char *sources_learn(Sources *sources, const char *spelling);

/* The client's path for a real one; valid until sources_learn(). */
const char *sources_spell(Sources *sources, const char *real);

/* A `Source`. */
json_t *sources_describe(Sources *sources, const char *real);

/* These count from 1, and give 0 for what is absent. */
uint32_t sources_read_line(const Sources *sources, Request *request, const json_t *object, const char *name);
uint32_t sources_read_column(const Sources *sources, Request *request, const json_t *object, const char *name);

/* Sets `line`, `column`, `endLine` and `endColumn`, where the location has them. */
void sources_add_range(const Sources *sources, json_t *object, const MuliLocation *location);
