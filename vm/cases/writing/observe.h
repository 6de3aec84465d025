/* Assertions about a value, as far as a test can see into it. Looking changes nothing. */
#pragma once

#include "vm/cases/writing/script.h"

/* Appends statements that hold now. Those about a value that has not changed are the same text as before. */
void observe(Script *script, Expression subject, Lines *assertions);

/* Whether one assertion says all about it, so that it need not be put into a variable. */
bool observes_at_once(Script *script, Expression subject);
