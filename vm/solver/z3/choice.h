/* Picks the cheapest encoding that is exact for a question. */
#pragma once

#include "vm/solver/z3/encoder.h"
#include "vm/solver/z3/session.h"

/* `terms` has walked all the question's constraints. */
Encoding encoding_for(Question question, const Walk *terms);
