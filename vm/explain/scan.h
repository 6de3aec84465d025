/* One look at the heap, which names every variable that it finds.
 *
 * The best name is the one that lasts, so frames are read from the outermost in. A name from an inner frame gives way
 * to one from further out, and to any once its frame has returned. Otherwise it stays, even if the value moves. */
#pragma once

#include "vm/explain/label.h"

typedef struct NamedVariable {
    const Term *variable;
    const char *text; /* see Alias */
} NamedVariable;

/* What the scans of one VM share. */
typedef struct Naming {
    int64_t credit;          /* the steps that scans may still take; each node adds a few */
    uint64_t scans;          /* how many there have been */
    uint64_t renamed_in;     /* the last scan that gave a new name */
    uint64_t announced;      /* the last scan whose new names the listener has heard of */
    uint32_t oldest_renamed; /* the least index of a variable that was renamed since; UINT32_MAX if none was */
    uint32_t misses[256];    /* by a hash of the place that asks: how often it has, since a scan last helped there */
    struct LocalNote {
        const LocalVariable *local;
        bool is_in_loop, is_assigned_again;
    } locals[256]; /* a cache */
    /* The solution that was last asked about, and its variables by index. */
    const void *solution_node;
    uint64_t solution_index;
    VECTOR(NamedVariable) bindings;
    uint64_t listed;               /* `scans` at that time */
    VECTOR(const Class *) classes; /* the program's, among the first `classes_seen` of the VM */
    size_t classes_seen;
} Naming;

typedef struct ScanRoots {
    const Frozen *frames;
    Term *variables; /* the path's */
    Object *result;  /* what the region returned, or NULL */
} ScanRoots;

/* Takes `steps` at most, and returns how many are left. Each new name earns some. */
int64_t scan_for_names(Vm *vm, Naming *naming, ScanRoots roots, int64_t steps);

/* Whether a scan from these frames might find a better name. */
bool name_is_stale(const Term *variable, const Frozen *frames);
