/* Linear forms over the cells of a store, as scratch values, and the cells that are defined from them.
 * Wrap-around stays linear: a form that may overflow gets one more monomial, -2^32 times a cell that counts the wraps.
 */
#pragma once

#include "vm/solver/chain/store.h"

/* A stored form that is longer becomes a cell, so that a term costs a bounded amount of memory. */
enum { FORM_LENGTH = 16 };

typedef struct Form {
    Wide constant;
    uint32_t count;
    Monomial items[2 * FORM_LENGTH + 8]; /* by ascending cell; no coefficient is zero */
} Form;

void form_set_constant(Form *form, Wide constant);
void form_set_cell(Form *form, CellId id);

/* Loading makes constants of the cells that are fixed by now. */
void form_load(const Store *store, Form *form, Sum sum);
Sum form_save(Store *store, Form *form);

/* Adds `sign` times another form. */
void form_add(Form *form, const Form *other, int sign);

/* Multiplies modulo 2^width, which leaves each number as small as it can be. */
void form_scale_modulo(Form *form, Wide factor, unsigned width);

/* Multiplies exactly, which form_fits must allow. */
void form_scale(Form *form, Wide factor);

/* Whether this multiple of the form is small enough that no propagator can overflow on it. */
bool form_fits(const Store *store, const Form *form, Wide factor);

/* Rewrites a form as a multiple of one cell, and a constant. */
void form_collapse(Store *store, Form *form);

/* Bounds from those of the monomials alone, and also from what the store knows of the whole. */
Range form_range_of_parts(const Store *store, const Form *form);
Range form_range(const Store *store, const Form *form);

/* Takes from a form the multiple of `modulus` that brings it into low .. low + modulus - 1. `multiple` may be NULL. */
void form_wrap(Store *store, Form *form, Wide low, Wide modulus, Form *multiple);

/* Replaces a form by one that is 1 where it is zero, or else where it is at most zero, and 0 elsewhere. */
void form_test(Store *store, Form *form, bool is_equality);

/* Constraints. They set Store.has_failed if they cannot hold, and name a suspect if the model does not meet them. */
void form_restrict(Store *store, const Form *form, Range range);
void form_exclude(Store *store, const Form *form, Wide value);
void cell_restrict(Store *store, CellId id, Range range);
void cell_exclude(Store *store, CellId id, Wide value);

/* These find a cell with the definition, or add one. */
CellId cell_of_form(Store *store, const Form *form);
CellId cell_of_operation(Store *store, CellKind kind, Operation operation, Range range);
CellId cell_of_function(Store *store, Function function, Range range);

/* For the kinds that list their operands, other than sums. */
CellId cell_of_list(Store *store, CellKind kind, const CellId *operands, size_t count, PrimitiveType type, Range range);
CellId cell_of_variable(Store *store, Term *variable);

/* TABLE_NONE if no constraint mentions the variable. */
CellId cell_find_variable(const Store *store, const Term *variable);
