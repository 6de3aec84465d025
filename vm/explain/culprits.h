/* Counts the failures of a subtree by their line and its caller. */
#pragma once

#include "vm/explain/moment.h"
#include "vm/solver/table.h"

/* {0} is empty. */
typedef struct Culprits {
    Table keys;
    VECTOR(MuliCulprit) lines;
    const Node *unsupported; /* the first such failure */
    bool has_bound;
    bool has_demand; /* some path ended because of a constraint, and not only on concrete values */
} Culprits;

void culprits_add(void *culprits, const Node *failure);

/* Frees their table, and gives the worst in an array for free(). */
MuliCulprit *culprits_rank(Culprits *culprits, size_t *count);
