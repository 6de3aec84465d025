/* A batch of one search's solutions as the body of `muli/solutionColumns`. Reading JSON costs a client by the object
 * and the string, so a solution is a few numbers in arrays that all share, and each binding is spelled out once. */
#pragma once

#include "base/numbering.h"
#include "protocol/latest.h"

typedef enum Column {
    COLUMN_NODE,
    COLUMN_TEXT,
    COLUMN_KEEP,
    COLUMN_STEP_COUNT,
    COLUMN_STEPS,
    COLUMN_KEEP_BINDINGS,
    COLUMN_BINDING_COUNT,
    COLUMN_BINDINGS,
    COLUMN_TABLE,
    COLUMN_EXTRAS,
    COLUMN_COUNT,
} Column;

/* {0} is empty. */
typedef struct Columns {
    Buffer elements[COLUMN_COUNT]; /* each after a comma */
    Numbering positions;           /* in the table, by a binding as LatestSolution has it */
    uint64_t first_index, count;
} Columns;

/* The solution follows the one that was added last, and becomes the latest. */
void columns_add(Columns *columns, LatestSolution *latest, MuliSearch *search, MuliSolution *solution);

/* In bytes. */
size_t columns_size(const Columns *columns);

/* Leaves the columns empty. */
void columns_take(Columns *columns, Buffer *out, const MuliSearch *search);
void columns_free(Columns *columns);
