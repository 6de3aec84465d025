/* Between a search and the code that asks it for solutions. */
#pragma once

#include "vm/search/search.h"

#define SOLUTION_PACKAGE "de/wwu/muli/solution/"

/* For OUTCOME_SEARCH: starts the search that the top frame names, or goes on with it. */
void reader_enter(MuliVm *engine);

/* Adds the solution to a request that keeps them. */
void reader_receive(Search *search, MuliSolution *solution);

/* If the reader has enough, or the search has ended, goes back to the reader with what was found. */
bool reader_return_if_served(MuliVm *engine);

/* False if that would certainly do nothing. */
static inline bool reader_may_be_served(const Search *search) {
    return !search->open || search->request.count >= search->request.most || search->solution_count >= search->limit ||
           search->end_reason || search->early_taken < search->early.count;
}
