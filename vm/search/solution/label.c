#include "vm/search/solution/label.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/native.h"
#include "vm/runtime/sandbox.h"
#include "vm/runtime/text/text.h"

#define NO_EDGE UINT32_MAX

typedef struct Vertex {
    Object *original, *copy;
    uint32_t first_edge; /* to the objects that refer to this one */
    bool is_copied;
} Vertex;

typedef struct Edge {
    uint32_t referrer, next;
} Edge;

/* All that a value reaches. */
typedef struct Graph {
    Vm *vm;
    VECTOR(Vertex) vertices; /* on the collected heap */
    VECTOR(Edge) edges;
    uint32_t *index; /* open addressing: a vertex's number plus one */
    size_t index_size;
    VECTOR(Term *) terms;
    Bits *values;
    size_t values_used;
    Classes *enums;
    bool has_old_objects;
} Graph;

static uint32_t *index_entry(const Graph *graph, const void *object) {
    for (size_t i = (uintptr_t)object * UINT64_C(0x9E3779B97F4A7C15) >> 32;; i++) {
        uint32_t *entry = &graph->index[i & (graph->index_size - 1)];
        if (!*entry || graph->vertices.items[*entry - 1].original == object) return entry;
    }
}

static Vertex *vertex_of(const Graph *graph, const void *object) {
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

/* Classes and enum constants keep their identity, and an older string can only have changed its cached hash code. */
static bool keeps_identity(const Graph *graph, const Object *object) {
    const Vm *vm = graph->vm;
    Class *class = object->class;
    if (class == vm->known.string) return !object_is_own(vm, object) && !text_has_symbols(object);
    if (!(class->access & ACC_ENUM)) return class == vm->known.class;
    if (graph->enums && !class->is_permanent)
        classes_add(graph->enums, class->super == vm->known.enumeration ? class : class->super);
    return true;
}

static void reach(Graph *graph, Object *object, uint32_t referrer) {
    if (!object || keeps_identity(graph, object)) return;
    Vertex *vertex = vertex_of(graph, object);
    if (!vertex) vertex = vertex_add(graph, object);
    if (referrer == NO_EDGE) return;
    VECTOR_PUSH(&graph->edges, (Edge){referrer, vertex->first_edge});
    vertex->first_edge = (uint32_t)graph->edges.count - 1;
}

/* Steps through the fields or elements of an object that can hold a reference or a symbolic value. */
typedef struct Member {
    Object *object;
    const Class *class;
    int32_t index;
    const Field *field; /* NULL for an element */
    char letter;
    Value value;
} Member;

static Member members_of(Object *object) {
    return (Member){.object = object, .class = object->class, .index = -1};
}

static bool member_next(Member *member) {
    const Array *array = (Array *)member->object;
    if (array->class->component) {
        member->letter = array->class->component->letter;
        if (++member->index >= array->length || !(array->symbols || descriptor_is_reference(member->letter)))
            return false;
        member->value = array_get(array, member->index);
        return true;
    }
    for (; member->class; member->class = member->class->super, member->index = -1) {
        while (++member->index < (int32_t)member->class->field_count) {
            member->field = &member->class->fields[member->index];
            if (member->field->access & ACC_STATIC) continue;
            member->letter = member->field->descriptor[0];
            member->value = field_get(member->object, member->field);
            return true;
        }
    }
    return false;
}

static void member_set(Vm *vm, const Member *member, Object *object, Value value) {
    if (member->field)
        field_set(vm, object, member->field, value);
    else
        array_set(vm, (Array *)object, member->index, value);
}

static void explore(Graph *graph, Object *root) {
    reach(graph, root, NO_EDGE);
    for (uint32_t i = 0; i < graph->vertices.count; i++) {
        Object *object = graph->vertices.items[i].original;
        size_t terms_before = graph->terms.count;
        bool is_text = text_is_symbolic(graph->vm, object);
        TextTerms inside = {0};
        if (is_text) text_terms(graph->vm, object, &inside);
        VECTOR_EACH (term, &inside) GC_PUSH(&graph->terms, *term);
        for (Member member = members_of(object); !is_text && member_next(&member);) {
            if (descriptor_is_reference(member.letter))
                reach(graph, member.value.first.object, i);
            else if (is_symbolic(member.value.first))
                GC_PUSH(&graph->terms, slot_term(member.value.first));
        }
        bool is_copied = is_text || graph->terms.count > terms_before || object_is_own(graph->vm, object);
        graph->vertices.items[i].is_copied = is_copied;
        graph->has_old_objects |= !is_copied;
    }
}

static void mark_written(const Graph *graph, const TrailEntry *entries, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Vertex *vertex = vertex_of(graph, GC_base(trail_entry_word(&entries[i])));
        if (vertex) vertex->is_copied = true;
    }
}

static void mark_changed_and_referrers(const Graph *graph) {
    const Trail *trail = &graph->vm->trail;
    mark_written(graph, trail->entries, (size_t)(trail->top - trail->entries));
    for (const Segment *segment = trail->segment; segment; segment = segment->parent)
        mark_written(graph, segment->entries, segment->count);
    VECTOR(const Vertex *) waiting = {0};
    VECTOR_EACH (vertex, &graph->vertices) {
        if (vertex->is_copied) VECTOR_PUSH(&waiting, vertex);
    }
    while (waiting.count) {
        for (uint32_t edge = VECTOR_POP(&waiting)->first_edge; edge != NO_EDGE; edge = graph->edges.items[edge].next) {
            Vertex *referrer = &graph->vertices.items[graph->edges.items[edge].referrer];
            if (!referrer->is_copied) VECTOR_PUSH(&waiting, referrer);
            referrer->is_copied = true;
        }
    }
    VECTOR_FREE(&waiting);
}

