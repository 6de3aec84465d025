/* The objects of a merge's own that a way can still use. Older objects never lead to them. */
#pragma once

#include "vm/merge/cell.h"

/* Reads the heap of a way from the state of another: from a cell's address to its Value there, where that differs. */
typedef PointerMap Overlay;

Value overlay_get(const Overlay *overlay, Cell cell);

typedef struct Reach {
    PointerMap objects;
    uint64_t shape;  /* ways that differ in it cannot be joined */
    bool is_unknown; /* a frame's slots have no known types, so `objects` may lack some */
} Reach;

/* For a way that waits at a junction. */
Reach reach_of(Vm *vm, const Way *way, const Overlay *overlay);
