/* Where searches spend themselves, by line and by the line that called it. A profile changes no search. */
#pragma once

#include <muli/vm.h>

typedef struct MuliProfileRow {
    MuliLocation location; /* a line, without columns */
    MuliLocation caller;   /* the nearest call in the program's own code inside the search; its line is 0 if none */
    uint64_t choices;
    uint64_t failures;   /* calls of Muli.fail() */
    uint64_t impossible; /* alternatives of its choices, and what it imposed, that could not hold or beat the best */
    uint64_t below;      /* evaluated nodes below its choices, inner searches included, each counted once */
    double solver_milliseconds; /* read in steps of a few, so small figures are rough */
} MuliProfileRow;

/* Counts every node that any search evaluates from now on. Not for use inside a callback. */
MULI_API void muli_profile_start(MuliVm *vm);

/* The rows so far, those with the most below them first, in an array for free(). None without muli_profile_start(). */
MULI_API MuliProfileRow *muli_profile_rows(const MuliVm *vm, size_t *count);
