/* Searches, their trees and their solutions, to read; and strategies, to write.
 *
 * All of these belong to their VM. With MuliOptions.keep_tree a search is valid until muli_vm_free(), and a node until
 * it is pruned or shed, so hold ids across calls of muli_run(). Without it, a search is valid until its `search_ended`
 * callback returns, and a node, with its ancestors and children, during the callback that names it.
 * Every `char *` result is UTF-8, and the caller frees it with free(). */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <muli/export.h>

typedef struct MuliSearch MuliSearch;
typedef struct MuliNode MuliNode;
typedef struct MuliSolution MuliSolution;

typedef enum MuliNodeKind { MULI_UNEVALUATED, MULI_CHOICE, MULI_VALUE, MULI_EXCEPTION, MULI_FAIL } MuliNodeKind;

typedef enum MuliFailReason {
    MULI_FAIL_EXPLICIT,
    MULI_FAIL_INCONSISTENT,
    MULI_FAIL_UNDECIDED,
    MULI_FAIL_UNSUPPORTED, /* the path needs something that this VM lacks: see muli_node_message() */
    MULI_FAIL_BOUND,       /* the path cannot beat the best solution so far */
} MuliFailReason;

typedef enum MuliGoal { MULI_NO_GOAL, MULI_MINIMIZE, MULI_MAXIMIZE } MuliGoal;

typedef enum MuliEndReason {
    MULI_END_NONE, /* the search is still open */
    MULI_END_EXHAUSTED,
    MULI_END_LIMIT,
    MULI_END_TIMEOUT,
    MULI_END_DEPTH,
    MULI_END_MEMORY,
    MULI_END_CANCELLED,
    MULI_END_ABANDONED,
    MULI_END_ERROR,
} MuliEndReason;

/* A place in the program's own code. The strings live as long as the VM. */
typedef struct MuliLocation {
    const char *class_name;                      /* with slashes: "archive/Older$Inner" */
    const char *source_file;                     /* the bare name that the class file gives, or NULL */
    uint32_t line, column, end_line, end_column; /* from 1, in UTF-16 units, the end exclusive; 0 is unknown */
} MuliLocation;

typedef struct MuliTotals {
    uint64_t choices, values, exceptions, fails, unevaluated;
    uint64_t undecided; /* counted among the fails too */
    uint32_t max_depth;
} MuliTotals;

MULI_API void muli_totals_add(MuliTotals *sum, const MuliTotals *more);

typedef struct MuliStats {
    MuliTotals nodes;
    uint64_t solver_calls; /* to Z3 */
    double milliseconds;   /* while this search was running */
} MuliStats;

/* The words that the protocols use: "choice", "inconsistent", "exhausted". */
MULI_API const char *muli_node_kind_name(MuliNodeKind kind);
MULI_API const char *muli_fail_reason_name(MuliFailReason reason);
MULI_API const char *muli_end_reason_name(MuliEndReason reason);

/* A strategy holds the open nodes of one search and says which is next. A strategy that is not built in makes the VM
 * keep its trees, so it may hold nodes in any memory. */
typedef struct MuliStrategy {
    const char *name;
    void *(*create)(MuliSearch *search);
    /* Takes an open node's siblings: `count` nodes, left to right, reached by muli_node_sibling(first, i). */
    void (*add)(void *state, MuliNode *first, uint32_t count);
    /* Removes and returns one node, or NULL if it holds none. */
    MuliNode *(*next)(void *state);
    void (*destroy)(void *state); /* may be NULL */
} MuliStrategy;

/* "dfs", "bfs", "iddfs" or "coverage", which needs keep_tree like an embedder's; NULL for any other name. */
MULI_API const MuliStrategy *muli_strategy_named(const char *name);

/* Searches count from 1 in the order in which they start. */
MULI_API uint32_t muli_search_id(const MuliSearch *search);
MULI_API const char *muli_search_region(const MuliSearch *search); /* "Coins.pair" */
/* The name of a launched region's parameter that is a free variable, or NULL after the last. */
MULI_API const char *muli_search_parameter(const MuliSearch *search, size_t index);
MULI_API const MuliStrategy *muli_search_strategy(const MuliSearch *search);
/* The open nodes go on in the new order. Of the callbacks, only `search_started` may call it. One that is not built in
 * needs keep_tree. */
