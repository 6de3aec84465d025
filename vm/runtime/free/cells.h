/* An immutable map from indexes, which may be symbolic, to values: some elements of a free array. NULL is empty. */
#pragma once

#include "vm/runtime/vm.h"

typedef struct Cell Cell;
struct Cell {
    Term *index; /* a constant if it is concrete */
    Value value;
    uint32_t age; /* how many cells came before it */
    const Cell *earlier, *earlier_symbolic;
};

typedef struct Cells Cells;

typedef VECTOR(const Cell *) CellList;

const Cells *cells_with(const Cells *cells, Term *index, Value value);

/* The newest cell that certainly has that index, or NULL. */
const Cell *cells_find(const Cells *cells, const Term *index);

/* Appends, the newest first, those that may have that index and are newer than `found`, which may be NULL. */
void cells_rivals(const Cells *cells, const Term *index, const Cell *found, CellList *rivals);

/* All that no newer one certainly hides, the oldest first. On the collected heap. */
CellList cells_list(const Cells *cells);
