/* The trail is played backwards on a shadow of each object that it mentions, which gives the object as it was. */
#include "vm/search/solution/changes.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/members.h"
#include "vm/search/solution/counterparts.h"

/* `shadows` has an entry for each vertex. */
static void play_back(const Graph *graph, Object **shadows, const TrailEntry *entries, size_t count, uint32_t depth) {
    while (count-- > 0) {
        const TrailEntry *entry = &entries[count];
        char *word = trail_entry_word(entry);
        Vertex *vertex = graph_vertex(graph, GC_base(word));
        if (!vertex || vertex->is_copied || (graph->is_inner && vertex->original->class == graph->vm->known.string))
            continue;
        if (vertex->counterpart && vertex->counterpart->initialisation &&
            depth <= vertex->counterpart->initialisation->depth)
            continue;
        Object *object = vertex->original, **shadow = &shadows[vertex - graph->vertices.items];
        size_t size = object_size(object), offset = (size_t)(word - (char *)object);
        if (!*shadow) *shadow = memcpy(memory_resize(NULL, size + sizeof(Slot)), object, size);
        if (offset < size) trail_entry_apply(entry, (char *)*shadow + offset);
    }
}

static bool differs(Object *now, const Object *before) {
    if (now->class != before->class) return true;
    if (now->class->component) {
        /* The terms of an array lie in a table beside it, which is written whenever an element is. */
        const Array *array = (Array *)now, *earlier = (const Array *)before;
        return array->symbols || earlier->symbols ||
               memcmp(array->data, earlier->data, object_size(now) - sizeof(Array)) != 0;
    }
    for (Member member = members_of(now); member_next(&member);) {
        Value earlier = field_get(before, member.field);
        bool is_same = earlier.first.bits == member.value.first.bits &&
                       (is_symbolic(earlier.first) || earlier.second.bits == member.value.second.bits);
        if (!is_same && !field_is_cache(member.field)) return true;
    }
    return false;
}

void graph_copy_changed(const Graph *graph) {
    const Trail *trail = &graph->vm->trail;
    Object **shadows = memory_allocate(graph->vertices.count * sizeof(Object *));
    play_back(graph, shadows, trail->entries, (size_t)(trail->top - trail->entries), UINT32_MAX);
    for (const Segment *segment = trail->segment; segment; segment = segment->parent)
        play_back(graph, shadows, segment->entries, segment->count, segment->depth);
    for (size_t i = 0; i < graph->vertices.count; i++) {
        Vertex *vertex = &graph->vertices.items[i];
        if (shadows[i] && differs(vertex->original, shadows[i])) vertex->is_copied = true;
        free(shadows[i]);
    }
    free((void *)shadows);
}
