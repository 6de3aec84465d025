/* The demands that a failed subtree makes in all of its cases.
 *
 * The path that was asked most is the model. A demand counts if no path takes its alternative and lives, and every path
 * either meets it or has ended on the way to it. So a set of them that cannot hold together explains the whole subtree,
 * and not only one case of it. */
#pragma once

#include "vm/explain/outline.h"

typedef struct Demand {
    const Condition *constraint; /* only its newest constraint counts */
    const Frozen *frames;
    Node *node;
    uint32_t position; /* along the model path */
    const Step *step;  /* NULL for what holds on the way to the subtree */
    uint32_t alternative;
    bool is_case;
} Demand;

typedef VECTOR(Demand) Demands;

/* In the program's order, and all over the variables of one path, whose last node is `*deepest`. */
Demands demands_of(Search *search, const Outline *outline, Node **deepest);
