/* Looking a symbolic character up in a table, with no path for each value. */
#pragma once

#include "vm/runtime/vm.h"
#include "vm/solver/piecewise.h"

/* A table of `count` values, the last of which stands for all other ints. */
const Piecewise *table_of_values(const int32_t *values, int32_t count, PrimitiveType type, const char *name);

/* A slow path for an array access. On a path with symbolic text, the JDK's own code gets a term for a symbolic index
 * into a constant array of integers, as in Base64 and HexFormat. False if the instruction is no such load. */
bool load_by_table(Vm *vm);
