/* The debugger's engine: breakpoints, stepping, stack and variables, expressions, and moving through search trees.
 * Nothing here changes what a search finds; only muli_explore() changes the order.
 *
 * Make a debugger for a VM that has MuliOptions.debug, before it first runs, and from then on call muli_debug_run()
 * in place of muli_run(). Call nothing here from a listener's callback. Breakpoints and filters may change between
 * any two runs; everything else needs a stop.
 *
 * Handles, and the strings and arrays in results, belong to the debugger and last until execution resumes or moves.
 * Handles are never 0 and never used twice, so a stale one is an error and not another value.
 * A question that takes long calls the listener's `tick`, and is given up if that calls muli_pause().
 * A function that fails sets `*error` to a message, which the caller frees with free(). */
#pragma once

#include <muli/explain.h>

typedef struct MuliDebugger MuliDebugger;
typedef uint32_t MuliHandle;

/* Both callbacks may be NULL. They are called inside muli_debug_run(). */
typedef struct MuliDebugListener {
    void *context;
    /* One line, without its end: a log point's message, or a notice. `location` may be NULL. */
    void (*log)(void *context, const MuliLocation *location, const char *text);
    /* A breakpoint has found its place in a class that was loaded later. */
    void (*bound)(void *context, uint32_t breakpoint, const MuliLocation *location);
} MuliDebugListener;

MULI_API MuliDebugger *muli_debugger_new(MuliVm *vm, MuliDebugListener listener);
/* Before muli_vm_free(). */
MULI_API void muli_debugger_free(MuliDebugger *debugger);

/* ---- Breakpoints ---- */

typedef struct MuliSource {
    const char *name;           /* the package's folders and the file's name: "archive/Older.muli" */
    const char *const *classes; /* those known to come from it, with dots or slashes, ending with NULL; may be NULL.
                                   Their nested classes, and the class named like the file, are found anyway */
} MuliSource;

/* NULL and "" both mean none. */
typedef struct MuliBreakpoint {
    uint32_t id;           /* the caller's own, not 0. A breakpoint that is set again with its id keeps its hit count */
    uint32_t line, column; /* from 1; column 0 is the whole line */
    bool is_choice;        /* implied by a condition that mentions $choice */
    const char *function;  /* in place of a line: "pair", "Coins.pair", "Coins::pair", "Coins.pair(int)" */
    const char *condition;
    const char *hit_condition; /* "3" or "== 3", ">= 3", "> 3", "< 3", "<= 3", "% 3" */
    const char *log_message;   /* with {expressions}; logs instead of stopping */
} MuliBreakpoint;

typedef struct MuliBinding {
    bool is_bound;
    bool is_pending;       /* not bound, but a class that is loaded later may change that */
    bool is_choice;        /* it is a choice breakpoint */
    MuliLocation location; /* if bound */
    const char *message;   /* if not, why; valid until breakpoints are set again */
} MuliBinding;

/* Replaces the breakpoints of a source, or with a NULL `source` the function breakpoints. Fills `count` bindings.
 * Function breakpoints look among the loaded classes, those on the class path that they name, and those of every source
 * that has been passed here, be it with no breakpoints. */
MULI_API void muli_set_breakpoints(MuliDebugger *debugger, const MuliSource *source, const MuliBreakpoint *breakpoints,
                                   size_t count, MuliBinding *bindings);

typedef struct MuliPlace {
    MuliLocation location;
    bool is_choice; /* a condition, switch, index or division, and not the start of a statement */
} MuliPlace;

/* Where breakpoints can stand on these lines, both included, in the order of the text. The result is for free(). */
MULI_API MuliPlace *muli_breakpoint_places(MuliDebugger *debugger, const MuliSource *source, uint32_t line,
                                           uint32_t end_line, size_t *count);

typedef enum MuliFilter {
    MULI_FILTER_CHOICE,
    MULI_FILTER_SOLUTION,
    MULI_FILTER_FAIL,
    MULI_FILTER_THROWN,
    MULI_FILTER_UNCAUGHT,
    MULI_FILTER_EXIT,
    MULI_FILTER_COUNT,
} MuliFilter;

/* All are off at first. A condition that does not parse leaves the filter off. `condition` may be NULL. */
MULI_API bool muli_set_filter(MuliDebugger *debugger, MuliFilter filter, bool is_on, const char *condition,
                              char **error);

