/* Strings of a free length. */
#pragma once

#include "vm/runtime/free/part.h"

/* For a native: NULL after signalling. */
Object *free_string_new(Vm *vm, const Lineage *lineage);
