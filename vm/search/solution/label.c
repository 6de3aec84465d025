#include "vm/search/solution/label.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/free/array.h"
#include "vm/runtime/free/undecided.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/members.h"
#include "vm/runtime/native.h"
#include "vm/runtime/sandbox.h"
#include "vm/runtime/text/free.h"
#include "vm/search/solution/changes.h"
#include "vm/search/solution/text.h"

/* The text of an input with so many elements or characters is cut before its end. */
enum { LONGEST_SHOWN = TEXT_LIMIT };

static Value label_value(Term *label, char letter) {
    return label->operation == TERM_CONSTANT ? bits_value(label->constant, letter_type(letter)) : term_value(label);
}

/* The cached box that a JVM would have in the place of this one, or NULL. */
static Object *cached_box(Vm *vm, const Object *box, Term *const *labels) {
    PrimitiveType type;
    Value value;
    if (!box_may_be_cached(box) || !box_open(vm, box, &type, &value) || !box_cache_name(type)) return NULL;
    if (is_symbolic(value.first)) value = label_value(labels[0], type_letter(type));
    if (is_symbolic(value.first)) return NULL;
    Class *cache = class_find(vm, box_cache_name(type));
    if (cache && cache->state > CLASS_INITIALISING) {
        Context outside = sandbox_enter(vm);
        sandbox_initialise(vm, cache, INT32_MAX, &(Value){0});
        sandbox_leave(vm, &outside);
    }
    return box_cached(vm, type, value_bits(value, type));
}

/* One whose terms are still symbolic stays free. */
static Object *copy_free_array(const Graph *graph, const Array *array, Term *const *labels) {
    const Vertex *vertex = graph_vertex(graph, array);
    for (uint32_t i = 0; i < vertex->term_count; i++) {
        if (labels[i]->operation != TERM_CONSTANT) return (Object *)free_array_clone(graph->vm, array);
    }
    return (Object *)free_array_with(graph->vm, array, &labels, graph->is_on_entry ? LONGEST_SHOWN : INT32_MAX);
}

/* The first term of a free string is its length. */
static Object *copy_text(const Graph *graph, Object *text, Term *const *labels) {
    if (!graph->is_on_entry || !text_is_free(text) || labels[0]->horizon || labels[0]->constant <= LONGEST_SHOWN)
        return text_with(graph->vm, text, labels);
    size_t size = graph_vertex(graph, text)->term_count * sizeof(Term *);
    Term **cut = (Term **)memcpy(gc_allocate(size), (const void *)labels, size);
    cut[0] = term_constant(TYPE_INT, LONGEST_SHOWN);
    return text_with(graph->vm, text, cut);
}

/* A copy with these labels for its symbolic values, and its references still to the originals. */
static Object *copy_shallow(const Graph *graph, Object *original, Term *const *labels) {
    Vm *vm = graph->vm;
    if (as_free_array(original)) return copy_free_array(graph, (Array *)original, labels);
    if (text_is_symbolic(vm, original)) return copy_text(graph, original, labels);
    const Class *component = original->class->component;
    size_t size = object_size(original);
    bool is_primitive = component && !descriptor_is_reference(component->letter);
    Object *copy = is_primitive ? heap_allocate_primitive_array(&vm->heap, size) : heap_allocate(&vm->heap, size);
    memcpy(copy, original, size);
    copy->header = vm->epoch;
    if (copy->class->undecided && (!graph->is_inner || object_is_own(vm, original)))
        copy->class = copy->class->undecided->classes.items[0];
    if (is_primitive) {
        array_note_of_solution((Array *)copy);
        ((Array *)copy)->symbols = NULL;
        ((Array *)copy)->plain_length = (uint32_t)((Array *)copy)->length;
    }
    for (Member member = members_of(original); member_next(&member);) {
        if (!is_symbolic(member.value.first)) continue;
        Value label = label_value(*labels++, member.letter);
        member_set(vm, &member, copy, label);
        if (!component && is_symbolic(label.first) && box_may_be_cached(original)) box_note_may_be_cached(copy);
    }
    return copy;
}

static void redirect_references(const Graph *graph, const Vertex *vertex, Delivery *delivery) {
    for (Member member = members_of(vertex->copy); member_next(&member);) {
        if (!descriptor_is_reference(member.letter)) continue;
        Object *object = *member_place(&member) = graph_resolve(graph, member.value.first.object);
        const Vertex *target = graph_vertex(graph, object);
        if (!target || !target->copy) continue;
        *member_place(&member) = target->copy;
        if (target->counterpart) GC_PUSH(&delivery->stand_ins, (StandIn){member_place(&member), target->counterpart});
    }
}

