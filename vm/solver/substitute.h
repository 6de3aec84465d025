/* Terms with some of their variables replaced. */
#pragma once

#include "vm/solver/term.h"

/* Replaces each of `terms` in place. `replace` is asked once about each variable, and returns it or a term of its type.
 * What was shared stays shared, a term in which nothing changes stays the same, and one that loses all its variables
 * becomes a constant. */
void terms_substitute(Term **terms, size_t count, Term *(*replace)(void *context, Term *variable), void *context);
