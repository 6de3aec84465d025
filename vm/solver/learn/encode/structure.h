/* Finds what a model's constraints come to together. Nothing here rules out a solution. All of it works at the root. */
#pragma once

#include "vm/solver/learn/encode/builder.h"
#include "vm/solver/learn/propagators/relaxation.h"

/* distinct.c. What follows from the groups from `first` on: for the differences and tables among their members, and
 * for their values. */
void structure_use_groups(Builder *builder, size_t first);

/* totals.c. Adds up sums that count each value of the same variables. */
void structure_add_totals(Builder *builder);

/* cliques.c. Adds the propagators of apart.h, for the groups and for cliques of separations. */
void structure_count_room(Builder *builder);

/* A tour through a permutation's values, with a boolean for each arc. */
typedef struct Tour {
    uint32_t count;
    Literal *arcs; /* from * count + to */
} Tour;

/* tour.c. Finds one table applied to each pair of neighbours in a permutation, and states its total by arcs. The count
 * is 0 if there is none. */
Tour structure_find_tour(Builder *builder);

/* Cuts off values of the arcs that fall apart into smaller tours. `columns` has each variable's column plus one. */
Cutter *tour_cutter(const Engine *engine, Tour tour, const uint32_t *columns);

/* rows.c. Adds a linear relaxation, if the model has long sums and is small enough. `objective` is to be low. */
void structure_relax(Builder *builder, View objective, Tour tour);
