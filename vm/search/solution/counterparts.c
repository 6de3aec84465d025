#include "vm/search/solution/counterparts.h"

#include "vm/runtime/identity.h"
#include "vm/runtime/intern.h"
#include "vm/runtime/native.h"
#include "vm/search/solution/graph.h"

static void set_counterpart(const Graph *graph, const Object *object, Counterpart counterpart) {
    Vertex *vertex = graph_vertex(graph, object);
    if (!vertex || vertex->counterpart || !object_is_own(graph->vm, object)) return;
    vertex->counterpart = gc_allocate(sizeof counterpart);
    *vertex->counterpart = counterpart;
}

void graph_find_counterparts(const Graph *graph) {
    Vm *vm = graph->vm;
    VECTOR_EACH (vertex, &graph->vertices) {
        if (vertex->original->class == vm->known.string && string_is_interned(vm, vertex->original))
            set_counterpart(graph, vertex->original, (Counterpart){0});
    }
    for (const Initialisation *each = initialisations(vm); each && each->from >= vm->ownership->first;
         each = each->earlier) {
        for (uint32_t field = 0; each->holdings && field < each->class->field_count; field++) {
            const Holding *holding = &each->holdings[field];
            for (uint32_t i = 0; i < holding->objects.count; i++)
                set_counterpart(graph, holding->objects.items[i], (Counterpart){each, field, i});
        }
    }
}

void delivery_add(Delivery *delivery, const Delivery *more) {
    VECTOR_EACH (class, &more->enums) classes_add(&delivery->enums, *class);
    VECTOR_EACH (stand_in, &more->stand_ins) GC_PUSH(&delivery->stand_ins, *stand_in);
}

/* The copy stays where the reader's initialiser has made something else than the path's. */
static Object *readers_own(Vm *vm, const Counterpart *counterpart, Object *copy) {
    if (!counterpart->initialisation) return string_intern(vm, copy);
    const Initialisation *own = initialisations(vm);
    while (own && own->class != counterpart->initialisation->class) own = own->earlier;
    if (!own || !own->holdings) return copy;
    const Holding *mine = &own->holdings[counterpart->field];
    const Holding *theirs = &counterpart->initialisation->holdings[counterpart->field];
    bool is_same = mine->fingerprint == theirs->fingerprint && mine->objects.count == theirs->objects.count;
    return is_same ? mine->objects.items[counterpart->position] : copy;
}

bool delivery_complete(Vm *vm, const Delivery *delivery) {
    VECTOR_EACH (class, &delivery->enums) {
        if (!class_initialise(vm, *class)) return false;
    }
    VECTOR_EACH (stand_in, &delivery->stand_ins) {
        const Initialisation *initialisation = stand_in->counterpart->initialisation;
        if (initialisation && !class_initialise(vm, initialisation->class)) return false;
    }
    VECTOR_EACH (stand_in, &delivery->stand_ins)
        vm_write(vm, (uint64_t *)stand_in->place, (uintptr_t)readers_own(vm, stand_in->counterpart, *stand_in->place));
    return true;
}
