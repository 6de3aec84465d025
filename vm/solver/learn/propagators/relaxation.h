/* Linear constraints taken together, as if their variables need not be whole. The simplex proposes a weighted sum of
 * them, which is then formed and propagated in integers, so that what follows is exact. It is optional. */
#pragma once

#include "vm/solver/learn/core/engine.h"

/* The simplex is dense. The equations times the columns should stay below this. */
enum { RELAXATION_CELLS = 600000 };

typedef struct Entry {
    uint32_t column;
    int64_t factor;
} Entry;

/* Its entries come to between `low` and `high`, which lie within what they could at the root. */
typedef struct Row {
    uint32_t first, count;
    int64_t low, high;
    bool is_loaded; /* into the simplex */
} Row;

typedef struct Rows {
    VECTOR(View) columns; /* positive */
    VECTOR(Entry) entries;
    VECTOR(Row) rows;
    View leader; /* a column to branch on before the others, or 0 */
} Rows;

/* Looks for valid rows that the values of the columns break, and appends them. */
typedef struct Cutter Cutter;
struct Cutter {
    void (*cut)(Cutter *cutter, const double *values, Rows *rows);
};

/* Takes over the rows, and the cutter, which may be NULL and is freed with free(). `objective` is a view of one of the
 * columns that is to be low, or 0. It leaves advice for the search's next decision. */
void relaxation_add(Engine *engine, Rows rows, View objective, Cutter *cutter);
void rows_free(Rows *rows);
