/* The places in the heap that ways write to, and which of them a merge may write to. */
#pragma once

#include "vm/merge/way.h"

enum { CELL_HASH = -1 };

/* A field or an element, or an object's identity hash code, which reads as an int that is 0 until it is taken. */
typedef struct Cell {
    Object *object;
    int32_t index; /* of its slot or its element, or CELL_HASH */
    char letter;   /* how its descriptor begins */
} Cell;

/* The logs of the ways form a tree. */
typedef struct Write Write;
struct Write {
    Write *previous;
    Cell cell;
    uint64_t depth;
    /* What the library works out on a way may hold only there, so a join puts back what a cache held before. */
    bool is_cache;
    Value before;
};

const void *cell_address(Cell cell);
Value cell_get(Cell cell);
void cell_set(Vm *vm, Cell cell, Value value);

/* Walks an object's fields, without the library's caches, or an array's elements:
 * for (Cells cells = cells_of(vm, object); cells_next(&cells);) use(cells.cell); */
typedef struct Cells {
    Cell cell;
    const struct Member *members;
    uint32_t next;
} Cells;

Cells cells_of(const Vm *vm, Object *object);
bool cells_next(Cells *cells);

/* Merging.before_write. */
void cell_before_write(Vm *vm, Object *object, void *location, size_t length);
