#include "vm/runtime/object.h"

#include "vm/classfile/descriptor.h"
#include "vm/runtime/operations.h"

enum { LARGE_ARRAY = 4096, LONGEST_ARRAY = INT32_MAX - 2 };

Object *object_new(Vm *vm, Class *class) {
    Object *object = heap_allocate(&vm->heap, class->instance_size);
    object->class = class;
    object->header = vm->epoch;
    return object;
}

bool vm_make_room(Vm *vm, size_t size) {
    enum { MOST_FOR_CODE_UNDER_TEST = 5 << 20 };
    if (vm->options.is_confined && size > MOST_FOR_CODE_UNDER_TEST && !vm->permanent_depth) {
        vm->error = "an array or a text is too large for a test";
        vm_signal(vm, OUTCOME_UNSUPPORTED);
    } else if (!heap_has_room(vm->options.max_memory, size)) {
        vm_signal(vm, OUTCOME_NO_MEMORY);
    }
    return !vm->signal;
}

Array *array_new(Vm *vm, Class *class, int32_t length) {
    size_t size = sizeof(Array) + (size_t)(uint32_t)length * class->element_size;
    if (UNLIKELY(size > LARGE_ARRAY)) {
        if (length < 0)
            throw_new(vm, "java/lang/NegativeArraySizeException", "%d", length);
        else if (length > LONGEST_ARRAY)
            throw_new(vm, "java/lang/OutOfMemoryError", "Requested array size exceeds VM limit");
        else
            vm_make_room(vm, size);
        if (vm->signal) return NULL;
    }
    Array *array = descriptor_is_reference(class->component->letter) ? heap_allocate(&vm->heap, size)
                                                                     : heap_allocate_primitive_array(&vm->heap, size);
    array->class = class;
    array->header = vm->epoch;
    array->length = length;
    array->plain_length = (uint32_t)length;
    return array;
}

Object *object_clone(Vm *vm, Object *object) {
    if (object->class->component) {
        const Array *array = (Array *)object;
        Array *copy = array_new(vm, array->class, array->length);
        if (copy) array_copy(vm, array, 0, copy, 0, array->length);
        return (Object *)copy;
    }
    Object *copy = object_new(vm, object->class);
    memcpy(copy->fields, object->fields, object->class->field_slots * sizeof(Slot));
    return copy;
}

Value field_get(const Object *object, const Field *field) {
    const Slot *slots = field->access & ACC_STATIC ? field->owner->statics : object->fields;
    return value_at(slots + field->slot, field->descriptor[0]);
}

void field_set(Vm *vm, Object *object, const Field *field, Value value) {
    bool is_static = field->access & ACC_STATIC;
    Slot *slots = (is_static ? field->owner->statics : object->fields) + field->slot;
    unsigned count = descriptor_slots(field->descriptor[0]);
    if (is_static ? vm->epoch != 0 : object_is_old(vm, object))
        vm_trail_member(vm, is_static ? NULL : object, slots, count * sizeof(Slot));
    slots_store(slots, value, count);
}

Value object_get(const Object *object, const char *name) {
    return field_get(object, class_field(object->class, name, NULL));
}

void object_set(Vm *vm, Object *object, const char *name, Value value) {
    field_set(vm, object, class_field(object->class, name, NULL), value);
}

Value array_get(const Array *array, int32_t index) {
    if (array->symbols && array->symbols[index]) return term_value(array->symbols[index]);
    switch (array->class->component->letter) {
    case 'Z':
    case 'B': return int_value(ARRAY_DATA(const int8_t, array)[index]);
    case 'C': return int_value(ARRAY_DATA(const uint16_t, array)[index]);
    case 'S': return int_value(ARRAY_DATA(const int16_t, array)[index]);
    case 'I':
    case 'F': return int_value(ARRAY_DATA(const int32_t, array)[index]);
    case 'J':
    case 'D': return long_value(ARRAY_DATA(const int64_t, array)[index]);
    default: return object_value(ARRAY_DATA(Object *const, array)[index]);
    }
}

/* A stream and its reader must use one table of terms, or redoing the stream's writes would hide the reader's. An empty
 * table does no harm, so it stays. */
static bool is_written_by_turns(const Vm *vm, const Array *array) {
    return vm->ownership && vm->ownership->is_stream && !vm->in_sandbox && !object_is_own(vm, (const Object *)array);
}

static void set_symbol(Vm *vm, Array *array, int32_t index, Term *term) {
    if (!array->symbols) {
        if (!term) return;
        Term **symbols = heap_allocate(&vm->heap, (size_t)array->length * sizeof(Term *));
        if (object_is_old(vm, array) && !is_written_by_turns(vm, array))
            trail_bytes(&vm->trail, &array->length, 2 * sizeof(Slot));
        array->symbols = symbols;
        array->plain_length = 0;
    }
    if (array->symbols[index] == term) return;
    if (object_is_old(vm, array)) trail_word(&vm->trail, &array->symbols[index]);
    array->symbols[index] = term;
}

static uint8_t *trail_elements(Vm *vm, Array *array, int32_t index, int32_t count) {
    size_t size = array->class->element_size;
    uint8_t *first = array->data + (size_t)index * size;
    if (object_is_old(vm, array)) vm_trail_member(vm, array, first, (size_t)count * size);
    return first;
}

void array_set(Vm *vm, Array *array, int32_t index, Value value) {
    char letter = array->class->component->letter;
    uint8_t *element = trail_elements(vm, array, index, 1);
    if (descriptor_is_reference(letter)) {
        *(Object **)element = value.first.object;
        return;
    }
    PrimitiveType type = letter_type(letter);
    Term *term = is_symbolic(value.first) ? slot_term(value.first) : NULL;
    set_symbol(vm, array, index, term && type < TYPE_INT ? term_unary(TERM_CONVERT, type, term) : term);
    Bits bits = term ? 0 : value_bits(value, type);
    switch (array->class->element_size) {
    case 1: *element = (uint8_t)(type == TYPE_BOOLEAN ? bits & 1 : bits); break;
    case 2: *(uint16_t *)element = (uint16_t)bits; break;
    case 4: *(uint32_t *)element = (uint32_t)bits; break;
    default: *(Bits *)element = bits; break;
    }
}

void array_copy(Vm *vm, const Array *from, int32_t from_index, Array *to, int32_t to_index, int32_t count) {
    size_t size = to->class->element_size;
    memmove(trail_elements(vm, to, to_index, count), from->data + (size_t)from_index * size, (size_t)count * size);
    if (!from->symbols && !to->symbols) return;
    bool backwards = from == to && from_index < to_index;
    for (int32_t done = 0; done < count; done++) {
        int32_t i = backwards ? count - 1 - done : done;
        set_symbol(vm, to, to_index + i, from->symbols ? from->symbols[from_index + i] : NULL);
    }
}

bool array_is_concrete(const Array *array, int32_t index, int32_t count) {
    for (int32_t i = 0; array->symbols && i < count; i++) {
        if (array->symbols[index + i]) return false;
    }
    return true;
}

void array_prepare_write(Vm *vm, Array *array, int32_t index, int32_t count) {
    trail_elements(vm, array, index, count);
    for (int32_t i = 0; array->symbols && i < count; i++) set_symbol(vm, array, index + i, NULL);
}
