/* Arrays of primitives at symbolic indexes, which need no way for each index. */
#pragma once

#include "vm/merge/way.h"

/* The array of primitives that the top frame's instruction reads or writes, or NULL if it does something else. */
Array *table_accessed(const Vm *vm);

/* Carries out that instruction, for an index that is within bounds on the running way. */
void table_access(Vm *vm, Array *array, Term *index);
