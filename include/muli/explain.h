/* A search in its author's words: variables by where the program keeps them, the lines that called a helper, and why a
 * subtree has no solution. None of this needs a debugger, and none of it changes what a search finds.
 *
 * Every `char *` result is UTF-8, and the caller frees it with free(). */
#pragma once

#include <muli/vm.h>

/* ---- Names ---- */

/* A choice on the way to the node mentions a variable that has a new name. These are its children, whose labels have
 * changed. They can be read during the call, even where the tree is not kept. */
typedef void MuliRelabelled(void *context, MuliSearch *search, MuliNode *first, uint32_t count);

/* Looks where the program keeps its variables at a node, so that labels call them `maths.slot` or `rows[3]`. A name
 * belongs to the variable, and so holds in every node that mentions it, also in those above. Calls cost a constant on
 * average, however large the heap is; past that, names come later.
 *
 * Call it in the listener's `node` callback, or with keep_tree between two runs. `relabelled` may be NULL. */
MULI_API void muli_learn_names(MuliSearch *search, MuliNode *node, MuliRelabelled *relabelled, void *context);

/* Like muli_node_constraint(), with the names that are known so far. NULL where the two would be the same. */
MULI_API char *muli_node_label(const MuliNode *node);

/* Like muli_solution_binding_name(), by where the program keeps the variable. NULL where the two would be the same.
 * The text lives as long as the solution. */
MULI_API const char *muli_solution_binding_label(MuliSearch *search, MuliSolution *solution, size_t index);

enum { MULI_MOST_CALLERS = 4 };

typedef struct MuliCallers {
    size_t count;
    MuliLocation locations[MULI_MOST_CALLERS]; /* the nearest first */
} MuliCallers;

/* The calls in the program's own code, inside the search, that led to muli_node_location(); a recursive one only once.
 * Those of a leaf are known in its `node` callback, and later only with MuliOptions.debug. */
MULI_API MuliCallers muli_node_callers(const MuliSearch *search, const MuliNode *node);

/* ---- Requirements, and why there is no solution ---- */

/* A condition that the program asks of its solutions. */
typedef struct MuliRequirement {
    const char *text;      /* "maths.slot != physics.slot" */
    MuliLocation location; /* its line is 0 if unknown */
    MuliCallers callers;
    uint64_t node;          /* the id of one node that has it */
    bool is_case;           /* no demand of the program: an alternative that was taken on the way to the subtree */
    const char *constraint; /* `text` with the declared names: "slot#2 != slot#4" */
} MuliRequirement;

/* How many constraints the node's evaluation imposed without a choice, as Muli.require() does. The first `most` are
 * passed to `each`, and last for that call. Those of a leaf are known when its callers are. */
MULI_API size_t muli_node_imposed(const MuliSearch *search, const MuliNode *node, size_t most,
                                  void (*each)(void *context, const MuliRequirement *imposed), void *context);

/* A line, as reached from one caller, at which paths ended. */
typedef struct MuliCulprit {
    MuliLocation location;
    MuliCallers callers; /* at most one */
    uint64_t failures;   /* paths that failed here */
    uint64_t impossible; /* alternatives that could not hold */
} MuliCulprit;

typedef struct MuliWhy {
    /* They cannot hold together, but can without any one of them. In the program's order; none if no such set was
     * found that explains the whole subtree. */
    const MuliRequirement *requirements;
    size_t requirement_count;
    const MuliCulprit *culprits; /* the most failures first; 20 at most */
    size_t culprit_count;
    const char *message; /* if there are no requirements, a sentence without its full stop that says why; else NULL */
} MuliWhy;

/* Explains a node that has no solution at or below it. It needs MuliOptions.debug, and is for between two runs, also
 * after the last. A long one calls the listener's `tick`, and fails as "cancelled" if that calls muli_pause().
 * NULL on failure, with a message in `*error` for free(). */
MULI_API MuliWhy *muli_why(MuliSearch *search, MuliNode *node, char **error);
MULI_API void muli_why_free(MuliWhy *why);
