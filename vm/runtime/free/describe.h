/* Free references for a person to read. Looking makes nothing. */
#pragma once

#include "vm/runtime/free/array.h"
#include "vm/runtime/free/undecided.h"

/* Of a Part that is not made: `not yet made: null, Box or Dot`. On the collected heap, like the next. */
const char *part_description(Vm *vm, const Part *part);

/* `Box, Crate or Dot`, for an object whose class is undecided. */
const char *undecided_description(const Class *class);
