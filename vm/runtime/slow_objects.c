/* The interpreter's slow paths for objects and arrays: symbolic indexes and sizes, errors, and rare kinds of `new`. */
#include "vm/classfile/descriptor.h"
#include "vm/classfile/opcodes.h"
#include "vm/runtime/free/access.h"
#include "vm/runtime/free/undecided.h"
#include "vm/runtime/operations.h"
#include "vm/runtime/text/lookup.h"
#include "vm/runtime/text/recipe.h"

/* The index as a number within the array, or -1 after signalling. */
static int32_t choose_index(Vm *vm, const Array *array, Slot index) {
    if (!is_symbolic(index)) {
        if (index.as_int >= 0 && index.as_int < array->length) return index.as_int;
        throw_index(vm, index.as_int, array->length);
        return -1;
    }
    int64_t alternative = decision_take(vm, BRANCH_INDEX);
    if (alternative < 0) {
        branch_offer(vm, (Branch){.kind = BRANCH_INDEX,
                                  .count = (uint32_t)array->length + 1,
                                  .left = slot_term(index),
                                  .right = term_constant(TYPE_INT, array->length)});
    } else if (alternative == array->length) {
        Slot numbers[] = {index, int_slot(array->length)};
        throw_with_message(vm, "java/lang/ArrayIndexOutOfBoundsException",
                           string_with_numbers(vm, "Index %d out of bounds for length %d", numbers));
    }
    return vm->signal ? -1 : (int32_t)alternative;
}

bool array_accepts(Vm *vm, const Array *array, Object *object) {
    Answer fits = object ? decide_instance(vm, object, array->class->component) : ANSWER_YES;
    if (fits == ANSWER_NO) throw_new(vm, "java/lang/ArrayStoreException", "%s", class_java_name(object->class));
    return fits == ANSWER_YES;
}

void slow_array_access(Vm *vm) {
    Frame *frame = vm->stack.frame;
    Array *array = frame->slots[frame->ip->a].array;
    if (!array) {
        throw_null_pointer(vm);
        return;
    }
    if (array_is_free(array) && !free_array_contents(array)->ordinary) {
        slow_free_array_access(vm, array);
        return;
    }
    if (array_is_free(array))
        array = free_array_contents(array)->ordinary;
    else if (load_by_table(vm))
        return;
    /* The choice of a class cannot follow that of an index in one instruction, so it comes first. */
    Object *stored = frame_opcode(frame) == JVM_AASTORE ? frame->slots[frame->ip->c].object : NULL;
    if (stored && decide_instance(vm, stored, array->class->component) == ANSWER_PENDING) return;
    int32_t index = choose_index(vm, array, frame->slots[frame->ip->b]);
    if (index < 0) return;
    Class *component = array->class->component;
    Slot *other = frame->slots + frame->ip->c;
    if (frame_opcode(frame) <= JVM_SALOAD) {
        slots_store(other, array_get(array, index), descriptor_slots(component->letter));
    } else if (!array_accepts(vm, array, stored)) {
        return;
    } else {
        array_set(vm, array, index, value_at(other, component->letter));
    }
    frame->ip++;
}

static bool choose_size(Vm *vm, Slot *size) {
    if (!is_symbolic(*size)) {
        if (size->as_int < 0) throw_new(vm, "java/lang/NegativeArraySizeException", "%d", size->as_int);
        return size->as_int >= 0;
    }
    if (vm->decision.kind == BRANCH_NONE) {
        branch_offer(vm, (Branch){.kind = BRANCH_ARRAY_SIZE,
                                  .count = 2,
                                  .relation = RELATION_GREATER_EQUAL,
                                  .left = slot_term(*size),
                                  .right = term_constant(TYPE_INT, 0)});
        return false;
    }
    if (vm->decision.kind == BRANCH_ARRAY_SIZE && vm->decision.alternative == 1) {
        decision_take(vm, BRANCH_ARRAY_SIZE);
        throw_with_message(vm, "java/lang/NegativeArraySizeException", string_with_numbers(vm, "%d", size));
        return false;
    }
    return enumerate_slot(vm, size, TYPE_INT);
}