MULI_API void muli_search_set_strategy(MuliSearch *search, const MuliStrategy *strategy);
/* Where the program started the search, or the first line of a region that was launched alone. */
MULI_API bool muli_search_location(const MuliSearch *search, MuliLocation *location);
/* The search around this one, or NULL; and the id of the node whose evaluation started this one. */
MULI_API MuliSearch *muli_search_parent(const MuliSearch *search, uint64_t *node);
MULI_API MuliStats muli_search_stats(const MuliSearch *search);
MULI_API MuliNode *muli_search_root(const MuliSearch *search);
/* The node that is being evaluated, or was last. */
MULI_API MuliNode *muli_search_current(const MuliSearch *search);
/* Needs keep_tree. NULL if no node has that id, or it was pruned away. */
MULI_API MuliNode *muli_search_node(const MuliSearch *search, uint64_t id);
MULI_API uint64_t muli_search_solution_count(const MuliSearch *search);
MULI_API MuliEndReason muli_search_end_reason(const MuliSearch *search);
/* Whether the search is exhausted and lost no path to a pin, or to an undecided or unsupported node. */
MULI_API bool muli_search_is_complete(const MuliSearch *search);
/* Why the search ended early or is incomplete, or NULL. */
MULI_API const char *muli_search_message(const MuliSearch *search);
/* MULI_NO_GOAL until a path has called Muli.minimize() or maximize(). */
MULI_API MuliGoal muli_search_goal(const MuliSearch *search);
/* False if no solution has had a cost yet. */
MULI_API bool muli_search_best_cost(const MuliSearch *search, int64_t *cost);
/* Says that a solution of this cost was found elsewhere, so that only better ones are wanted. Safe in a callback. */
MULI_API void muli_search_tighten_bound(MuliSearch *search, MuliGoal goal, int64_t cost);
/* One pointer that belongs to the embedder. */
MULI_API void muli_search_set_data(MuliSearch *search, void *data);
MULI_API void *muli_search_data(const MuliSearch *search);

/* The root has id 0, and siblings have consecutive ids, greater than all ids before them. */
MULI_API uint64_t muli_node_id(const MuliNode *node);
MULI_API MuliNode *muli_node_parent(const MuliNode *node); /* NULL at the root */
MULI_API MuliNode *muli_node_sibling(MuliNode *node, uint32_t offset);
MULI_API uint32_t muli_node_index(const MuliNode *node);
MULI_API uint32_t muli_node_depth(const MuliNode *node);
MULI_API MuliNodeKind muli_node_kind(const MuliNode *node);
MULI_API MuliFailReason muli_node_fail_reason(const MuliNode *node);
MULI_API uint32_t muli_node_child_count(const MuliNode *node);
MULI_API MuliNode *muli_node_child(const MuliNode *node, uint32_t index); /* NULL below a pruned node */
MULI_API bool muli_node_is_pruned(const MuliNode *node);
/* The constraint on the edge into the node; NULL at the root. */
MULI_API char *muli_node_constraint(const MuliNode *node);
MULI_API char *muli_node_path(const MuliNode *node); /* "0.1"; "" at the root */
/* The text of a value or an exception, else NULL. It lives as long as the node. */
MULI_API const char *muli_node_text(const MuliNode *node);
/* What an unsupported node lacks, else NULL. It lives as long as the node. */
MULI_API const char *muli_node_message(const MuliNode *node);
/* The cost of a value, if its path has one. */
MULI_API bool muli_node_cost(const MuliNode *node, int64_t *cost);
/* Whether it is a choice between one cost and all better ones. That cost is up to the solver and can differ between
 * runs, so the path of a node below such a choice means nothing to another run. */
MULI_API bool muli_node_is_choice_of_cost(const MuliNode *node);
/* A choice's condition, or where a leaf threw or failed (and, when debugging, returned). */
MULI_API bool muli_node_location(const MuliNode *node, MuliLocation *location);
/* Counts the node and all below it, pruned ones too; `max_depth` is absolute. Needs keep_tree. */
MULI_API MuliTotals muli_node_totals(const MuliSearch *search, MuliNode *node);

/* A solution is valid during its callback. Its text and bindings are only worked out when asked for. */
MULI_API MuliNode *muli_solution_node(const MuliSolution *solution);
MULI_API uint64_t muli_solution_index(const MuliSolution *solution);
MULI_API const char *muli_solution_text(MuliSolution *solution);
MULI_API bool muli_solution_cost(const MuliSolution *solution, int64_t *cost); /* false if its path has none */
/* The free parameters of a launched region, as they were on entry. `this` is one if it is free. */
MULI_API size_t muli_solution_input_count(MuliSolution *solution);
MULI_API const char *muli_solution_input_name(MuliSolution *solution, size_t index);
MULI_API const char *muli_solution_input_text(MuliSolution *solution, size_t index);
/* The free variables of the path, in the order of their declaration. */
MULI_API size_t muli_solution_binding_count(MuliSolution *solution);
MULI_API const char *muli_solution_binding_name(MuliSolution *solution, size_t index);
MULI_API const char *muli_solution_binding_text(MuliSolution *solution, size_t index);
/* How many bindings, from the first on, are sure to be as in the search's solution before this one. */
MULI_API size_t muli_solution_unchanged_bindings(MuliSolution *solution);
