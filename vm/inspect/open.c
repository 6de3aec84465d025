#include "vm/inspect/open.h"

#include "vm/explain/label.h"
#include "vm/runtime/free/describe.h"
#include "vm/runtime/free/make.h"

enum { FUEL_FOR_MAKING = 2000000, MOST_CELLS = 10000, MOST_CELLS_TO_READ = 64 };

bool typed_is_unmade(const Vm *vm, Typed typed) {
    return as_part(vm, typed_reference(typed));
}

/* Finding the possible classes may load some, and one that does not load is for the program to report. */
const char *unmade_description(Vm *vm, Typed typed) {
    Object *exception = vm->exception;
    const char *error = vm->error;
    const char *text = part_description(vm, as_part(vm, typed_reference(typed)));
    vm->signal = OUTCOME_NONE;
    vm->exception = exception;
    vm->error = error;
    return text;
}

bool unmade_can_be_null(const Vm *vm, Typed typed) {
    const Part *part = as_part(vm, typed_reference(typed));
    return part && !part->table && part->lineage.role == ROLE_INPUT && !vm->options.forbids_null;
}

Outcome unmade_make(Vm *vm, Typed typed, bool is_present, Value *result) {
    bool forbids_null = vm->options.forbids_null;
    vm->options.forbids_null |= is_present;
    Outcome outcome = sandbox_call(vm, part_maker(vm), &typed.value.first, FUEL_FOR_MAKING, result);
    vm->options.forbids_null = forbids_null;
    return outcome;
}

uint64_t open_made_count(const Vm *vm) {
    return vm->free ? vm->free->made : 0;
}

PossibleClasses open_classes(const Object *object) {
    const Undecided *undecided = object->class->undecided;
    return undecided ? (PossibleClasses){undecided->classes.items, undecided->classes.count} : (PossibleClasses){0};
}

Array *open_array(Object **object) {
    Array *array = as_free_array(*object);
    if (!array || !free_array_contents(array)->ordinary) return array;
    *object = (Object *)free_array_contents(array)->ordinary;
    return NULL;
}

Typed open_array_length(const Array *array) {
    return (Typed){free_array_length(array), 'I'};
}

static Typed as_element(const Vm *vm, const Array *array, Value value) {
    Class *component = array->class->component;
    if (!descriptor_is_reference(component->letter)) return (Typed){value, component->letter};
    return (Typed){object_value(part_resolve(vm, value.first.object)), 'L', component};
}

Typed open_array_element(Vm *vm, Array *array, Typed index) {
    Value value;
    vm->decision.kind = BRANCH_NONE;
    bool is_read = free_array_read(vm, array, index.value.first, &value);
    vm->signal = OUTCOME_NONE;
    return is_read ? as_element(vm, array, value) : (Typed){0};
}

/* A number is shown as the program would read it, with the later writes that may have gone to the same index. */
static Typed cell_value(Vm *vm, Array *array, const Cell *cell, size_t cell_count) {
    if (cell_count > MOST_CELLS_TO_READ || descriptor_is_reference(array->class->component->letter) ||
        free_array_contents(array)->ordinary)
        return as_element(vm, array, cell->value);
    bool is_constant = cell->index->operation == TERM_CONSTANT;
    Context outside = sandbox_enter(vm);
    Typed value = open_array_element(
        vm, array, is_constant ? typed_bits(cell->index->constant, TYPE_INT) : typed_term(cell->index));
    sandbox_leave(vm, &outside);
    return value;
}

static void add_cells(Vm *vm, Members *members, Array *array, bool is_list) {
    CellList cells = free_array_cells(array);
    Map positions = {0};
    Buffer index = {0};
    size_t first = members->count;
    for (size_t i = cells.count > MOST_CELLS ? cells.count - MOST_CELLS : 0; i < cells.count; i++) {
        const Cell *cell = cells.items[i];
        buffer_truncate(&index, 0);
        label_format_term(&index, cell->index);
        const char *suffix = gc_format(is_list ? ".get(%s)" : "[%s]", index.data);
        GC_PUSH(members, (Member){gc_format("[%s]", index.data), suffix, cell_value(vm, array, cell, cells.count)});
        map_put(&positions, VECTOR_LAST(members).name, (void *)suffix);
    }
    /* Of two with the very same index, only the later counts. */
    size_t kept = first;
    for (size_t i = first; i < members->count; i++) {
        Member member = members->items[i];
        if (map_get(&positions, member.name) == member.suffix) members->items[kept++] = member;
    }
    members->count = kept;
    map_free(&positions, NULL);
    buffer_free(&index);
}

static Object *field_named(Object *object, const char *class_name, const char *name) {
    return object && strcmp(object->class->name, class_name) == 0 ? object_get(object, name).first.object : NULL;
}

Members open_members(Vm *vm, Object *object) {
    Members members = {0};
    if (!vm->free) return members;
    Object *elements = field_named(object, "java/util/ArrayList", "elementData");
    Object *inner = field_named(object, "java/util/HashSet", "map"), *map = inner ? inner : object;
    Object *table = part_resolve(vm, field_named(map, "java/util/HashMap", "table"));
    if (as_free_array(object) && !free_array_contents((Array *)object)->ordinary) {
        GC_PUSH(&members, (Member){"length", ".length", open_array_length((Array *)object)});
        add_cells(vm, &members, (Array *)object, false);
    } else if (as_free_array(elements)) {
        GC_PUSH(&members, (Member){"size", ".size()", {object_get(object, "size"), 'I'}});
        add_cells(vm, &members, (Array *)elements, true);
    } else if (as_part(vm, table)) {
        GC_PUSH(&members, (Member){"size", ".size()", {object_get(map, "size"), 'I'}});
        GC_PUSH(&members, (Member){"contents", NULL, typed_object(table)});
    }
    return members;
}
