#include "vm/analysis/graph.h"

#include <string.h>

/* A step is about one token passed along one edge. What is stored costs a step for each few bytes, so the budget
 * bounds memory too. javac, as an example of a large and tangled program, needs about a third of it. */
enum { STEP_BUDGET = 250 * 1000 * 1000, STEPS_PER_NODE = 8, STEPS_PER_EDGE = 8 };

enum { FEWEST_OBJECTS = 8, MOST_OBJECTS = 128, OBJECTS_TIMES_METHODS = 50000, FIRST_CAPACITY = 2 };

typedef enum EdgeKind { EDGE_FLOW, EDGE_LOAD, EDGE_LOAD_ALL, EDGE_STORE, EDGE_WATCH } EdgeKind;

typedef struct Edge {
    struct Edge *next; /* an older one, which has been passed at least as many tokens */
    uint32_t passed;
    uint8_t kind;   /* EdgeKind */
    uint8_t detail; /* a FlowKind or a Cell */
    union {
        Node other;
        struct {
            Watcher watcher;
            void *data;
        };
    };
} Edge;

void graph_start(Graph *graph, size_t method_count) {
    size_t affordable = OBJECTS_TIMES_METHODS / (method_count + 1);
    *graph = (Graph){.budget = STEP_BUDGET,
                     .most_objects = affordable < FEWEST_OBJECTS ? FEWEST_OBJECTS
                                     : affordable > MOST_OBJECTS ? MOST_OBJECTS
                                                                 : affordable};
    graph->most_variables = graph->most_objects < MOST_VARIABLES ? graph->most_objects : MOST_VARIABLES;
    while (graph->nodes.count < FIRST_NODE) VECTOR_PUSH(&graph->nodes, (GraphNode){0});
    graph_object(graph, NULL); /* CROWD */
    graph->crowd = graph_node(graph, TOKEN_ACTOR);
}

void graph_free(Graph *graph) {
    arena_free(&graph->arena);

    VECTOR_FREE(&graph->nodes);
    VECTOR_FREE(&graph->objects);
    VECTOR_FREE(&graph->queue);
}

Node graph_node(Graph *graph, unsigned accepted) {
    if (!accepted) return NODE_NONE;
    graph_spend(graph, STEPS_PER_NODE);
    VECTOR_PUSH(&graph->nodes, (GraphNode){.accepted = (uint8_t)accepted});
    return (Node)graph->nodes.count - 1;
}

Token graph_object(Graph *graph, void *actor) {
    VECTOR_PUSH(&graph->objects, (GraphObject){(Node)graph->nodes.count, actor, (uint32_t)graph->objects.count});
    for (int cell = 0; cell < CELL_COUNT; cell++) graph_node(graph, ACCEPT_ALL);
    return (Token){actor ? TOKEN_ACTOR : TOKEN_CONTAINER, false, (uint32_t)graph->objects.count - 1};
}

static void enqueue(Graph *graph, Node node) {
    GraphNode *entry = &graph->nodes.items[node];
    if (entry->is_queued || !entry->count || !entry->edges) return;
    entry->is_queued = true;
    VECTOR_PUSH(&graph->queue, node);
}

static uint32_t token_bits(Token token) {
    uint32_t bits;
    memcpy(&bits, &token, sizeof bits);
    return bits;
}

static bool has_token(const GraphNode *entry, Token token) {
    for (uint32_t i = 0; i < entry->count; i++)
        if (token_bits(entry->tokens[i]) == token_bits(token)) return true;
    return false;
}

static void append_token(Graph *graph, Node node, Token token) {
    GraphNode *entry = &graph->nodes.items[node];
    /* The capacity is the next power of two. */
    if (!entry->count || (entry->count >= FIRST_CAPACITY && !(entry->count & (entry->count - 1)))) {
        Token *tokens = ARENA_ARRAY(&graph->arena, Token, entry->count ? 2 * entry->count : FIRST_CAPACITY);
        if (entry->count) memcpy(tokens, entry->tokens, entry->count * sizeof *tokens);
        entry->tokens = tokens;
    }
    graph_spend(graph, 2);
    entry->tokens[entry->count++] = token;
    enqueue(graph, node);
}

