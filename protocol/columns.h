/* A batch of one search's solutions as the body of `muli/solutionColumns`. Reading JSON costs a client by the value,
 * and most solutions differ from the one before in a way that others have, so each such way is spelled out once. */
#pragma once

#include "base/numbering.h"
#include "protocol/latest.h"

typedef enum Column { COLUMN_NODE, COLUMN_TEXT, COLUMN_RECORD, COLUMN_TABLE, COLUMN_COUNT } Column;

/* {0} is empty. */
typedef struct Columns {
    Buffer elements[COLUMN_COUNT]; /* each after a comma */
    Numbering positions;           /* in the table */
    Buffer key;
    uint64_t first_index, count;
} Columns;

/* The solution follows the one that was added last, and becomes the latest. */
void columns_add(Columns *columns, LatestSolution *latest, MuliSearch *search, MuliSolution *solution);

/* In bytes. */
size_t columns_size(const Columns *columns);

/* Leaves the columns empty. */
void columns_take(Columns *columns, Buffer *out, const MuliSearch *search);
void columns_free(Columns *columns);
