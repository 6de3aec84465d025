/* Constraints of the form x - y <= c are arcs of a graph, and are inconsistent exactly if it has a negative cycle.
 * Bellman-Ford starts from the old model, so it only visits what the new constraint disturbs. */
#include "vm/solver/chain/model.h"

enum { ORIGIN = 0, POLL_STEPS = 1 << 16 };

/* head <= tail + weight */
typedef struct Arc {
    Wide weight;
    uint32_t head, next;
} Arc;

typedef struct Vertex {
    Wide value;
    CellId cell;
    uint32_t arcs, parent, visit;
    bool is_queued;
} Vertex;

typedef struct Graph {
    VECTOR(Vertex) vertices; /* the first stands for zero */
    VECTOR(Arc) arcs;
    VECTOR(uint32_t) queue, next_queue;
} Graph;

static void add_arc(Graph *graph, uint32_t tail, uint32_t head, Wide weight) {
    VECTOR_PUSH(&graph->arcs, (Arc){weight, head, graph->vertices.items[tail].arcs});
    graph->vertices.items[tail].arcs = (uint32_t)graph->arcs.count - 1;
}

static void add_difference(Graph *graph, uint32_t minuend, uint32_t subtrahend, Range range) {
    add_arc(graph, subtrahend, minuend, range.high);
    add_arc(graph, minuend, subtrahend, -range.low);
}

static uint32_t vertex_of(Graph *graph, Store *store, CellId id) {
    Cell *cell = store_cell(store, id);
    if (cell->slot < graph->vertices.count && graph->vertices.items[cell->slot].cell == id) return cell->slot;
    cell->slot = (uint32_t)graph->vertices.count;
    Vertex vertex = {domain_nearest(store, id, cell->value), id, TABLE_NONE, TABLE_NONE, .is_queued = true};
    VECTOR_PUSH(&graph->vertices, vertex);
    VECTOR_PUSH(&graph->queue, cell->slot);
    add_difference(graph, cell->slot, ORIGIN, cell_range(cell));
    return cell->slot;
}

static void add_if_difference(Graph *graph, Store *store, const Cell *sum) {
    CellId ends[2] = {TABLE_NONE, TABLE_NONE};
    Wide constant = sum->sum.constant;
    for (uint32_t i = 0; i < sum->sum.count; i++) {
        const Monomial *monomial = &sum_monomials(store, sum->sum)[i];
        const Cell *operand = store_cell(store, monomial->cell);
        CellId *end = &ends[monomial->coefficient < 0];
        if (cell_is_fixed(operand))
            constant += monomial->coefficient * operand->domain.low;
        else if (wide_abs(monomial->coefficient) == 1 && *end == TABLE_NONE)
            *end = monomial->cell;
        else
            return;
    }
    if (ends[0] == TABLE_NONE || ends[1] == TABLE_NONE) return;
    uint32_t minuend = vertex_of(graph, store, ends[0]), subtrahend = vertex_of(graph, store, ends[1]);
    add_difference(graph, minuend, subtrahend, (Range){sum->domain.low - constant, sum->domain.high - constant});
}

/* A cycle among the arcs that last lowered each vertex is a negative one. */
static bool parents_form_cycle(Graph *graph) {
    Vertex *vertices = graph->vertices.items;
    VECTOR_EACH (vertex, &graph->vertices) vertex->visit = TABLE_NONE;
    for (uint32_t start = 0; start < graph->vertices.count; start++) {
        uint32_t at = start;
        for (; at != TABLE_NONE && vertices[at].visit == TABLE_NONE; at = vertices[at].parent)
            vertices[at].visit = start;
        if (at != TABLE_NONE && vertices[at].visit == start) return true;
    }
    return false;
}

static void relax_arcs(Graph *graph, uint32_t index) {
    Vertex *tail = &graph->vertices.items[index];
    tail->is_queued = false;
    EACH_LINK (arc, graph->arcs, tail->arcs) {
        Vertex *head = &graph->vertices.items[arc->head];
        if (head->value <= tail->value + arc->weight) continue;
        head->value = tail->value + arc->weight;
        head->parent = index;
        if (!head->is_queued) VECTOR_PUSH(&graph->next_queue, arc->head);
        head->is_queued = true;
    }
}

static Verdict find_values(Graph *graph, Patience *patience) {
    for (size_t steps = 1; graph->queue.count;) {
        VECTOR_EACH (index, &graph->queue) {
            relax_arcs(graph, *index);
            if (steps++ % graph->vertices.count == 0 && parents_form_cycle(graph)) return VERDICT_INCONSISTENT;
            Verdict verdict = steps % POLL_STEPS ? VERDICT_CONSISTENT : patience_check(patience);
            if (verdict != VERDICT_CONSISTENT) return verdict;
        }
        __typeof__(graph->queue) finished = graph->queue;
        graph->queue = graph->next_queue;
        graph->next_queue = finished;
        graph->next_queue.count = 0;
    }
    return VERDICT_CONSISTENT;
}

static Verdict try_values(const Graph *graph, Store *store, Workspace *workspace, Patience *patience) {
    VECTOR(SavedValue) hints = {0};
    const Vertex *vertices = graph->vertices.items;
    for (size_t i = ORIGIN + 1; i < graph->vertices.count; i++)
        VECTOR_PUSH(&hints, (SavedValue){vertices[i].value - vertices[ORIGIN].value, vertices[i].cell});
    Verdict verdict = search_near(store, workspace, patience, hints.items, hints.count);
    VECTOR_FREE(&hints);
    return verdict;
}

Verdict decide_by_differences(Store *store, Workspace *workspace, Patience *patience) {
    Graph graph = {0};
    VECTOR_PUSH(&graph.vertices, (Vertex){0, TABLE_NONE, TABLE_NONE, TABLE_NONE});
    VECTOR_EACH (id, &workspace->component.definitions)
        if (store_cell(store, *id)->kind == CELL_SUM) add_if_difference(&graph, store, store_cell(store, *id));
    Verdict verdict = graph.arcs.count ? find_values(&graph, patience) : VERDICT_UNDECIDED;
    if (verdict == VERDICT_CONSISTENT) verdict = try_values(&graph, store, workspace, patience);
    VECTOR_FREE(&graph.vertices);
    VECTOR_FREE(&graph.arcs);
    VECTOR_FREE(&graph.queue);
    VECTOR_FREE(&graph.next_queue);
    return verdict;
}
