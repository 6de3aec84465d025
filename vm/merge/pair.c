#include "vm/merge/pair.h"

#include "vm/classfile/descriptor.h"
#include "vm/merge/known.h"
#include "vm/merge/plan.h"
#include "vm/merge/reach.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/text/characters.h"

/* What the two ways hold in one place. A cell without an object is a slot of the top frame. */
typedef struct Difference {
    Cell cell;
    Value first, second;
} Difference;

typedef VECTOR(Difference) Differences;

typedef struct Pairing {
    Vm *vm;
    const Guard *guards[2];
    Overlay second_heap;
    Differences differences;
    VECTOR(const Write *) caches; /* that the first way has filled, the latest first */
    Reach reaches[2];
    PointerMap partners; /* both ways round */
} Pairing;

bool ways_are_aligned(const Way *one, const Way *other) {
    if (one->frames->ip != other->frames->ip || one->floor != other->floor) return false;
    const Frozen *left = one->frames->caller, *right = other->frames->caller;
    for (; left != right; left = left->caller, right = right->caller) {
        if (left->ip != right->ip || left->slot_count != right->slot_count ||
            memcmp(left->slots, right->slots, left->slot_count * sizeof(Slot)) != 0)
            return false;
    }
    return true;
}

bool way_has_returned(const Merge *merge, const Way *way) {
    return way->frames->height == merge->start.frames->height + 1;
}

static void compare(Differences *differences, Cell cell, Value first, Value second) {
    bool is_wide = descriptor_slots(cell.letter) == 2 && !is_symbolic(first.first);
    if (first.first.bits != second.first.bits || (is_wide && first.second.bits != second.second.bits))
        GC_PUSH(differences, (Difference){cell, first, second});
}

static bool is_box(const Vm *vm, const Object *object) {
    PrimitiveType type;
    Value value;
    return box_open(vm, object, &type, &value);
}

/* Whether its value alone says which other boxes are the same object. */
static bool is_cached_box(Vm *vm, const Object *box) {
    PrimitiveType type;
    Value value;
    if (!box_open(vm, box, &type, &value) || !box_cache_name(type)) return false;
    if (!is_symbolic(value.first)) return box == box_canonical(vm, type, value);
    return box_may_be_cached(box) &&
           range_covers((Range){INT8_MIN, INT8_MAX}, merge_range(merge_of(vm), slot_term(value.first)));
}

/* The VM reads the fields of many classes in java.lang, and expects them to be concrete. */
static bool has_plain_fields(const Class *class) {
    if (class->component) return true;
    for (; class->super; class = class->super) {
        if (class->origin == ORIGIN_JDK && strncmp(class->name, "java/util/", 10) != 0 &&
            strcmp(class->name, "java/lang/Record") != 0)
            return false;
    }
    return true;
}

static bool may_join(Vm *vm, const Difference *difference) {
    const Object *one = difference->first.first.object, *other = difference->second.first.object;
    const Merge *merge = merge_of(vm);
    if (difference->cell.index == CELL_HASH) return !difference->first.first.bits || !difference->second.first.bits;
    if (difference->cell.object && difference->cell.object->class == vm->known.string) return false;
    if (!descriptor_is_reference(difference->cell.letter))
        return !difference->cell.object || !class_is_builder(difference->cell.object->class);
    if (!one || !other || one->class != other->class) return false;
    if (is_box(vm, one)) return !merge->keeps_boxes || (is_cached_box(vm, one) && is_cached_box(vm, other));
    if (!merge_owns(merge, one) || !merge_owns(merge, other) || !has_plain_fields(one->class)) return false;
    if (!one->class->component) return true;
    /* An empty array with symbols is the recipe of a deferred text. */
    const Array *left = (const Array *)one, *right = (const Array *)other;
    return left->length == right->length && (left->length || left->symbols == right->symbols);
}

static bool is_between_objects(const Vm *vm, const Difference *difference) {
    return descriptor_is_reference(difference->cell.letter) && !is_box(vm, difference->first.first.object);
}

static bool compare_frames(Pairing *pairing, const Frozen *first, const Frozen *second) {
    const Kind *live = ((const Junction *)first->ip->data)->live;
    for (uint32_t slot = 0; slot < first->slot_count; slot++) {
        char letter = live[slot] == 'A' ? 'L' : live[slot];
        if (letter)
            compare(&pairing->differences, (Cell){NULL, (int32_t)slot, letter}, value_at(first->slots + slot, letter),
                    value_at(second->slots + slot, letter));
    }
    VECTOR_EACH (difference, &pairing->differences) {
        if (!may_join(pairing->vm, difference)) return false;
    }
    return true;
}

static uint64_t depth_of(const Write *write) {
    return write ? write->depth : 0;
}

/* Leaves the heap in the state of the first way. */
static void compare_heaps(Pairing *pairing, const Way *first, const Way *second) {
    VECTOR(Cell) cells = {0};
    way_visit(pairing->vm, second);
    for (const Write *one = first->writes, *other = second->writes; one != other; pairing->vm->fuel--) {
        const Write **later = depth_of(one) >= depth_of(other) ? &one : &other;
        const Write *write = *later;
        Cell cell = write->cell;
        *later = write->previous;
        if (write->is_cache && later == &one) GC_PUSH(&pairing->caches, write);
        if (write->is_cache) continue;
        PointerEntry *entry = pointer_map_entry(&pairing->second_heap, cell_address(cell));
        if (entry->pointer) continue;
        Value *value = entry->pointer = heap_allocate(&pairing->vm->heap, sizeof(Value));
        *value = cell_get(cell);
        GC_PUSH(&cells, cell);
    }
    way_visit(pairing->vm, first);
    VECTOR_EACH (cell, &cells)
        compare(&pairing->differences, *cell, cell_get(*cell), overlay_get(&pairing->second_heap, *cell));
}

