/* A dense dual simplex in floating point, for variables that all have both bounds. It only proposes multipliers for
 * the rows, so a rounding error can cost time but never a solution. {0} is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/vector.h"

/* A column of the problem, or the value of a row. The columns come first. */
typedef struct Quantity {
    double low, high, value;
    uint32_t place; /* its line of the tableau if it is basic, and else its position in a line */
    bool is_basic;
} Quantity;

typedef struct Simplex {
    uint32_t width; /* the number of columns */
    VECTOR(Quantity) quantities;
    VECTOR(uint32_t) basics;
    uint32_t *others;     /* the quantity at each position */
    double *costs;        /* reduced, for each position */
    double *tableau;      /* each basic quantity in terms of the others */
    uint32_t *nonzero;    /* room for the positions of one line */
    VECTOR(double) norms; /* of each line, squared; 0 if it has changed since */
    uint32_t failed;      /* after SIMPLEX_INFEASIBLE: the line that cannot reach its bounds */
    uint64_t pivots, work;
} Simplex;

typedef enum SimplexOutcome { SIMPLEX_OPTIMAL, SIMPLEX_INFEASIBLE, SIMPLEX_UNFINISHED } SimplexOutcome;

/* Starts without rows. The costs are to be minimised. */
void simplex_create(Simplex *simplex, const double *costs, uint32_t count);

/* `factors` has one for each column. */
void simplex_add_row(Simplex *simplex, const double *factors, double low, double high);

/* Makes a column basic in place of the newest row, if it can be. That suits an equation which defines the column. */
void simplex_eliminate(Simplex *simplex, uint32_t column);

/* Goes on from the last basis, after the caller has set the quantities' bounds. */
SimplexOutcome simplex_solve(Simplex *simplex, unsigned pivots);

/* The factor of a row in a sum of rows `value <= high`, or `value >= low` where it is negative. That sum shows the
 * outcome: it cannot hold, or it bounds the cost. */
double simplex_multiplier(const Simplex *simplex, SimplexOutcome outcome, uint32_t row);
void simplex_free(Simplex *simplex);
