/* All the objects and symbolic values that a value reaches. */
#pragma once

#include "vm/runtime/constants.h"
#include "vm/runtime/text/text.h"

#define NO_EDGE UINT32_MAX

typedef struct Vertex {
    Object *original, *copy;
    uint32_t first_edge;             /* to the objects that refer to this one */
    uint32_t first_term, term_count; /* in Graph.terms */
    bool is_copied;
    bool is_open;                    /* it is or holds something free that is no term, and that a label settles */
    struct Counterpart *counterpart; /* if the reader may have an object of its own for it */
} Vertex;

typedef struct Edge {
    uint32_t referrer, next;
    const Field *field; /* NULL for an element */
} Edge;

typedef struct Graph {
    Vm *vm;
    VECTOR(Vertex) vertices; /* on the collected heap */
    VECTOR(Edge) edges;
    uint32_t *index; /* open addressing: a vertex's number plus one */
    size_t index_size;
    bool is_inner;    /* the search lies inside another */
    bool is_on_entry; /* see Surroundings */
    TextTerms terms;  /* in the order of the members that hold them */
    Classes *enums;   /* gains those of the program whose constants are reached; may be NULL */
} Graph;

/* Leaves out canonical objects, and shared strings that are concrete. */
void graph_explore(Graph *graph, Object *root);
void graph_release(Graph *graph);

/* What a field or element stands for in a solution: itself, unless it is a Part. */
Object *graph_resolve(const Graph *graph, Object *object);

/* NULL if the object is not in the graph. */
Vertex *graph_vertex(const Graph *graph, const void *object);

/* Marks as copied whatever reaches an object that is, other than through one of the library's caches. */
void graph_copy_referrers(const Graph *graph);
