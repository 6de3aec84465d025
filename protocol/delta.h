/* The records of one search's nodes that wait for the next `muli/searchTree`. */
#pragma once

#include "base/numbering.h"
#include "protocol/nodes.h"

typedef struct Span {
    size_t start, length;
} Span;

typedef struct Record {
    NodeLink link;
    Span place, outcome; /* in Delta.text */
} Record;

/* {0} is empty. */
typedef struct Delta {
    VECTOR(Record) records;
    Numbering ids; /* gives a node's position among the records */
    Buffer text;
} Delta;

/* A node that is there already keeps its position, and gets its present outcome. */
void delta_add(Delta *delta, Locator locator, const MuliSearch *search, const MuliNode *node, bool lacks_children);

/* Appends the member `nodes`, or that empty and `columns`, each after a comma. Leaves the delta empty. */
void delta_take(Delta *delta, Buffer *out, bool in_columns);
void delta_free(Delta *delta);
