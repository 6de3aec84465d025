/* What is said of a search once it has ended. It holds no pointer, since the processes of --jobs add theirs up. */
#pragma once

#include <muli/search.h>

/* {0} is none. */
typedef struct Best {
    MuliGoal goal;
    int64_t cost;
} Best;

typedef struct Summary {
    bool exists, has_gaps;
    uint64_t solutions;
    MuliStats stats;
    Best best;
} Summary;

Best best_of_search(const MuliSearch *search);
Best best_of_solution(const MuliSearch *search, const MuliSolution *solution);

/* Whether the first is there, and is better than the second or that is not there. */
bool best_beats(Best one, Best other);

Summary summary_of(const MuliSearch *search);
void summary_add(Summary *sum, const Summary *more);

/* These write a line to standard error. */
void summary_print_stats(const char *region, MuliStats stats);
void summary_print_best(const Summary *summary, bool is_of_part);
