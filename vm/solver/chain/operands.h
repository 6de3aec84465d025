/* The forms and cells of terms whose operands the store has compiled. A constant counts as compiled. */
#pragma once

#include "vm/solver/chain/form.h"

static inline Wide modulus_of(PrimitiveType type) {
    return (Wide)1 << type_width(type);
}

/* Of a compiled term: a form that equals it modulo 2^32 or 2^64, one that equals it, and a cell that does. */
void load_modular(Store *store, const Term *term, Form *form);
void load_exact(Store *store, const Term *term, Form *form);
CellId exact_cell(Store *store, const Term *term);

Operation operands_of(Store *store, const Term *term);

/* A CELL_OPERATION or a CELL_OVERFLOW for the outermost operator. */
CellId opaque_cell(Store *store, const Term *term, CellKind kind);

/* The product of the operands without wrap-around. False if that could be too large for a cell. */
bool exact_product(Store *store, const Term *term, Form *form);
