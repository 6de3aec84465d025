/* Concrete values as the text of a solution: as Java prints them, with strings and characters quoted, arrays as
 * [1, 2], and an object without its own toString() as Queen{x=1, y=2}. */
#pragma once

#include "vm/runtime/vm.h"

enum { TEXT_LIMIT = 10000 };

/* Appends about `limit` bytes at most, and an ellipsis if it cuts. `letter` begins the value's descriptor.
 * A symbolic value shows its term. It runs toString() in a sandbox, so the interpreter must not be running. */
void text_of_value(Vm *vm, Buffer *out, Value value, char letter, size_t limit);

/* The same for a labelled input, where strings are quoted inside lists, sets and maps too. */
void text_of_input(Vm *vm, Buffer *out, Object *input);
