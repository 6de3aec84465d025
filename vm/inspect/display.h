/* Values as a debugger shows them. Unlike a solution's text this never pins a symbolic value: it says what the value
 * can still be on the present path. The texts are on the collected heap. */
#pragma once

#include "vm/inspect/typed.h"

enum { DISPLAY_SHORT = 200, DISPLAY_LONG = 10000 };

/* One line of about `limit` bytes at most. A string on its own may always take DISPLAY_LONG. */
const char *display(Vm *vm, Typed typed, size_t limit);

/* A symbolic primitive, with `label` in place of its term. */
const char *display_range(Vm *vm, Typed typed, const char *label);

/* "always", "never" or "possible, e.g. x = 4". */
const char *display_condition(Vm *vm, Term *condition);

/* Moves a buffer's text to the collected heap, as valid UTF-8. */
const char *text_keep(Buffer *text);
