#include "vm/merge/cell.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/identity.h"
#include "vm/runtime/text/look.h"

const void *cell_address(Cell cell) {
    if (cell.index == CELL_HASH) return &cell.object->header;
    if (!cell.object->class->component) return &cell.object->fields[cell.index];
    return ((const Array *)cell.object)->data + (size_t)cell.index * cell.object->class->element_size;
}

Value cell_get(Cell cell) {
    if (cell.index == CELL_HASH) return int_value((int32_t)(cell.object->header & HASH_MASK));
    if (cell.object->class->component) return array_get((const Array *)cell.object, cell.index);
    return value_at(&cell.object->fields[cell.index], cell.letter);
}

void cell_set(Vm *vm, Cell cell, Value value) {
    Object *object = cell.object;
    if (cell.index == CELL_HASH) {
        vm_trail_member(vm, object, &object->header, sizeof object->header);
        object->header |= (uint64_t)value.first.as_int;
    } else if (object->class->component) {
        array_set(vm, (Array *)object, cell.index, value);
    } else {
        size_t size = descriptor_slots(cell.letter) * sizeof(Slot);
        vm_trail_member(vm, object, &object->fields[cell.index], size);
        memcpy(&object->fields[cell.index], &value, size);
    }
}

static bool begins_with_any(const char *name, const char *const *stems) {
    for (; *stems; stems++) {
        if (strncmp(name, *stems, strlen(*stems)) == 0) return true;
    }
    return false;
}

/* For each slot of an instance. The second slot of a long or a double has no field. */
typedef struct Member {
    const Field *field;
    bool is_cache;
} Member;

static const Member *members_of(const Vm *vm, const Class *class) {
    PointerEntry *entry = pointer_map_entry(&merge_of(vm)->shared->members, class);
    if (entry->pointer) return entry->pointer;
    Member *members = entry->pointer = gc_allocate(class->field_slots * sizeof *members);
    for (; class; class = class->super) {
        for (const Field *field = class->fields; field < class->fields + class->field_count; field++) {
            if (!(field->access & ACC_STATIC)) members[field->slot] = (Member){field, field_is_cache(field)};
        }
    }
    return members;
}

Cells cells_of(const Vm *vm, Object *object) {
    return (Cells){.cell.object = object, .members = object->class->component ? NULL : members_of(vm, object->class)};
}

bool cells_next(Cells *cells) {
    const Class *class = cells->cell.object->class;
    if (class->component) {
        cells->cell.index = (int32_t)cells->next++;
        cells->cell.letter = class->component->letter;
        return cells->cell.index < ((const Array *)cells->cell.object)->length;
    }
    while (cells->next < class->field_slots) {
        const Member *member = &cells->members[cells->next++];
        if (!member->field || member->is_cache) continue;
        cells->cell.index = (int32_t)member->field->slot;
        cells->cell.letter = member->field->descriptor[0];
        return true;
    }
    return false;
}

/* Whether the program has called into one of these classes, directly or through others of the library. */
static bool runs_within(const Vm *vm, const char *const *stems) {
    for (Walk walk = stack_walk(&vm->stack); walk_next(&walk) && walk.method->owner->origin != ORIGIN_PROGRAM;) {
        if (begins_with_any(walk.method->owner->name, stems)) return true;
    }
    return false;
}

static void refuse(Vm *vm, const Object *object, const Field *field) {
    /* These keep tables of what they have looked up, which nobody misses when the merge is undone. */
    static const char *const memoising[] = {"java/lang/Class",
                                            "java/lang/invoke/MethodType",
                                            "java/lang/ref/",
                                            "java/nio/charset/Charset",
                                            "java/text/DecimalFormatSymbols",
                                            "java/time/Zone",
                                            "java/time/zone/",
                                            "java/util/Currency",
                                            "java/util/Locale",
                                            "java/util/ResourceBundle",
                                            "jdk/internal/math/",
                                            "sun/util/",
                                            NULL};
    static const char *const streams[] = {"java/io/", "java/nio/file/", "java/util/Scanner", NULL};
    if (merge_of(vm)->way->fault || runs_within(vm, memoising)) return;
    const char *deed = "write to an array that is older than the merge";
    if (runs_within(vm, streams))
        deed = "do input or output";
    else if (!object)
        deed = "write to a static field";
    else if (field)
        deed = gc_format("write to %s.%s of an object that is older than the merge", class_simple_name(object->class),
                         field->name);
    way_fault(vm, (Fault){.deed = deed});
}