/* The one object that stands for all that have been merged with this one. */
static uint32_t representative(Graph *graph, uint32_t index) {
    GraphObject *objects = graph->objects.items;
    while (objects[index].merged_into != index)
        index = objects[index].merged_into = objects[objects[index].merged_into].merged_into;
    return index;
}

/* From now on both hold the same. */
static void share_cells(Graph *graph, Token one, Token other) {
    for (Cell cell = 0; cell < CELL_COUNT; cell++) {
        graph_flow(graph, graph_cell(graph, one, cell), graph_cell(graph, other, cell), FLOW_LOCAL);
        graph_flow(graph, graph_cell(graph, other, cell), graph_cell(graph, one, cell), FLOW_LOCAL);
    }
}

static void merge_container(Graph *graph, Node node, Token token) {
    const Token *tokens = graph->nodes.items[node].tokens;
    while (tokens->kind != TOKEN_CONTAINER || tokens->is_inherited != token.is_inherited) tokens++;
    Token kept = {TOKEN_CONTAINER, false, representative(graph, tokens->index)};
    if (kept.index == token.index) return;
    graph->objects.items[token.index].merged_into = kept.index;
    share_cells(graph, kept, token);
}

static Token join_crowd(Graph *graph, Token actor) {
    Token crowd = {TOKEN_ACTOR, actor.is_inherited, CROWD};
    if (graph->objects.items[actor.index].merged_into == CROWD) return crowd;
    graph->objects.items[actor.index].merged_into = CROWD;
    share_cells(graph, actor, crowd);
    append_token(graph, graph->crowd, (Token){TOKEN_ACTOR, false, actor.index});
    return crowd;
}

void graph_add(Graph *graph, Node node, Token token) {
    GraphNode *entry = &graph->nodes.items[node];
    if (!(entry->accepted & token.kind)) return;
    if (token.kind == TOKEN_CONTAINER) token.index = representative(graph, token.index);
    uint8_t *counts = token.kind == TOKEN_VARIABLE    ? entry->variables
                      : token.kind == TOKEN_CONTAINER ? entry->containers
                                                      : entry->actors;
    uint8_t *count = &counts[token.is_inherited];
    if (token.kind == TOKEN_VARIABLE && *count == graph->most_variables) return;
    graph_spend(graph, entry->count / 8);
    if (has_token(entry, token)) return;
    if (token.kind == TOKEN_CONTAINER && *count == graph->most_objects) {
        merge_container(graph, node, token);
    } else if (token.kind == TOKEN_ACTOR && *count == graph->most_objects) {
        token = join_crowd(graph, token);
        if (!has_token(entry, token)) append_token(graph, node, token);
    } else {
        *count += token.kind != TOKEN_MARK;
        append_token(graph, node, token);
    }
}

Node graph_node_with(Graph *graph, Token token) {
    Node node = graph_node(graph, ACCEPT_ALL);
    graph_add(graph, node, token);
    return node;
}

static void add_edge(Graph *graph, Node from, Edge edge) {
    if (from < FIRST_NODE || (edge.kind != EDGE_WATCH && edge.other < FIRST_NODE)) return;
    if (!graph_spend(graph, STEPS_PER_EDGE)) return;
    Edge *added = ARENA_ARRAY(&graph->arena, Edge, 1);
    *added = edge;
    added->next = graph->nodes.items[from].edges;
    graph->nodes.items[from].edges = added;
    enqueue(graph, from);
}

void graph_flow(Graph *graph, Node from, Node to, FlowKind kind) {
    add_edge(graph, from, (Edge){.kind = EDGE_FLOW, .detail = kind, .other = to});
}

void graph_load(Graph *graph, Node objects, Cell cell, Node to) {
    add_edge(graph, objects, (Edge){.kind = EDGE_LOAD, .detail = cell, .other = to});
}

