/* Small depth-first searches in a sandbox, which make no nodes. For use while the interpreter is not running. */
#pragma once

#include "vm/runtime/sandbox.h"

/* Calls the method, and tries the alternatives of each choice in turn until one returns. The path then goes on from
 * there, with its writes and constraints. Inconsistent if none does; undecided after too many. */
Verdict trial_find(Vm *vm, Method *method, const Slot *arguments);

/* Whether every path below an alternative of a choice fails within that many nodes, and without input or output. */
bool trial_is_dead_end(Vm *vm, const State *state, const Branch *branch, uint32_t alternative, int most_nodes);
