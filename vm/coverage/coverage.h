/* Which branches of the program's code have been taken, on the present path and by finished paths.
 *
 * A branch is a conditional jump or a switch with one of its targets. Once coverage is started, the translator puts a
 * probe before each such instruction and at each target. All of it is on the collected heap. */
#pragma once

#include "vm/runtime/vm.h"

typedef struct Flow Flow;

typedef struct Edge {
    Flow *flow;
    uint32_t pc, target;
    uint64_t is_on_path; /* trailed */
    bool is_covered;     /* by a path that has returned or thrown */
} Edge;

/* The branches of one method. */
struct Flow {
    Method *method;
    VECTOR(Edge) edges; /* ascending by pc */
    uint32_t uncovered;
    uint8_t *probes;        /* for each pc, why there is one */
    uint32_t *first_edge;   /* for the pc of each branching instruction */
    Slot pending;           /* the first edge of the instruction that is branching; trailed */
    bool had_asked_machine; /* before this initialiser began; belongs to contacts.c */
    /* These belong to reach.c. */
    VECTOR(Flow *) closure;
    bool *reaches;
    uint64_t version, visit;
};

/* The edges of a path, each once, the newest first. */
typedef struct Trace {
    const struct Trace *earlier;
    Edge *edge;
    uint64_t digest; /* of the set, whatever its order */
} Trace;

/* What the program has called for that bears on a test of it. */
typedef enum Contact {
    CONTACT_MACHINE = 4,       /* something that differs between runs or machines */
    CONTACT_APPROXIMATION = 8, /* a function whose last digits may */
    CONTACT_LOCALE = 16,       /* the default one, which may be through the JDK */
    CONTACT_MULI = 32,         /* free variables or a search, which `java` lacks */
} Contact;

typedef VECTOR(const Field *) Taints;

typedef struct Coverage {
    const char *focus; /* the class, with slashes, that counts with its nested ones; NULL for the whole program */
    Classes family;    /* where calls are followed to overriding methods */
    Slot trace;        /* trailed */
    uint64_t version;  /* rises when an edge gets covered */
    uint64_t visits;
    bool is_closed;   /* static methods that have no flow yet only make inputs, and get no edges */
    Taints tainted;   /* static fields that an initialiser has filled from the machine; NULL is all */
    Taints awaited;   /* those that were read before their classes were initialised */
    uint8_t contacts; /* a set of Contact, which only its reader clears */
} Coverage;

/* Methods that have run before this get no edges. */
Coverage *coverage_start(Vm *vm);

bool coverage_includes(const Coverage *coverage, const Class *class);

/* Made if need be. NULL for a method without code or outside the program. One out of focus has no edges. */
Flow *coverage_flow(Vm *vm, Method *method);

/* NULL if there is none from that instruction to that target. */
Edge *flow_edge(const Flow *flow, uint32_t pc, uint32_t target);

static inline const Trace *coverage_trace(const Coverage *coverage) {
    return coverage->trace.pointer;
}

void coverage_cover(Coverage *coverage, Edge *edge);

/* Forgets the edges that the present path has taken so far. */
void coverage_restart_path(Vm *vm);

/* The present path has returned or thrown. */
void coverage_finish_path(Coverage *coverage);
