/* The explicit search tree. A choice holds its children inline, so that making one is a single allocation.
 * In a tree that is not kept, nodes point only upwards, and the collector drops what the strategy has finished with. */
#pragma once

#include <muli/search.h>

#include "vm/runtime/sandbox.h"

typedef struct MuliNode Node;
typedef struct MuliSearch Search;
typedef VECTOR(Node *) Nodes;

enum {
    NODE_RUNNING = 1,  /* its evaluation has begun and not ended */
    NODE_AHEAD = 2,    /* a debugger evaluated it, and the strategy has not come to it yet */
    NODE_REPORTED = 4, /* its solution has gone to the listener */
    NODE_PRUNED = 8,
    NODE_EXCLUDED = 16,  /* it lies beside the way to MuliOptions.from */
    NODE_MARKED = 32,    /* for a moment, while open nodes change strategy */
    NODE_TENTATIVE = 64, /* it is ahead, and is evaluated again if its reader runs before its turn */
    NODE_SHED = 128,     /* its choice has no children until they are asked for: see debugging/shed.h */
};

struct MuliNode {
    union {
        struct Choice *choice;
        struct Leaf *leaf; /* NULL if nobody watches, and for a node whose constraint could not be imposed */
    };
    uint32_t index;
    uint8_t kind;   /* MuliNodeKind */
    uint8_t reason; /* MuliFailReason */
    uint8_t flags;
};

/* The code that asked a search for solutions, as it was then. Each search has its own tree of segments, which builds
 * on its reader's state. */
typedef struct Reader Reader;
struct Reader {
    Context context;
    Reader *outer;      /* the reader of `search` */
    Search *search;     /* the one that the code runs in, or NULL */
    Node *node;         /* the node of it that is being evaluated */
    uint64_t turn;      /* which evaluation that is; 0 outside any search */
    Condition *checked; /* see Machine */
};

typedef struct Choice {
    Node *node; /* NULL for the stand-in whose only child is the root */
    State state;
    Reader *reader;
    Branch branch;
    uint64_t first_id;
    uint32_t child_depth;
    uint32_t unfinished; /* children with open nodes at or below them */
    struct Summary *summary;
    Node children[];
} Choice;

/* What is known of a subtree without walking it. The collector does not scan it. */
typedef struct Summary {
    MuliTotals totals;
    uint64_t version; /* how many nodes the search had evaluated; FOR_EVER if the subtree has none open */
    Search *search;   /* these three only if it is shed */
    uint64_t fingerprint;
    uint64_t later_id; /* if its children had to wait, the first id below them; else 0 */
} Summary;

#define FOR_EVER UINT64_MAX

typedef struct Leaf {
    Site site;
    const char *text;    /* of a solution, or of what is unsupported */
    const int64_t *cost; /* NULL if it has none */
    struct LeafState {
        State state; /* at the return, the throw or the failure */
        Reader *reader;
        Value result;          /* as the path returned or threw it, not labelled */
        MuliSolution *waiting; /* of a node that is ahead, until its turn */
    } * debug;                 /* only when debugging */
} Leaf;

/* The choice that a node is a child of. */
static inline Choice *node_origin(const Node *node) {
    return (Choice *)((char *)(node - node->index) - offsetof(Choice, children));
}

/* Whether the node does nothing but call Muli.fail(). */
static inline bool node_is_doomed(const Node *node) {
    return node_origin(node)->branch.doomed >> (node->index & 1) & 1;
}

/* The path condition with the node's own constraint, before anything that its evaluation added. */
Condition *node_condition(const Node *node);

static inline uint64_t totals_sum(const MuliTotals *totals) {
    return totals->choices + totals->values + totals->exceptions + totals->fails + totals->unevaluated;
}

/* How many nodes lie below the choice of a node that is shed. */
static inline uint64_t stump_size(const Choice *stump) {
    return totals_sum(&stump->summary->totals) - 1;
}

/* Like muli_node_child(), but NULL below a node that is shed. */
Node *node_present_child(const Node *node, uint32_t index);

/* The next present node in a left-to-right, parents-first walk of the subtree at `top`, or NULL. */
Node *node_walk(Node *node, const Node *top, bool descend);

Node *node_common_ancestor(Node *one, Node *other);

bool site_location(Site site, MuliLocation *location);
