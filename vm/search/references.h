/* What a search does about free references: the bound on lengths, maps that were never looked into, and advice. */
#pragma once

#include "vm/search/search.h"

/* For a node that has reached a choice or a solution, once Vm.free is set. Inconsistent if the bound on lengths cuts
 * it off. A solution gets the constraints and the contents that it is to be labelled with. */
Verdict references_conclude(Search *search, bool is_solution);

/* These two are for the native that chooses a cost. The first makes the sets and maps that were never looked into, with
 * choices, since their sizes may be what costs; it is false after signalling. The second is solver_improve() within the
 * bound on lengths. */
bool references_make_tables(const Search *search);
Verdict references_improve(Search *search, Condition *condition, Term *cost, bool is_maximum, Bits *value);

/* For a search that is exhausted: warns of each class whose constructors have only ever thrown. */
void references_report(Search *search);
