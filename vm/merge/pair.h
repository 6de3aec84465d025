/* Joining the frames and the heaps of two ways.
 *
 * Primitives that differ become conditional terms, and so do the values of boxes. Two objects that the merge has made,
 * and of which each way has only its own, become one. Any other references that differ keep the ways apart, until a
 * junction at which nothing reads them any more. */
#pragma once

#include "vm/merge/choose.h"
#include "vm/merge/way.h"

/* Whether two ways that wait at one junction have the same callers. */
bool ways_are_aligned(const Way *one, const Way *other);

/* Whether nothing that the way has written can be read any more. */
bool way_has_returned(const Merge *merge, const Way *way);

/* Makes the first way stand for both, but for its guard. False if they cannot be joined, and nothing has changed. */
bool pair_join(Vm *vm, Way *first, const Way *second, Selector selector);
