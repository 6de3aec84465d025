/* A failed subtree as the sequence of things that its paths were asked.
 *
 * A *demand* is a condition without which a path fails: an imposed constraint, or that an alternative which leads
 * straight to Muli.fail() is not taken. Any other alternative is a *case*. A demand that stands inside the statement of
 * a case, as the `b` of `if (a && b) throw Muli.fail()`, only holds in that case, and the two form one clause.
 * The same question on two paths has the same key, which is made of its lines and its text. */
#pragma once

#include "vm/explain/moment.h"

#define NO_STEP UINT32_MAX

/* An alternative that was taken, inside whose statement execution still is. */
typedef struct Case {
    const struct Case *outer;
    const Node *node;
    uint64_t key, topic;
} Case;

/* A choice, or one imposed constraint. */
typedef struct Step {
    Node *node;
    const Condition *imposed; /* NULL for the node's choice */
    const Case *within;
    const Case *within_before; /* with the cases whose statements were left on the way here */
    uint64_t key;              /* with those of the cases around it */
    uint64_t topic; /* the key of the outermost case's choice, or else its own: all paths through here share it */
    uint32_t previous;
    bool is_last; /* on some path */
} Step;

typedef struct Outline {
    VECTOR(Step) steps; /* each after its `previous` */
    bool is_partial;    /* the subtree is larger than what was read */
    bool has_pruned;
    bool is_cancelled;
} Outline;

/* `leaf` is told of each failure that is read. */
Outline outline_subtree(Search *search, Node *top, void (*leaf)(void *context, const Node *node), void *context);

/* Whether that child of a choice, as far as this one choice shows, is an alternative which the program rules out. */
bool alternative_is_ruled_out(const Node *child);

/* Whether execution went on in that child, to a further choice or constraint. */
bool alternative_goes_on(const Node *child);

/* Whether its statement has a return, a break or a continue, so that what follows the statement may not run. */
bool case_may_jump_away(const Case *taken);

const Frozen *step_frames(const Step *step);