/* Stops once, with MULI_STOP_ENTRY, at the first line of main or of the region that was launched. */
MULI_API void muli_stop_on_entry(MuliDebugger *debugger);

/* Stops once, with MULI_STOP_ENTRY, at the first line of a search's region: the first search that is started on this
 * line, or whose region is written there. */
MULI_API void muli_stop_at_search(MuliDebugger *debugger, const MuliSource *source, uint32_t line);

/* ---- Running and stopping ---- */

typedef enum MuliStopReason {
    MULI_STOP_ENTRY,
    MULI_STOP_BREAKPOINT,
    MULI_STOP_FUNCTION,
    MULI_STOP_CHOICE,
    MULI_STOP_SOLUTION,
    MULI_STOP_FAIL,
    MULI_STOP_EXCEPTION,
    MULI_STOP_STEP,
    MULI_STOP_PAUSE,
    MULI_STOP_GOTO,
    MULI_STOP_EXPLORE,
    MULI_STOP_LIMIT, /* a time, depth or memory limit ended the searches */
    MULI_STOP_EXIT,
} MuliStopReason;

typedef struct MuliStop {
    MuliStopReason reason;
    const char *description;     /* "backtracked to Coins.muli:7, first == 0"; or NULL */
    const uint32_t *breakpoints; /* the ids of those that were hit */
    size_t breakpoint_count;
    MuliSearch *search; /* the innermost search that is on show, or NULL */
    MuliNode *node;     /* its node that is on show */
} MuliStop;

/* Goes on with the step or exploration that was last asked for, or else just runs.
 * MULI_PAUSED: muli_pause() was called. Nothing is given up: call this again, or muli_debug_halt().
 * MULI_STOPPED: see muli_debug_stop(). A limit is such a stop too, so MULI_LIMITED never comes. */
MULI_API MuliStatus muli_debug_run(MuliDebugger *debugger);

/* Turns MULI_PAUSED into a stop with MULI_STOP_PAUSE, and gives up a step. It works before the first run too, and after
 * MULI_FINISHED, where the reason is MULI_STOP_EXIT. */
MULI_API void muli_debug_halt(MuliDebugger *debugger);

/* NULL unless there is a stop. */
MULI_API const MuliStop *muli_debug_stop(const MuliDebugger *debugger);

/* "entry", "breakpoint", "function breakpoint", "choice", "solution", "fail", "exception", "step", "pause", "goto",
 * "explore", "limit", "exit". */
MULI_API const char *muli_stop_reason_name(MuliStopReason reason);

typedef enum MuliStep {
    MULI_STEP_OVER,
    MULI_STEP_IN,
    MULI_STEP_OUT,
    MULI_STEP_BACK,    /* to the choice above */
    MULI_STEP_REVERSE, /* up the path, to a choice where a breakpoint or the choice filter holds, or else the first */
} MuliStep;

/* Asks for a step, which muli_debug_run() then takes. `target` is 0, or for MULI_STEP_IN one of muli_step_targets(). */
MULI_API bool muli_step(MuliDebugger *debugger, MuliStep step, MuliHandle target, char **error);

typedef struct MuliStepTarget {
    MuliHandle handle;
    const char *label; /* "second != 0", "first == 0 (impossible)" */
    MuliLocation location;
} MuliStepTarget;

/* The alternatives of the choice that is on show, in the order of its children; none anywhere else. */
MULI_API const MuliStepTarget *muli_step_targets(MuliDebugger *debugger, size_t *count);

typedef struct MuliException {
    const char *class_name; /* "java.lang.ArithmeticException" */
    const char *message;    /* or NULL */
    const char *stack_trace;
    bool is_uncaught;
    const struct MuliException *cause; /* or NULL */
} MuliException;

/* What is being thrown, or what the node on show threw. NULL if nothing. */
MULI_API const MuliException *muli_exception(MuliDebugger *debugger);

/* ---- Stack and variables ---- */

typedef enum MuliFrameKind {
    MULI_FRAME_PROGRAM,
    MULI_FRAME_LIBRARY, /* its location has a class, a file name and a line at most */
    MULI_FRAME_SEARCH,  /* no code: the border between a search, above, and its reader, below */
} MuliFrameKind;

typedef struct MuliFrame {
    MuliHandle handle;
    MuliFrameKind kind;
    const char *name; /* "Coins.pair()", "search 1: Coins.pair, node 4" */
    MuliLocation location;
} MuliFrame;

