/* What is left to cover from a place in the code, found without running it. Calls are followed to the method that they
 * name and to lambdas, and to overriding methods only in Coverage.family. It may load classes, so the interpreter must
 * not be running. */
#pragma once

#include "vm/coverage/coverage.h"

/* Fills Flow.closure: the flow and those of all that it may call in focus. */
void reach_find_closure(Vm *vm, Flow *flow);

/* Whether an edge of that closure is not covered. */
bool reach_has_uncovered(Vm *vm, Flow *flow);

/* Whether the method may take an uncovered edge, itself or in a call, from that instruction until it returns. */
bool reach_from(Vm *vm, Flow *flow, uint32_t pc);
