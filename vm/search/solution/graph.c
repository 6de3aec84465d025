#include "vm/search/solution/graph.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/array.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/members.h"
#include "vm/runtime/text/text.h"

static uint32_t *index_entry(const Graph *graph, const void *object) {
    for (size_t i = (uintptr_t)object * UINT64_C(0x9E3779B97F4A7C15) >> 32;; i++) {
        uint32_t *entry = &graph->index[i & (graph->index_size - 1)];
        if (!*entry || graph->vertices.items[*entry - 1].original == object) return entry;
    }
}

Vertex *graph_vertex(const Graph *graph, const void *object) {
    uint32_t entry = object && graph->index ? *index_entry(graph, object) : 0;
    return entry ? &graph->vertices.items[entry - 1] : NULL;
}

static Vertex *vertex_add(Graph *graph, Object *object) {
    GC_PUSH(&graph->vertices, (Vertex){.original = object, .first_edge = NO_EDGE});
    size_t first = graph->vertices.count - 1;
    if (2 * graph->vertices.count > graph->index_size) {
        graph->index_size = graph->index_size ? 4 * graph->index_size : 32;
        free(graph->index);
        graph->index = memory_allocate(graph->index_size * sizeof *graph->index);
        first = 0;
    }
    for (size_t i = first; i < graph->vertices.count; i++)
        *index_entry(graph, graph->vertices.items[i].original) = (uint32_t)i + 1;
    return &VECTOR_LAST(&graph->vertices);
}

/* A shared string that is concrete has no more than a cache that can change. But the path may have looked into it, and
 * then it is symbolic again afterwards. */
static bool is_left_out(const Graph *graph, const Object *object) {
    const Vm *vm = graph->vm;
    Class *class = object->class;
    if (class == vm->known.string)
        return !object_is_own(vm, object) && !text_has_symbols(object) &&
               (graph->is_inner || !text_bytes(object) || !object_is_own(vm, (Object *)text_bytes(object)));
    if (graph->enums && class->access & ACC_ENUM && !class->is_permanent)
        classes_add(graph->enums, class->super == vm->known.enumeration ? class : class->super);
    return object_is_canonical(vm, object);
}

Object *graph_resolve(const Graph *graph, Object *object) {
    const Part *part = as_part(graph->vm, object);
    if (!part) return object;
    if (part->made_in) return (graph->is_on_entry ? part->on_entry : part->value).object;
    return graph->is_inner && !object_is_own(graph->vm, object) ? object : NULL;
}

static void reach(Graph *graph, Object *object, uint32_t referrer, const Field *field) {
    const Part *part = as_part(graph->vm, object);
    if (part && referrer != NO_EDGE && (!graph->is_inner || epoch_is_own(graph->vm, part->made_in)))
        graph->vertices.items[referrer].is_open = true;
    object = graph_resolve(graph, object);
    if (!object || as_part(graph->vm, object) || is_left_out(graph, object)) return;
    Vertex *vertex = graph_vertex(graph, object);
    if (!vertex) vertex = vertex_add(graph, object);
    if (referrer == NO_EDGE) return;
    VECTOR_PUSH(&graph->edges, (Edge){referrer, vertex->first_edge, field});
    vertex->first_edge = (uint32_t)graph->edges.count - 1;
}

static void explore_cells(Graph *graph, uint32_t number, const Array *array) {
    ArrayTerms terms = {0};
    free_array_terms(array, &terms);
    VECTOR_EACH (term, &terms) GC_PUSH(&graph->terms, *term);
    CellList cells = descriptor_is_reference(array->class->component->letter) ? free_array_cells(array) : (CellList){0};
    VECTOR_EACH (cell, &cells) reach(graph, (*cell)->value.first.object, number, NULL);
}

static void explore_members(Graph *graph, uint32_t number) {
    Object *object = graph->vertices.items[number].original;
    graph->vertices.items[number].is_open =
        !graph->is_inner && (object->class->undecided || text_is_symbolic(graph->vm, object));
    if (as_free_array(object)) {
        explore_cells(graph, number, (Array *)object);
        return;
    }
    if (text_is_symbolic(graph->vm, object)) {
        text_terms(graph->vm, object, &graph->terms);
        return;
    }
    for (Member member = members_of(object); member_next(&member);) {
        if (descriptor_is_reference(member.letter))
            reach(graph, member.value.first.object, number, member.field);
        else if (is_symbolic(member.value.first))
            GC_PUSH(&graph->terms, slot_term(member.value.first));
    }
}

void graph_explore(Graph *graph, Object *root) {
    reach(graph, root, NO_EDGE, NULL);
    for (uint32_t i = 0; i < graph->vertices.count; i++) {
        uint32_t first_term = (uint32_t)graph->terms.count;
        explore_members(graph, i);
        graph->vertices.items[i].first_term = first_term;
        graph->vertices.items[i].term_count = (uint32_t)graph->terms.count - first_term;
    }
}

void graph_copy_referrers(const Graph *graph) {
    VECTOR(const Vertex *) waiting = {0};
    VECTOR_EACH (vertex, &graph->vertices) {
        if (vertex->is_copied) VECTOR_PUSH(&waiting, vertex);
    }
    while (waiting.count) {
        for (uint32_t next = VECTOR_POP(&waiting)->first_edge; next != NO_EDGE; next = graph->edges.items[next].next) {
            const Edge *edge = &graph->edges.items[next];
            Vertex *referrer = &graph->vertices.items[edge->referrer];
            if (referrer->is_copied || (edge->field && field_is_cache(edge->field))) continue;
            referrer->is_copied = true;
            VECTOR_PUSH(&waiting, referrer);
        }
    }
    VECTOR_FREE(&waiting);
}

void graph_release(Graph *graph) {
    VECTOR_FREE(&graph->edges);
    free(graph->index);
}
