/* Picks the cheapest encoding that is exact for a question. */
#pragma once

#include "vm/solver/z3/encoder.h"
#include "vm/solver/z3/session.h"

/* `terms` has walked all the question's constraints. */
Encoding encoding_for(Question question, const Walk *terms);

/* For integers that are multiplied or divided by each other and have no bitwise operator: Encoder.wraps, which the
 * caller frees. Otherwise NULL. */
bool *wraps_for_polynomials(Question question, const Walk *terms);

/* Whether some floating-point term has this operator. */
bool has_floating(const Walk *terms, TermOperator operation);