/* Recurses on the dimensions, of which there are at most 255. */
Array *array_new_dimensions(Vm *vm, Class *class, const Slot *sizes, unsigned count) {
    Array *array = array_new(vm, class, sizes[0].as_int);
    for (int32_t i = 0; array && count > 1 && i < array->length; i++) {
        if (i % 1024 == 1023 && !heap_has_room(vm->options.max_memory, 0)) vm_signal(vm, OUTCOME_NO_MEMORY);
        Array *row = vm->signal ? NULL : array_new_dimensions(vm, class->component, sizes + 1, count - 1);
        if (!row) return NULL;
        ARRAY_DATA(Array *, array)[i] = row;
    }
    return array;
}

void slow_new_array(Vm *vm) {
    Frame *frame = vm->stack.frame;
    Slot *sizes = frame->slots + frame->ip->a;
    for (unsigned i = 0; i < frame->ip->b; i++) {
        if (!choose_size(vm, &sizes[i])) return;
    }
    Array *array = array_new_dimensions(vm, frame->ip->class, sizes, frame->ip->b);
    if (array) frame->slots[frame->ip++->c].array = array;
}

/* An enum's initialisation is undone with its path, yet its constants keep their identity: each `new` in it has one
 * object for good, which counts as old so that what the constructor writes is undone. */
static Object *enum_constant(Vm *vm, NewSite *site) {
    if (!site->constant) {
        site->constant = object_new(vm, site->class);
        site->constant->header =
            (hash_bytes(site->class->name, strlen(site->class->name)) + 40503U * vm->stack.frame->ip->pc) % HASH_MASK +
            1;
    }
    return site->constant;
}

void slow_new(Vm *vm) {
    Frame *frame = vm->stack.frame;
    NewSite *site = frame->ip->data;
    if (!class_initialise(vm, site->class)) return;
    Object *object = site->class->access & ACC_ENUM ? enum_constant(vm, site) : object_new(vm, site->class);
    declare_free_fields(vm, site->class, object);
    frame->slots[frame->ip++->c].object = object;
}

/* Programs of the original implementation cast a solution's int[] to Integer[]. */
static Array *boxed_copy(Vm *vm, const Array *array, Class *wanted) {
    const Class *component = array->class->component;
    if (!component || !array_is_of_solution(array) || descriptor_is_reference(component->letter)) return NULL;
    PrimitiveType type = letter_type(component->letter);
    Array *copy = wanted->component == vm->known.boxes[type] ? array_new(vm, wanted, array->length) : NULL;
    for (int32_t i = 0; copy && i < array->length; i++) {
        Value value = array_get(array, i);
        ARRAY_DATA(Object *, copy)
        [i] = box_canonical(vm, type, value);
    }
    return copy;
}

static const char *module_of(const Class *class) {
    return class->origin == ORIGIN_JDK ? "module java.base of loader 'bootstrap'" : "unnamed module of loader 'app'";
}

void slow_check_cast(Vm *vm) {
    Frame *frame = vm->stack.frame;
    Slot *operand = frame->slots + frame->ip->a;
    /* A Part is on its way from its declaration to its variable. */
    Answer fits = as_part(vm, operand->object) ? ANSWER_YES : decide_instance(vm, operand->object, frame->ip->class);
    if (fits == ANSWER_YES) frame->slots[frame->ip++->c] = *operand;
    if (fits != ANSWER_NO) return;
    const Class *from = operand->object->class, *to = frame->ip->class;
    Array *copy = boxed_copy(vm, operand->array, frame->ip->class);
    if (copy) frame->slots[frame->ip++->c].array = copy;
    if (copy || vm->signal) return;
    const char *one = class_java_name(from), *other = class_java_name(to);
    const char *where = module_of(from) == module_of(to)
                            ? gc_format("%s and %s are in %s", one, other, module_of(from))
                            : gc_format("%s is in %s; %s is in %s", one, module_of(from), other, module_of(to));
    throw_new(vm, "java/lang/ClassCastException", "class %s cannot be cast to class %s (%s)", one, other, where);
}

void slow_instance_of(Vm *vm) {
    Frame *frame = vm->stack.frame;
    Answer fits = decide_instance(vm, frame->slots[frame->ip->a].object, frame->ip->class);
    if (fits != ANSWER_PENDING) frame->slots[frame->ip++->c] = int_slot(fits == ANSWER_YES);
}

void slow_note_return(Vm *vm) {
    Walk callers = stack_walk(&vm->stack);
    walk_next(&callers);
    if (!walk_to_program(callers).method) vm->last_frames = stack_snapshot(vm);
    vm->stack.frame->ip++;
}