static void make_copies(Graph *graph, Term *const *labels, uint64_t epoch, Delivery *delivery) {
    Vm *vm = graph->vm;
    uint64_t own_epoch = vm->epoch;
    vm->epoch = epoch;
    VECTOR_EACH (vertex, &graph->vertices) {
        if (!vertex->is_copied || (vertex->copy = cached_box(vm, vertex->original, labels + vertex->first_term)))
            continue;
        vertex->copy = copy_shallow(graph, vertex->original, labels + vertex->first_term);
        if (!vertex->copy) break;
        /* The text of a boolean is a literal. */
        if (vertex->copy->header == epoch || vertex->original->class != vm->known.string ||
            !box_may_be_cached(vertex->original))
            object_take_hash(vertex->copy, vertex->original);
    }
    VECTOR_EACH (vertex, &graph->vertices) {
        if (vertex->copy && !text_is_symbolic(vm, vertex->original)) redirect_references(graph, vertex, delivery);
    }
    vm->epoch = own_epoch;
}

static bool gets_label(const Graph *graph, const Vertex *vertex, Term *const *labels) {
    size_t size = vertex->term_count * sizeof(Term *);
    return size && memcmp((const void *)(labels + vertex->first_term),
                          (const void *)(graph->terms.items + vertex->first_term), size) != 0;
}

/* An object with a counterpart is judged as a shared one is. If it would be copied, it loses the counterpart. */
static void choose_copies(Graph *graph, Term *const *labels) {
    bool is_all_copied = true;
    if (graph->vm->ownership->has_reader) graph_find_counterparts(graph);
    VECTOR_EACH (vertex, &graph->vertices) {
        vertex->is_copied = gets_label(graph, vertex, labels) || vertex->is_open ||
                            (!vertex->counterpart && object_is_own(graph->vm, vertex->original));
        is_all_copied &= vertex->is_copied;
    }
    if (!is_all_copied) {
        graph_copy_changed(graph);
        graph_copy_referrers(graph);
    }
    VECTOR_EACH (vertex, &graph->vertices) {
        bool is_interned = vertex->counterpart && !vertex->counterpart->initialisation;
        if (vertex->is_copied && !is_interned) vertex->counterpart = NULL;
        vertex->is_copied |= vertex->counterpart != NULL;
    }
}

static Verdict label_primitive(Vm *vm, Labelled *labelled, char letter, Surroundings surroundings) {
    if (letter == 'V' || !is_symbolic(labelled->value.first)) return VERDICT_CONSISTENT;
    Term *term = slot_term(labelled->value.first);
    Verdict verdict = assign_own_variables(vm, surroundings, &term, 1, &labelled->is_pinned);
    labelled->value = label_value(term, letter);
    return verdict;
}

Verdict label_copy(Vm *vm, Labelled *labelled, char letter, uint64_t epoch, Surroundings surroundings) {
    if (!descriptor_is_reference(letter)) return label_primitive(vm, labelled, letter, surroundings);
    Graph graph = {.vm = vm,
                   .is_inner = surroundings.is_search,
                   .is_on_entry = surroundings.is_on_entry,
                   .enums = &labelled->delivery.enums};
    labelled->value = object_value(graph_resolve(&graph, labelled->value.first.object));
    graph_explore(&graph, labelled->value.first.object);
    size_t count = graph.terms.count;
    Term **labels = heap_allocate(&vm->heap, (count + 1) * sizeof(Term *));
    if (count) memcpy((void *)labels, (const void *)graph.terms.items, count * sizeof(Term *));
    Verdict verdict =
        count ? assign_own_variables(vm, surroundings, labels, count, &labelled->is_pinned) : VERDICT_CONSISTENT;
    if (verdict == VERDICT_CONSISTENT) {
        choose_copies(&graph, labels);
        make_copies(&graph, labels, epoch, &labelled->delivery);
        const Vertex *root = graph_vertex(&graph, labelled->value.first.object);
        if (root && root->copy) labelled->value = object_value(root->copy);
        if (root) labelled->counterpart = root->counterpart;
    }
    graph_release(&graph);
    return verdict;
}

bool label_in_place(Vm *vm, Object *object) {
    Graph graph = {.vm = vm};
    graph_explore(&graph, object);
    VECTOR_EACH (vertex, &graph.vertices) {
        if (!vm->signal && text_is_symbolic(vm, vertex->original)) text_pin(vm, vertex->original);
        for (uint32_t i = 0; as_free_array(vertex->original) && i < vertex->term_count && !vm->signal; i++) {
            Term *term = graph.terms.items[vertex->first_term + i];
            pin_value(vm, &(Value){.first = term_slot(term)}, term->type);
        }
        for (Member member = members_of(vertex->original); !vm->signal && member_next(&member);) {
            if (is_symbolic(member.value.first) && pin_value(vm, &member.value, letter_type(member.letter)))
                member_set(vm, &member, vertex->original, member.value);
        }
    }
    graph_release(&graph);
    return !vm->signal;
}
