/* A debugger's excursions: showing any node's state, and evaluating or replaying a node out of turn. */
#pragma once

#include "vm/search/search.h"

/* Shows the state at a node's choice, return, throw or failure; for a node that is unevaluated or was inconsistent,
 * its parent's with its own constraint added. The stack then ends at the region, and Machine.reader has the rest.
 * Works at any stop, for any search. The next muli_run() first goes back to where execution was. */
void engine_visit(MuliVm *engine, Search *search, Node *node);

/* Goes back from a visit at once. Does nothing otherwise. */
void engine_end_visit(MuliVm *engine);

/* Makes muli_run() evaluate this node next, as ERRAND_AHEAD or ERRAND_NOW, or as ERRAND_REPLAY if it is evaluated
 * already. Events come as usual, up to its EVENT_NODE_ENDED; execution then goes back to where it was, unless another
 * node is entered first. Works at any stop, for any search, also after the program has ended. False if the node is
 * NODE_RUNNING, unless it is to be replayed. */
bool engine_enter(MuliVm *engine, Search *search, Node *node, Errand errand);

/* Gives up every errand. A node whose evaluation is cut short stays unevaluated. */
void engine_drop_errands(MuliVm *engine);

/* Goes back at once from a visit and from errands that are done, and if asked gives up replays too. */
void engine_return(MuliVm *engine, bool from_replays);

/* The machine that is in the middle of evaluating a node. NULL if none is, or it will never go on. */
Machine *engine_machine_of(MuliVm *engine, const Node *node);

/* Gives up the errands above that machine. False if there is none. */
bool engine_return_to(MuliVm *engine, const Node *node);

/* Puts a machine for ERRAND_REGROW on top. */
void errand_begin_regrowing(Search *search, Node *node);

/* Ends the topmost errand. */
void errand_end(MuliVm *engine);
