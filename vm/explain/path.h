/* The constraints of a path, each with the node that brought it in. */
#pragma once

#include "vm/explain/moment.h"

typedef struct Imposed {
    const Condition *condition;
    Search *search;
    Node *node;
    bool is_branch; /* the node's own, and not one that its evaluation added */
} Imposed;

typedef VECTOR(Imposed) Path;

/* The constraints of a condition that holds in a node, oldest first. */
Path path_of(Search *search, Node *node, const Condition *condition);

/* The frames at its choice, or at the call that imposed it. NULL for a pin or the exclusion of an overflow. */
const Frozen *imposed_frames(const Imposed *imposed);

/* A constraint with its names and lines. Its texts are on the collected heap. */
MuliRequirement requirement_of(const Condition *constraint, const Frozen *frames, const Node *node);
