/* Joining the ways that wait at one junction. Those that forked last join first, so each term tests only what told its
 * two ways apart. */
#pragma once

#include "vm/merge/way.h"

/* Replaces the ways, which are in the order of their arrival, with as few as stand for them all. */
void join_ways(Vm *vm, Ways *ways);
