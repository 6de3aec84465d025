/* What to decide next: the variable, by its part in recent conflicts or by its size, and the value. */
#pragma once

#include "vm/solver/learn/core/engine.h"

typedef enum Style {
    STYLE_SMALLEST, /* the program's own variable with the fewest values for its activity */
    STYLE_ACTIVE,   /* the most active of all variables */
    STYLE_ADVISED,  /* what Engine.adviser suggests */
    STYLE_LISTED,   /* the first open view of Order.listed, at its least value */
} Style;

typedef struct Rank {
    double activity;
    uint32_t place; /* in the heap, from 1; or 0 */
} Rank;

/* A variable that left the heap, or a position in a list before which all are fixed, and the level where that was. */
typedef struct Passed {
    uint32_t item, level;
} Passed;

typedef VECTOR(View) Views;

typedef struct Order {
    Style style;
    Views primary, listed;
    VECTOR(int64_t) targets; /* for the first variables, values to prefer to their phases */
    bool is_aiming;          /* at the targets */
    bool is_erratic;         /* it tries random values */
    uint64_t dice;

    VECTOR(Rank) ranks;
    VECTOR(uint32_t) heap;
    VECTOR(Passed) popped, scanned;
    double increment;
} Order;

/* Takes in the variables that the engine has gained. */
void order_update(Order *order, const Engine *engine);
void order_set_style(Order *order, Engine *engine, Style style);
void order_bump(Order *order, const Engine *engine, uint32_t variable);
void order_decay(Order *order);

/* To be called whenever the engine has gone back to a level. */
void order_backtrack(Order *order, uint32_t level);

/* An open literal, or 0 if every variable is fixed. */
Literal order_next(Order *order, const Engine *engine);
void order_free(Order *order);
