/* Assertions about a value, as far as a test can see into it. Looking changes nothing. */
#pragma once

#include "vm/cases/writing/script.h"

/* Appends statements that hold now. Those about a value that has not changed are the same text as before.
 *
 * Without `keys` it looks at fields and getters. With them it also asks the other methods that give a plain value and
 * change nothing, and passes the keys to those that take such. */
void observe(Script *script, Expression subject, const Expressions *keys, Lines *assertions);

/* Whether the assertion says no more than that there is an object. */
bool assertion_is_vague(const char *assertion);