/* The values come in the order in which explore() met their terms. */
static Value next_value(Graph *graph, char letter) {
    return bits_value(graph->values[graph->values_used++], letter_type(letter));
}

static Object *labelled_box(Graph *graph, PrimitiveType type) {
    Vm *vm = graph->vm;
    Class *cache = box_cache_name(type) ? class_find(vm, box_cache_name(type)) : NULL;
    if (cache && cache->state > CLASS_INITIALISING) {
        Context outside = sandbox_enter(vm);
        sandbox_initialise(vm, cache, INT32_MAX, &(Value){0});
        sandbox_leave(vm, &outside);
    }
    return box_canonical(vm, type, next_value(graph, type_letter(type)));
}

static Object *labelled_text(Graph *graph, Object *text) {
    TextTerms terms = {0};
    text_terms(graph->vm, text, &terms);
    VECTOR_EACH (term, &terms) *term = term_constant((*term)->type, graph->values[graph->values_used++]);
    Object *copy = text_with(graph->vm, text, terms.items);
    if (!(copy->header & HASH_MASK) && copy->header) copy->header |= text->header & HASH_MASK;
    return copy;
}

/* A copy with its symbolic values labelled, and its references still to the originals. */
static Object *copy_shallow(Graph *graph, Object *original) {
    Vm *vm = graph->vm;
    PrimitiveType type;
    Value boxed;
    if (text_is_symbolic(vm, original)) return labelled_text(graph, original);
    if (box_open(vm, original, &type, &boxed) && is_symbolic(boxed.first)) return labelled_box(graph, type);
    size_t size = original->class->component
                      ? sizeof(Array) + (size_t)((Array *)original)->length * original->class->element_size
                      : original->class->instance_size;
    bool is_primitive = original->class->component && !descriptor_is_reference(original->class->component->letter);
    Object *copy = is_primitive ? heap_allocate_primitive_array(&vm->heap, size) : heap_allocate(&vm->heap, size);
    memcpy(copy, original, size);
    copy->header = vm->epoch | (original->header & HASH_MASK);
    if (is_primitive) {
        array_note_of_solution((Array *)copy);
        ((Array *)copy)->symbols = NULL;
        ((Array *)copy)->plain_length = (uint32_t)((Array *)copy)->length;
    }
    for (Member member = members_of(original); member_next(&member);) {
        if (is_symbolic(member.value.first)) member_set(vm, &member, copy, next_value(graph, member.letter));
    }
    return copy;
}

static Object *replacement(const Graph *graph, Object *object) {
    const Vertex *vertex = vertex_of(graph, object);
    return vertex && vertex->copy ? vertex->copy : object;
}

static void make_copies(Graph *graph, uint64_t epoch) {
    Vm *vm = graph->vm;
    uint64_t own_epoch = vm->epoch;
    vm->epoch = epoch;
    VECTOR_EACH (vertex, &graph->vertices) {
        if (vertex->is_copied) vertex->copy = copy_shallow(graph, vertex->original);
    }
    VECTOR_EACH (vertex, &graph->vertices) {
        if (!vertex->copy || text_is_symbolic(vm, vertex->original)) continue;
        for (Member member = members_of(vertex->copy); member_next(&member);) {
            if (descriptor_is_reference(member.letter) && member.value.first.object)
                member_set(vm, &member, vertex->copy, object_value(replacement(graph, member.value.first.object)));
        }
    }
    vm->epoch = own_epoch;
}

static void graph_free(Graph *graph) {
    VECTOR_FREE(&graph->edges);
    free(graph->index);
    free(graph->values);
}

static Verdict label_primitive(Vm *vm, Value *value, char letter) {
    if (letter == 'V' || !is_symbolic(value->first)) return VERDICT_CONSISTENT;
    Term *term = slot_term(value->first);
    Bits bits = 0;
    Verdict verdict = solver_label(vm->solver, vm->condition, &term, 1, &bits);
    *value = bits_value(bits, letter_type(letter));
    return verdict;
}

Verdict label_copy(Vm *vm, Value *value, char letter, uint64_t epoch, Classes *enums) {
    if (!descriptor_is_reference(letter)) return label_primitive(vm, value, letter);
    Graph graph = {.vm = vm, .enums = enums};
    explore(&graph, value->first.object);
    Verdict verdict = VERDICT_CONSISTENT;
    graph.values = memory_allocate(graph.terms.count * sizeof(Bits));
    if (graph.terms.count)
        verdict = solver_label(vm->solver, vm->condition, graph.terms.items, graph.terms.count, graph.values);
    if (verdict == VERDICT_CONSISTENT) {
        if (graph.has_old_objects) mark_changed_and_referrers(&graph);
        make_copies(&graph, epoch);
        *value = object_value(replacement(&graph, value->first.object));
    }
    graph_free(&graph);
    return verdict;
}

bool label_in_place(Vm *vm, Object *object) {
    Graph graph = {.vm = vm};
    explore(&graph, object);
    VECTOR_EACH (vertex, &graph.vertices) {
        if (!vm->signal && text_is_symbolic(vm, vertex->original)) text_pin(vm, vertex->original);
        for (Member member = members_of(vertex->original); !vm->signal && member_next(&member);) {
            if (is_symbolic(member.value.first) && pin_value(vm, &member.value, letter_type(member.letter)))
                member_set(vm, &member, vertex->original, member.value);
        }
    }
    graph_free(&graph);
    return !vm->signal;
}
