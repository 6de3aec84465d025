/* Giving a search's own variables their labels. Those of the paths around it stay symbolic. */
#pragma once

#include "vm/runtime/vm.h"

/* The point of the enclosing path at which the search is read. All zero if there is no such path. */
typedef struct Surroundings {
    bool is_search;
    Term *variables;
    Condition *condition;
    bool is_on_entry; /* inputs are to be as they were on entry, and long arrays cut, since it is for their text */
} Surroundings;

/* Replaces each term by a constant, or by a term over the variables around the search. Sets `*is_pinned` if a label
 * that went into one of them is right for only some values of those variables. */
Verdict assign_own_variables(Vm *vm, Surroundings surroundings, Term **terms, size_t count, bool *is_pinned);
