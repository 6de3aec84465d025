/* The flow graph and its solver. A node is a value of the program, and holds the tokens that can reach it.
 *
 * Calls are told apart without copying methods. A token that entered through a parameter is "inherited" and does not
 * leave through a return. Instead each parameter sends marks, and a mark that reaches the return makes each call site
 * connect its own argument to its own result. So max(x, 1) is symbolic and max(2, 1) is not. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/arena.h"

#include "base/vector.h"

typedef uint32_t Node;

/* These two never hold a token. The second is a solution or a part of one, which labelling has made concrete. */
enum { NODE_NONE, NODE_LABELLED, FIRST_NODE };

/* Each is also a bit in the set of kinds that a node accepts. */
typedef enum TokenKind {
    TOKEN_VARIABLE = 1,  /* a symbolic primitive, its box, or a string with its text */
    TOKEN_CONTAINER = 2, /* the arrays or library objects made at one place */
    TOKEN_ACTOR = 4,     /* a lambda, or the instances of a class of the program that library code can call */
    TOKEN_MARK = 8,
    ACCEPT_VARIABLES = TOKEN_VARIABLE | TOKEN_MARK,
    ACCEPT_OBJECTS = TOKEN_CONTAINER | TOKEN_ACTOR | TOKEN_MARK,
    ACCEPT_ALL = ACCEPT_VARIABLES | ACCEPT_OBJECTS,
} TokenKind;

/* A mark's index is MARK_FORMS times the number of its parameter, plus what it stands for. */
enum { MARK_ITSELF, MARK_ELEMENT, MARK_ANY_PART, MARK_FORMS };

typedef struct Token {
    uint32_t kind : 4, is_inherited : 1, index : 27;
} Token;

/* The parts of a container or an actor. */
typedef enum Cell {
    CELL_ELEMENTS,
    CELL_KEYS,
    CELL_HELD, /* functions that it will call; of a stream, also what its pending steps will branch on */
    CELL_FREE, /* of a free object: its variable and itself, which stand for all its parts */
    CELL_COUNT,
} Cell;

typedef enum FlowKind {
    FLOW_LOCAL,     /* within a method */
    FLOW_INHERITED, /* into a parameter */
    FLOW_ESCAPING,  /* into the heap, from where any method may get it */
} FlowKind;

/* Called once for each token of a node. It may add to the graph. */
typedef void (*Watcher)(void *data, Token token);

typedef struct GraphNode {
    Token *tokens;
    struct Edge *edges;
    uint32_t count;
    uint8_t accepted;
    uint8_t variables[2], containers[2], actors[2]; /* how many, by Token.is_inherited */
    bool is_queued;
} GraphNode;

/* A node keeps only so many tokens of a kind apart, so that the work stays near linear: see Graph. Further variables
 * are dropped, further containers are merged with one that it has, and further actors join Graph.crowd, for which the
 * node then has one token. */
enum { MOST_VARIABLES = 24 };

/* The index of that token. */
enum { CROWD = 0 };

typedef struct GraphObject {
    Node cells;           /* the first of CELL_COUNT */
    void *actor;          /* what the caller wants to know of an actor */
    uint32_t merged_into; /* at first its own index */
} GraphObject;

typedef struct Graph {
    Arena arena;
    VECTOR(GraphNode) nodes;
    VECTOR(GraphObject) objects;
    VECTOR(Node) queue;
    Node crowd;
    uint8_t most_objects, most_variables;

    int64_t budget;
} Graph;

/* The fewer methods a program has, the more objects it can afford to keep apart. */
void graph_start(Graph *graph, size_t method_count);
void graph_free(Graph *graph);

/* NODE_NONE if it would accept nothing. */
Node graph_node(Graph *graph, unsigned accepted);
/* A new container, or with `actor` a new actor. */
Token graph_object(Graph *graph, void *actor);
void graph_add(Graph *graph, Node node, Token token);
Node graph_node_with(Graph *graph, Token token);

static inline Node graph_cell(const Graph *graph, Token object, Cell cell) {
    return graph->objects.items[object.index].cells + cell;
}

/* All of these ignore nodes below FIRST_NODE. */
void graph_flow(Graph *graph, Node from, Node to, FlowKind kind);
void graph_load(Graph *graph, Node objects, Cell cell, Node to);
void graph_store(Graph *graph, Node objects, Cell cell, Node from);
void graph_watch(Graph *graph, Node node, Watcher watcher, void *data);

/* A node with the tokens of both. */
Node graph_join(Graph *graph, Node one, Node other);
/* A node with those tokens that are of the accepted kinds. */
Node graph_filter(Graph *graph, Node node, unsigned accepted);
/* A node with these tokens and all that they hold, at any depth. */
Node graph_reach(Graph *graph, Node node);

/* Charges work to the budget, and tells whether any is left. */
static inline bool graph_spend(Graph *graph, size_t steps) {
    graph->budget -= (int64_t)steps;
    return graph->budget > 0;
}

/* Passes tokens on until nothing changes or the budget is used up. */
void graph_solve(Graph *graph);
