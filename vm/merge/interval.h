/* Interval arithmetic on terms, with wrap-around. The range of a floating-point term means nothing. */
#pragma once

#include "vm/solver/number.h"

/* What a term can be, whatever its operands are. */
Range interval_of_type(const Term *term);

/* What a term can be, given what its operands can be. That of a list covers its items. */
Range interval_of_term(const Term *term, Range (*operand)(void *context, const Term *term), void *context);

/* The values of `range` that stand in the relation, one of the first six, to some value of `other`. May be empty. */
Range interval_narrow(Range range, Relation relation, Range other);
