/* The propagators that tie a result to its operands. Each is added at the root. */
#pragma once

#include "vm/solver/learn/core/engine.h"

/* table.c. The result is entries[row * columns + column], where `row` and `column` count the booleans of two
 * variables. The second view may be the constant 0, which has one column. It takes over the entries. */
void table_add(Engine *engine, View rows, View columns, int64_t *entries, View result);

/* product.c. No factor is negative, and their product stays within VALUE_LIMIT. */
void product_add(Engine *engine, Affine one, Affine other, View result);

/* shift.c. The views have booleans for their values, and the caller sees to it that they come to zero. */
void shift_add(Engine *engine, const View views[3]);

typedef struct Option {
    Literal condition;
    Affine value;
} Option;

/* hull.c. Keeps the result between the least and the greatest value of the options that are not ruled out. The caller
 * sees to it that one condition holds, and that the result equals the value of each that does. */
void hull_add(Engine *engine, const Option *options, size_t count, View result);
