/* Compiles the terms that have constructors of their own: conditionals, look-ups and the like. */
#pragma once

#include "vm/solver/chain/form.h"

/* For the operators from TERM_FMA on, once the operands are compiled. */
void compile_selection(Store *store, const Term *term, Form *form);
