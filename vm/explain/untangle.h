/* Merged code that tests a flag again and again, as `anyMatch` does, gives `a ? a : (a ? a : b || a) ? …` for what its
 * author would call `a || b || c`. This finds the second from the first, for showing. */
#pragma once

#include "vm/solver/term.h"

/* A boolean of the same value. It is the term itself unless that has such conditionals and can do with fewer. */
Term *term_untangled(Term *term);