/* At most `limit` frames (0: all) from number `start`, the top one being 0. `*total` counts them all. */
MULI_API const MuliFrame *muli_frames(MuliDebugger *debugger, size_t start, size_t limit, size_t *count, size_t *total);

typedef struct MuliVariable {
    const char *name;
    const char *value;
    const char *type;       /* or NULL */
    const char *expression; /* what evaluates to it, or NULL */
    MuliHandle children;    /* or 0 */
    uint32_t indexed;       /* how many of its children are elements, to be asked for by pages */
    bool is_symbolic;
    MuliLocation location; /* of a constraint; otherwise its line is 0 */
} MuliVariable;

enum { MULI_SCOPE_COUNT = 5 };

/* Locals, Statics, Constraints, Free variables and Search, each with a name, children and perhaps `indexed`. */
MULI_API bool muli_scopes(MuliDebugger *debugger, MuliHandle frame, MuliVariable scopes[MULI_SCOPE_COUNT],
                          char **error);

typedef enum MuliChildren { MULI_CHILDREN_ALL, MULI_CHILDREN_NAMED, MULI_CHILDREN_INDEXED } MuliChildren;

/* At most `limit` children (0: all, up to 10,000) from number `start`. NULL on failure. */
MULI_API const MuliVariable *muli_variables(MuliDebugger *debugger, MuliHandle parent, MuliChildren which, size_t start,
                                            size_t limit, size_t *count, char **error);

/* Evaluates a Java expression in a frame (0: the top one of the program's own), and undoes its effects. */
MULI_API bool muli_evaluate(MuliDebugger *debugger, MuliHandle frame, const char *expression, MuliVariable *result,
                            char **error);

typedef struct MuliCompletion {
    const char *label;
    const char *kind;   /* "variable", "field", "method", "class", "keyword" */
    const char *detail; /* a type or a signature; or NULL */
} MuliCompletion;

/* What may follow `text`, which ends at the cursor. Each replaces its last `*replaced` bytes. */
MULI_API const MuliCompletion *muli_completions(MuliDebugger *debugger, MuliHandle frame, const char *text,
                                                size_t *count, size_t *replaced);

/* ---- Moving through a tree: at any stop, in any search, also at MULI_STOP_EXIT ---- */

/* Shows a node's state, at once, as a stop with MULI_STOP_GOTO. Steps go on from there; a plain run goes on where
 * execution was. */
MULI_API bool muli_goto(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, char **error);

typedef enum MuliUntil { MULI_UNTIL_NODE, MULI_UNTIL_SOLUTION, MULI_UNTIL_EXHAUSTED } MuliUntil;

/* Asks for unevaluated nodes at or below `node` to be evaluated now, in the order of the search's strategy.
 * muli_debug_run() does that, and stops with MULI_STOP_EXPLORE, unless a breakpoint stops it first. */
MULI_API bool muli_explore(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, MuliUntil until, char **error);

typedef struct MuliConstraint {
    MuliSearch *search; /* a search around the one that was asked about, for a constraint that comes from there */
    MuliNode *node;     /* the one that brought it in */
    const char *text;
    MuliLocation location; /* its line is 0 if unknown */
    const char *label;     /* `text` with the names of <muli/explain.h>; NULL if it is the same */
    MuliCallers callers;
    bool is_imposed; /* without a choice, as by Muli.require() */
} MuliConstraint;

/* For an inconsistent node, a minimal list of constraints that cannot hold together, oldest first. NULL on failure. */
MULI_API const MuliConstraint *muli_explain(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, size_t *count,
                                            char **error);

typedef struct MuliDifference {
    const char *name;      /* "queens[2]", "jug.level", "Counter.calls", "$result" */
    const char *values[2]; /* NULL where it does not exist */
} MuliDifference;

typedef struct MuliComparison {
    MuliNode *ancestor;
    const MuliConstraint *constraints[2]; /* each side's, below the ancestor */
    size_t constraint_counts[2];
    const MuliDifference *differences;
    size_t difference_count;
    bool is_truncated; /* there are more differences */
} MuliComparison;

MULI_API bool muli_compare(MuliDebugger *debugger, MuliSearch *search, MuliNode *node, MuliNode *other,
                           MuliComparison *result, char **error);
