/* When to look for names. A listener's calls share a credit, so that they cost a constant for each node on average;
 * what a person asks for takes the time that it needs. */
#pragma once

#include "vm/explain/label.h"
#include "vm/explain/moment.h"

/* For the heap as it is, and these frames. */
void names_learn_here(MuliVm *engine, const Frozen *frames);

/* The same at a node, if the excursion can go there. */
void names_learn_at(Excursion *excursion, Search *search, Node *node);
