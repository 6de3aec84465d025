/* The rows of a profile, found from a call stack. All of it is on the collected heap. */
#pragma once

#include <muli/profile.h>

#include "vm/search/tree.h"

typedef struct Row {
    MuliProfileRow counts;
    bool is_above;       /* one of its choices lies above the present node */
    uint64_t nodes_then; /* how many nodes had been counted when that began */
} Row;

/* Several instructions of a line, and several calls in the caller's line, share a row. */
typedef struct RowEntry {
    const Instruction *ip, *caller;
    Row *row;
} RowEntry;

/* The row that was last found for a top frame, which mostly is the next one too. */
typedef struct RecentRow {
    const Instruction *ip;
    const Frozen *callers;
    Row *row;
} RecentRow;

/* {0} is empty. */
typedef struct Rows {
    RecentRow recent;
    VECTOR(Row *) all;
    RowEntry *entries;
    size_t entry_count, capacity;
} Rows;

/* The row of the first frame that runs the program's own code, made if need be. NULL if there is no such frame. */
Row *rows_of_stack(Rows *rows, const Stack *stack);
Row *rows_of_frames(Rows *rows, const Frozen *frames);
