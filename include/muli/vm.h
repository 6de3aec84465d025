/* The Muli Logic Virtual Machine: make one, start a program or one search region in it, and run it.
 *
 * Call everything except muli_pause() on the process's main thread, whose stack the garbage collector scans.
 * In the structures below zero always means the default, and later releases only append members.
 * A function that fails sets `*error` to a message, which the caller frees with free(). */
#pragma once

#include <muli/search.h>

typedef struct MuliVm MuliVm;

/* Every callback may be NULL, and the VM works less for those that are. Callbacks may read searches and nodes. */
typedef struct MuliListener {
    void *context;
    /* What the program writes to stream 1 or 2, which may end inside a character. NULL: the process's own. */
    void (*output)(void *context, int stream, const char *bytes, size_t length);
    /* Reads the program's standard input like read(2). After -1 with EINTR it is asked again later. NULL: the process's
     * own. */
    ptrdiff_t (*input)(void *context, char *bytes, size_t capacity);
    /* A search lost paths. `location` may be NULL. NULL: written to standard error. */
    void (*warning)(void *context, const MuliLocation *location, const char *message);
    /* The root exists, and is unevaluated. */
    void (*search_started)(void *context, MuliSearch *search);
    /* The node was evaluated, and if it is a choice its unevaluated children exist; or it was pruned. */
    void (*node)(void *context, MuliSearch *search, MuliNode *node);
    /* Follows the `node` call for the same node; at once, unless a debugger evaluated it ahead of its turn. */
    void (*solution)(void *context, MuliSearch *search, MuliSolution *solution);
    /* Once for each search, so one that the program dropped is kept until the program ends. A dropped search inside
     * another is only kept, and only reported, if `node` is set too. */
    void (*search_ended)(void *context, MuliSearch *search);
    /* About every 10 ms of running, also inside the solver. It may call muli_pause(). */
    void (*tick)(void *context);
    /* Asked during a garbage collection, which takes long in a large tree. True puts the collection off, so that the
     * next `tick` comes soon. It must not call the VM. */
    bool (*is_needed)(void *context);
} MuliListener;

/* What a reference that a launched region is passed can be: null or fresh; only fresh; or also an earlier input. */
typedef enum MuliReferences { MULI_REFERENCES_NULL, MULI_REFERENCES_FRESH, MULI_REFERENCES_ALIAS } MuliReferences;

typedef struct MuliOptions {
    const char *jdk;              /* its home directory; required */
    const char *api;              /* the path of muli-api.jar; required */
    const char *const *classpath; /* directories and jars, ending with NULL */
    const MuliStrategy *strategy; /* replaces the program's own, which is depth-first unless it says otherwise */
    uint32_t depth_step;          /* of iterative deepening; 5 */
    uint64_t limit;               /* solutions of each outermost search; none */
    const char *from;      /* a path: the first search stays below that node; or FIRST-LAST: from one to the other */
    double timeout;        /* seconds inside muli_run(); none */
    double solver_timeout; /* seconds for one question; 10 */
    uint32_t max_depth;    /* of a tree; 1,000,000 */
    size_t max_memory;     /* bytes; the lesser of 4 GiB and half the RAM */
    bool enable_assertions;
    bool exclude_overflow; /* a path on which symbolic arithmetic overflows is inconsistent */
    bool z3_only;
    bool keep_tree;     /* otherwise finished subtrees are dropped at once */
    bool debug;         /* needed by <muli/inspect.h>; implies keep_tree */
    uint64_t max_nodes; /* kept in all trees together before finished subtrees are pruned; no limit */
    MuliListener listener;
    MuliReferences references;
    bool has_max_length;
    uint32_t max_length; /* of free arrays, strings and collections */
} MuliOptions;

typedef enum MuliStatus {
    MULI_FINISHED, /* the program is over and every search has ended */
    MULI_PAUSED,   /* by muli_pause(); muli_run() goes on */
    MULI_STOPPED,  /* by a debugger's breakpoint or step; muli_run() goes on */
    MULI_LIMITED,  /* by the time, depth or memory limit. Its searches have ended, and all can still be inspected */
} MuliStatus;

/* Copies the options. NULL on failure. */
MULI_API MuliVm *muli_vm_new(const MuliOptions *options, char **error);
MULI_API void muli_vm_free(MuliVm *vm);

/* Prepares to run the main method of a class, named with dots. `arguments` ends with NULL, or is NULL. */
MULI_API bool muli_start_main(MuliVm *vm, const char *class_name, const char *const *arguments, char **error);

/* Prepares to search one method: `Class.method`, `Class::method` or `method`, looked for in `classes` (named with dots,
 * ending with NULL; may be NULL) and then on the class path. `method(int, long)` picks one of several overloads.
 * Its parameters are free, except those that `arguments` fixes ("NAME=VALUE", ending with NULL;
 * may be NULL). */
MULI_API bool muli_start_search(MuliVm *vm, const char *region, const char *const *classes,
                                const char *const *arguments, char **error);

/* Runs until one of the statuses. After MULI_LIMITED the next call finishes. */
MULI_API MuliStatus muli_run(MuliVm *vm);

/* Makes muli_run() return soon. Safe in a callback, in a signal handler and on any thread. */
MULI_API void muli_pause(MuliVm *vm);

/* For sharing one search among processes. The first asks for MULI_PAUSED at a moment when the second gives true:
 * between two nodes of an outermost search that has several open. After a fork() there, one process passes false to the
 * third and the other true. Each keeps half of the open nodes, and the counts of the two add up to those of the whole.
 */
MULI_API void muli_pause_to_divide(MuliVm *vm);
MULI_API bool muli_can_divide(const MuliVm *vm);
MULI_API void muli_divide(MuliVm *vm, bool is_second);

/* Ends every open search as cancelled, and the program with them. Not for use inside a callback. */
MULI_API void muli_cancel(MuliVm *vm);

/* 0 done; 1 uncaught exception; 2 the program does not load; 3 stopped by a limit, or a node was undecided;
 * or what the program passed to System.exit. */
MULI_API int muli_exit_status(const MuliVm *vm);

/* Which limit or error ended the program, and what to try; or NULL. An uncaught exception goes to stream 2 instead. */
MULI_API const char *muli_exit_message(const MuliVm *vm);

/* Needs keep_tree. NULL if no search has that id. */
MULI_API MuliSearch *muli_find_search(const MuliVm *vm, uint32_t id);

/* With `debug` and `max_nodes`, the VM sheds finished subtrees that it can evaluate again, and does so when a node of
 * one is asked for. It cannot inside a callback, where such a node is NULL. This says whether that has happened since
 * the last call; then ask for the node again after muli_run() has returned. */
MULI_API bool muli_has_withheld_nodes(MuliVm *vm);

/* The innermost search that is running, or NULL. */
MULI_API MuliSearch *muli_active_search(const MuliVm *vm);

MULI_API const char *muli_version(void);

/* Z3's version, or NULL with `*error` set if it cannot be used. */
MULI_API const char *muli_solver_version(char **error);