void graph_store(Graph *graph, Node objects, Cell cell, Node from) {
    add_edge(graph, objects, (Edge){.kind = EDGE_STORE, .detail = cell, .other = from});
}

void graph_watch(Graph *graph, Node node, Watcher watcher, void *data) {
    add_edge(graph, node, (Edge){.kind = EDGE_WATCH, .watcher = watcher, .data = data});
}

Node graph_join(Graph *graph, Node one, Node other) {
    if (one < FIRST_NODE || one == other) return other;
    if (other < FIRST_NODE) return one;
    Node joined = graph_node(graph, ACCEPT_ALL);
    graph_flow(graph, one, joined, FLOW_LOCAL);
    graph_flow(graph, other, joined, FLOW_LOCAL);
    return joined;
}

Node graph_filter(Graph *graph, Node node, unsigned accepted) {
    if (!(graph->nodes.items[node].accepted & ~accepted)) return node;
    Node filtered = graph_node(graph, accepted);
    graph_flow(graph, node, filtered, FLOW_LOCAL);
    return filtered;
}

Node graph_reach(Graph *graph, Node node) {
    if (!(graph->nodes.items[node].accepted & TOKEN_CONTAINER)) return node;
    Node reached = graph_node(graph, ACCEPT_ALL);
    graph_flow(graph, node, reached, FLOW_LOCAL);
    add_edge(graph, reached, (Edge){.kind = EDGE_LOAD_ALL, .other = reached});
    return reached;
}

static void pass_along(Graph *graph, Token token, Node to, FlowKind kind) {
    if (kind != FLOW_LOCAL) {
        if (token.kind == TOKEN_MARK) return;
        token.is_inherited = kind == FLOW_INHERITED;
    }
    graph_add(graph, to, token);
}

static void load_from(Graph *graph, Token token, Cell cell, Node to) {
    if (token.kind == TOKEN_MARK) {
        unsigned form = token.index % MARK_FORMS;
        token.index += (form == MARK_ITSELF && cell == CELL_ELEMENTS ? MARK_ELEMENT : MARK_ANY_PART) - form;
        graph_add(graph, to, token);
    } else if (token.kind != TOKEN_VARIABLE) {
        graph_flow(graph, graph_cell(graph, token, cell), to, token.is_inherited ? FLOW_INHERITED : FLOW_LOCAL);
    }
}

static void pass(Graph *graph, const Edge *edge, Token token) {
    switch ((EdgeKind)edge->kind) {
    case EDGE_FLOW: pass_along(graph, token, edge->other, edge->detail); break;
    case EDGE_LOAD: load_from(graph, token, edge->detail, edge->other); break;
    case EDGE_LOAD_ALL:
        for (Cell cell = 0; cell < CELL_COUNT; cell++) load_from(graph, token, cell, edge->other);
        break;
    case EDGE_STORE:
        if (token.kind & (TOKEN_CONTAINER | TOKEN_ACTOR))
            graph_flow(graph, edge->other, graph_cell(graph, token, edge->detail), FLOW_ESCAPING);
        break;
    case EDGE_WATCH: edge->watcher(edge->data, token); break;
    }
}

static void drain(Graph *graph, Node node) {
    graph->nodes.items[node].is_queued = false;
    /* Passing may move the nodes, but tokens stay where they are in the arena. */
    GraphNode entry = graph->nodes.items[node];
    for (Edge *edge = entry.edges; edge && edge->passed < entry.count; edge = edge->next)
        while (edge->passed < entry.count && graph_spend(graph, 1)) pass(graph, edge, entry.tokens[edge->passed++]);
}

void graph_solve(Graph *graph) {
    /* In rounds, so that a node has gathered many tokens by its turn. */
    while (graph->queue.count && graph->budget > 0) {
        size_t count = graph->queue.count;
        for (size_t i = 0; i < count && graph->budget > 0; i++) drain(graph, graph->queue.items[i]);
        graph->queue.count -= count;
        memmove(graph->queue.items, graph->queue.items + count, graph->queue.count * sizeof(Node));
    }
}