static bool reaches(const Pairing *pairing, int side, const Object *object) {
    return pairing->reaches[side].is_unknown || pointer_map_find(&pairing->reaches[side].objects, object);
}

/* An object that only one of the ways can use either gets a partner, or keeps the ways apart. */
static void forget_unshared(Pairing *pairing) {
    Differences *differences = &pairing->differences;
    size_t kept = 0;
    VECTOR_EACH (difference, differences) {
        const Object *object = difference->cell.object;
        if (!object || !merge_owns(merge_of(pairing->vm), object) ||
            (reaches(pairing, 0, object) && reaches(pairing, 1, object)))
            differences->items[kept++] = *difference;
    }
    differences->count = kept;
}

static bool make_partners(Pairing *pairing, Object *one, Object *other) {
    const Object *known = pointer_map_get(&pairing->partners, one);
    if (known) return known == other;
    if (pointer_map_get(&pairing->partners, other) || reaches(pairing, 1, one) || reaches(pairing, 0, other))
        return false;
    pointer_map_entry(&pairing->partners, one)->pointer = other;
    pointer_map_entry(&pairing->partners, other)->pointer = one;
    Cells cells = cells_of(pairing->vm, one);
    cells.cell.index = CELL_HASH;
    cells.cell.letter = 'I';
    do {
        Cell twin = {other, cells.cell.index, cells.cell.letter};
        compare(&pairing->differences, cells.cell, cell_get(cells.cell), overlay_get(&pairing->second_heap, twin));
        pairing->vm->fuel--;
    } while (cells_next(&cells));
    return true;
}

/* Most joins differ in primitives alone, and need not find out what can be reached. */
static bool match_objects(Pairing *pairing, const Way *first, const Way *second) {
    Vm *vm = pairing->vm;
    bool is_plain = true;
    VECTOR_EACH (difference, &pairing->differences)
        is_plain &= !is_between_objects(vm, difference) && may_join(vm, difference);
    if (is_plain) return true;
    pairing->reaches[0] = reach_of(vm, first, &(Overlay){0});
    pairing->reaches[1] = reach_of(vm, second, &pairing->second_heap);
    forget_unshared(pairing);
    for (size_t i = 0; i < pairing->differences.count; i++) {
        Difference difference = pairing->differences.items[i];
        if (!may_join(vm, &difference)) return false;
        if (is_between_objects(vm, &difference) &&
            !make_partners(pairing, difference.first.first.object, difference.second.first.object))
            return false;
    }
    return true;
}

static Value chosen(const Pairing *pairing, PrimitiveType type, Selector selector, Value first, Value second) {
    return choose_value(type, selector, known_value(pairing->guards[0], first, type),
                        known_value(pairing->guards[1], second, type));
}

/* The flag makes the program's `==` report to the merge, which starts again if it has mixed up identities. */
static Object *joined_box(const Pairing *pairing, Selector selector, Object *one, Object *other) {
    Vm *vm = pairing->vm;
    PrimitiveType type = TYPE_INT;
    Value first = NOTHING;
    box_open(vm, one, &type, &first);
    Value value =
        chosen(pairing, type, selector, first, overlay_get(&pairing->second_heap, (Cell){other, 0, type_letter(type)}));
    merge_of(vm)->has_mixed_boxes |= !is_cached_box(vm, one) || !is_cached_box(vm, other);
    Object *box = box_new(vm, type, value);
    box_note_may_be_cached(box);
    return box;
}

static Value joined(const Pairing *pairing, Selector selector, const Difference *difference) {
    Value first = difference->first, second = difference->second;
    if (difference->cell.index == CELL_HASH) return first.first.bits ? first : second;
    if (!descriptor_is_reference(difference->cell.letter))
        return chosen(pairing, letter_type(difference->cell.letter), selector, first, second);
    if (is_between_objects(pairing->vm, difference)) return first;
    return object_value(joined_box(pairing, selector, first.first.object, second.first.object));
}

static void empty_cache(Vm *vm, const Write *write) {
    Slot *field = &write->cell.object->fields[write->cell.index];
    trail_bytes(&vm->trail, field, descriptor_slots(write->cell.letter) * sizeof(Slot));
    slots_store(field, write->before, descriptor_slots(write->cell.letter));
}

bool pair_join(Vm *vm, Way *first, const Way *second, Selector selector) {
    Merge *merge = merge_of(vm);
    Pairing pairing = {vm, {first->guard, second->guard}};
    if (!ways_are_aligned(first, second) || !compare_frames(&pairing, first->frames, second->frames)) return false;
    if (!way_has_returned(merge, first)) {
        compare_heaps(&pairing, first, second);
        if (!match_objects(&pairing, first, second)) return false;
    }
    merge->way = first;
    vm_begin_epoch(vm);
    VECTOR_EACH (write, &pairing.caches) empty_cache(vm, *write);
    VECTOR_EACH (difference, &pairing.differences) {
        Value value = joined(&pairing, selector, difference);
        Cell cell = difference->cell;
        if (!cell.object)
            slots_store(first->frames->slots + cell.index, value, descriptor_slots(cell.letter));
        else if (!is_between_objects(vm, difference))
            cell_set(vm, cell, value);
    }
    if (!way_has_returned(merge, first)) first->segment = trail_seal(&vm->trail);
    merge->way = NULL;
    return true;
}
