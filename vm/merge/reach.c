#include "vm/merge/reach.h"

#include "vm/classfile/descriptor.h"
#include "vm/merge/plan.h"
#include "vm/solver/table.h"

typedef struct Tracer {
    Vm *vm;
    Reach reach;
    VECTOR(Object *) pending;
} Tracer;

Value overlay_get(const Overlay *overlay, Cell cell) {
    const Value *value = pointer_map_get(overlay, cell_address(cell));
    return value ? *value : cell_get(cell);
}

static uint64_t mark(Tracer *tracer, Object *object) {
    PrimitiveType type;
    Value value;
    if (box_open(tracer->vm, object, &type, &value)) return type + 1;
    if (!object || !merge_owns(merge_of(tracer->vm), object) || object->class == tracer->vm->known.string)
        return (uintptr_t)object;
    PointerEntry *entry = pointer_map_entry(&tracer->reach.objects, object);
    if (!entry->number) {
        entry->number = tracer->reach.objects.count;
        GC_PUSH(&tracer->pending, object);
    }
    return hash_mix((uintptr_t)object->class, entry->number);
}

static void meet(Tracer *tracer, Object *object) {
    tracer->reach.shape = hash_mix(tracer->reach.shape, mark(tracer, object));
}

static void meet_frame(Tracer *tracer, const Frozen *frame) {
    if (frame->method->native) {
        /* That of a merge inside holds only its lambda, which cannot change. */
        tracer->reach.is_unknown |= frame->method->owner->origin != ORIGIN_API;
        if (!tracer->reach.is_unknown) meet(tracer, frame->slots[0].object);
        return;
    }
    const Kind *live = plan_live(tracer->vm, frame->method, frame->ip);
    tracer->reach.is_unknown |= !live;
    for (uint32_t slot = 0; live && slot < frame->slot_count; slot++) {
        if (live[slot] == 'A') meet(tracer, frame->slots[slot].object);
    }
}

Reach reach_of(Vm *vm, const Way *way, const Overlay *overlay) {
    Tracer tracer = {vm};
    uint32_t own = merge_of(vm)->start.frames->height;
    for (const Frozen *frame = way->frames; frame->height > own; frame = frame->caller) meet_frame(&tracer, frame);
    while (tracer.pending.count) {
        Object *object = VECTOR_POP(&tracer.pending);
        const Class *component = object->class->component;
        if (component && !descriptor_is_reference(component->letter)) continue;
        for (Cells cells = cells_of(vm, object); cells_next(&cells); vm->fuel--) {
            if (descriptor_is_reference(cells.cell.letter))
                meet(&tracer, overlay_get(overlay, cells.cell).first.object);
        }
    }
    return tracer.reach;
}
