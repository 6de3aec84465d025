/* The elements of a collection in a test. Results are on the collected heap. */
#pragma once

#include "vm/cases/writing/script.h"

/* NULL if the collection does not give them. Those of a set come in an order that no hash code bears on. */
const Array *elements_of(Script *script, Slot collection, bool is_set);

/* "1, 2, 3", or NULL if one of them has no literal that equals it. */
const char *elements_list(Script *script, const Array *elements);
