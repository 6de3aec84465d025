/* What the chosen tests cover, why they miss the rest, and what looks like a bug. */
#pragma once

#include "vm/cases/choose.h"

typedef VECTOR(Flow *) Flows;

/* "gcd(int, int)". */
const char *method_title(Vm *vm, const Method *method);

/* Fills in all but the source. `flows` are those of the methods to report on. */
void report_write(MuliCasesReport *report, const Bench *bench, Targets targets, Flows flows, Trials chosen);
