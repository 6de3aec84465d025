#include "vm/runtime/free/cells.h"

/* A digital search tree over keys: the value of a constant, or a mixed address. */
typedef struct Branching {
    const Cell *cell;
    const struct Branching *below[2];
} Branching;

struct Cells {
    const Cell *newest, *newest_symbolic;
    const Branching *tree;
};

static bool is_concrete(const Term *index) {
    return index->operation == TERM_CONSTANT;
}

static uint64_t key_of(const Term *index) {
    return is_concrete(index) ? (uint64_t)index->constant : (uintptr_t)index * UINT64_C(0x9E3779B97F4A7C15) >> 16;
}

static bool is_same(const Term *one, const Term *other) {
    return one == other || (is_concrete(one) && is_concrete(other) && one->constant == other->constant);
}

const Cells *cells_with(const Cells *cells, Term *index, Value value) {
    Cells *more = gc_allocate(sizeof *more);
    if (cells) *more = *cells;
    Cell *cell = gc_allocate(sizeof *cell);
    *cell = (Cell){index, value, cells ? cells->newest->age + 1 : 0, more->newest, more->newest_symbolic};
    more->newest = cell;
    if (!is_concrete(index)) more->newest_symbolic = cell;
    const Branching **link = &more->tree;
    for (uint64_t key = key_of(index);; key >>= 1) {
        Branching *copy = gc_allocate(sizeof *copy);
        if (*link) *copy = **link;
        *link = copy;
        if (!copy->cell || is_same(copy->cell->index, index)) {
            copy->cell = cell;
            return more;
        }
        link = &copy->below[key & 1];
    }
}

const Cell *cells_find(const Cells *cells, const Term *index) {
    const Branching *at = cells ? cells->tree : NULL;
    for (uint64_t key = key_of(index); at && !is_same(at->cell->index, index); key >>= 1) at = at->below[key & 1];
    return at ? at->cell : NULL;
}

void cells_rivals(const Cells *cells, const Term *index, const Cell *found, CellList *rivals) {
    bool skips_concrete = is_concrete(index);
    for (const Cell *cell = !cells           ? NULL
                            : skips_concrete ? cells->newest_symbolic
                                             : cells->newest;
         cell && (!found || cell->age > found->age); cell = skips_concrete ? cell->earlier_symbolic : cell->earlier) {
        if (cells_find(cells, cell->index) == cell) GC_PUSH(rivals, cell);
    }
}

CellList cells_list(const Cells *cells) {
    CellList newest_first = {0}, list = {0};
    for (const Cell *cell = cells ? cells->newest : NULL; cell; cell = cell->earlier) {
        if (cells_find(cells, cell->index) == cell) GC_PUSH(&newest_first, cell);
    }
    while (newest_first.count) GC_PUSH(&list, VECTOR_POP(&newest_first));
    return list;
}
