/* Why a method has branches that no test covers, or has no test. */
#pragma once

#include "vm/cases/target.h"

/* Sets the row's reason and detail. Edge.is_covered must tell of the chosen tests. */
void find_reason(MuliMethodReport *row, Vm *vm, Targets targets, const Flow *flow);
