/* What a search does about free references: the bound on lengths, maps that were never looked into, and advice. */
#pragma once

#include "vm/search/search.h"

/* For a node that has reached a choice or a solution, once Vm.free is set. Inconsistent if the bound on lengths cuts
 * it off. A solution gets the constraints and the contents that it is to be labelled with. */
Verdict references_conclude(Search *search, bool is_solution);

/* For a search that is exhausted: warns of each class whose constructors have only ever thrown. */
void references_report(Search *search);
