/* Which way of a merge runs. It is always one of those that are furthest behind: in the highest frame, and there at the
 * earliest junction. So ways meet wherever control flow joins, and no way leaves a loop's round before the others. */
#pragma once

#include "vm/merge/way.h"

/* Merging.intercept. SIGNAL_JOIN without a running way starts the next. */
Outcome schedule_intercept(Vm *vm, Outcome outcome);
