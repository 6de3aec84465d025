/* Decides the linear constraints of a component over the rationals: the simplex method on bounded variables, with
 * exact integer rows. It gives up where they outgrow 128 bits. */
#pragma once

#include "vm/solver/chain/model.h"

/* denominator * cell = the coefficients times the columns' cells, plus the last coefficient. */
typedef struct Row {
    Wide *coefficients;
    Wide denominator; /* positive */
    Wide numerator;   /* of the cell's present value */
    CellId cell;
} Row;

typedef struct Tableau {
    VECTOR(Row) rows;
    VECTOR(SavedValue) columns; /* their values are integers */
    Wide *entries;
    uint64_t work; /* counts entries visited */
    bool has_overflowed;
} Tableau;

/* Propagation knows all about a single bounded sum, and holes alone are for the search. */
bool tableau_is_worthwhile(const Store *store, const Component *component);

/* False if the component has too few sums to be worth it, or too many. Free the tableau either way. */
bool tableau_build(Tableau *tableau, Store *store, Component *component);

/* Finds values within the bounds that the store has now. */
Verdict tableau_solve(Tableau *tableau, const Store *store);
void tableau_free(Tableau *tableau);