/* The library's own static fields are caches, as are those that hold the one instance of a lambda. */
static bool is_static_cache(const Vm *vm, const void *location) {
    const Method *method = vm->stack.frame->method;
    const Class *owner = method->owner;
    if (method->native || owner->origin == ORIGIN_PROGRAM) return false;
    for (const Field *field = owner->fields; field < owner->fields + owner->field_count; field++) {
        if (field->access & ACC_STATIC && &owner->statics[field->slot] == location) return true;
    }
    return owner->origin == ORIGIN_JDK;
}

/* A string or an older builder that is deferred changes its form when it is read, but not its text. */
static bool is_worked_out(Vm *vm, const Object *object, bool is_older) {
    const Method *method = vm->stack.frame->method;
    if (merge_of(vm)->joining.count || !method->native) return false;
    if (object->class == vm->known.string) return strcmp(method->name, "<init>") != 0;
    return is_older && method == text_working_out(vm);
}

static Write *log_write(Vm *vm, Cell cell) {
    Merge *merge = merge_of(vm);
    if (!merge_has_other_ways(merge)) return NULL;
    PointerEntry *entry = pointer_map_entry(&merge->written, cell_address(cell));
    if (entry->number == vm->epoch) return NULL;
    entry->number = vm->epoch;
    Write *write = heap_allocate(&vm->heap, sizeof *write), *previous = merge->way->writes;
    *write = (Write){previous, cell, previous ? previous->depth + 1 : 1};
    return merge->way->writes = write;
}

static void before_field(Vm *vm, Object *object, size_t slot, bool is_older) {
    Member member = slot < object->class->field_slots ? members_of(vm, object->class)[slot] : (Member){0};
    const Field *field = member.field;
    if (!field) return;
    bool is_cache = member.is_cache || is_worked_out(vm, object, is_older);
    if (is_older && !is_cache) {
        refuse(vm, object, field);
        return;
    }
    Write *write = log_write(vm, (Cell){object, (int32_t)field->slot, field->descriptor[0]});
    if (!write || !is_cache) return;
    write->is_cache = true;
    write->before = value_at(&object->fields[field->slot], field->descriptor[0]);
}

static void before_elements(Vm *vm, Array *array, const uint8_t *first, size_t length) {
    size_t size = array->class->element_size, index = (size_t)(first - array->data) / size;
    for (size_t end = index + (length + size - 1) / size; index < end; index++)
        log_write(vm, (Cell){(Object *)array, (int32_t)index, array->class->component->letter});
}

void cell_before_write(Vm *vm, Object *object, void *location, size_t length) {
    bool is_older = !object || object->header < merge_of(vm)->way->floor;
    if (!length || (!is_older && !merge_has_other_ways(merge_of(vm)))) return;
    if (!object) {
        if (!is_static_cache(vm, location)) refuse(vm, NULL, NULL);
    } else if (location == &object->header) {
        log_write(vm, (Cell){object, CELL_HASH, 'I'});
    } else if (object->class->component) {
        /* A free array's contents are one value, which cannot be joined, and which a native may put in another form. */
        bool is_free = (uint8_t *)location < ((Array *)object)->data;
        if (is_free && (!is_older || vm->stack.frame->method->native))
            way_fault(vm, (Fault){.is_ordinary = true});
        else if (is_older)
            refuse(vm, object, NULL);
        else
            before_elements(vm, (Array *)object, location, length);
    } else {
        before_field(vm, object, (size_t)((Slot *)location - object->fields), is_older);
    }
}
