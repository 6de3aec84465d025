/* A debugger's step may evaluate a node long before its turn. If the stream's reader runs in between, it can change
 * what the node reads, so in its turn the node is evaluated again, silently, and takes the new outcome. */
#pragma once

#include "vm/search/search.h"

/* True if it has begun to evaluate the node again. */
bool refresh_begin(MuliVm *engine, Node *node);

/* For when that has reached its outcome. True if the node is still the choice that it was, which ends the refresh;
 * false if it is unevaluated now. */
bool refresh_conclude(MuliVm *engine, bool is_choice);

void refresh_end(MuliVm *engine);
