/* The search algorithm, as one step for each phase of a machine other than PHASE_RUN. */
#pragma once

#include "vm/search/search.h"

void step_select(MuliVm *engine);
void step_impose(MuliVm *engine);
void step_conclude(MuliVm *engine);

/* For extensions: begins to evaluate an unevaluated node. */
void node_begin(MuliVm *engine, Node *node);

/* For extensions: the turn of an evaluated node has come, so its children open, or its solution goes to the reader. */
void node_take_turn(Search *search, Node *node, MuliSolution *solution);
