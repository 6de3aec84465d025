/* The words of which a test's name is made. They are on the collected heap. */
#pragma once

#include "vm/cases/writing/script.h"

const char *capitalised(const char *word);

/* NOT_FOUND becomes NotFound. */
const char *title_of_name(const char *name);

/* "Zero", "EmptyText", "Point". */
const char *title_of(Vm *vm, Expression result);
