/* jdk.internal.misc.Unsafe. The offset of a field is that of its slot; that of a static field is flagged, and goes
 * with its class's mirror. No trail undoes writes to memory outside objects. */
#include "vm/natives/natives.h"
#include "vm/runtime/decide.h"
#include "vm/runtime/merging.h"

#define STATIC_FLAG (INT64_C(1) << 40)

/* After the receiver: an object, and an offset in two slots. Then the values. */
enum { BASE = 1, OFFSET = 2, VALUES = 4 };

typedef struct Place {
    Object *object;
    int64_t offset;
    char letter;
    size_t size;
} Place;

static Place place_of(const Slot *arguments, char letter) {
    size_t size = strchr("ZB", letter) ? 1 : strchr("CS", letter) ? 2 : strchr("IF", letter) ? 4 : 8;
    return (Place){arguments[BASE].object, long_at(arguments + OFFSET), letter, size};
}

uint8_t *unsafe_address(const Slot *pair) {
    return (uint8_t *)((uintptr_t)pair[0].pointer + (uintptr_t)long_at(pair + 1)); // NOLINT(performance-no-int-to-ptr)
}

static bool is_field(Place place) {
    return place.object && !place.object->class->component;
}

static Slot *field_slots(Place place) {
    if (place.offset & STATIC_FLAG)
        return mirror_class(place.object)->statics + (place.offset - STATIC_FLAG) / (int64_t)sizeof(Slot);
    return (Slot *)((char *)place.object + place.offset);
}

/* The elements of an array that these bytes touch. */
static void touched(const Array *array, int64_t offset, size_t size, int32_t *index, int32_t *count) {
    size_t start = (size_t)offset - offsetof(Array, data), element = array->class->element_size;
    *index = (int32_t)(start / element);
    *count = (int32_t)((start + size + element - 1) / element) - *index;
}

static bool is_element(Place place) {
    return place.object && (place.object->class->component->letter == place.letter || place.letter == 'L');
}

static bool prepare_read(Vm *vm, Object *base, int64_t offset, size_t size) {
    int32_t index, count;
    if (!base) return true;
    touched((Array *)base, offset, size, &index, &count);
    return make_elements_concrete(vm, (Array *)base, index, count);
}

static bool prepare_write(Vm *vm, Object *base, int64_t offset, size_t size) {
    int32_t index, count;
    if (!base) return true;
    touched((Array *)base, offset, size, &index, &count);
    if ((size_t)count * base->class->element_size != size && !make_elements_concrete(vm, (Array *)base, index, count))
        return false;
    array_prepare_write(vm, (Array *)base, index, count);
    return true;
}

static int32_t first_element(Place place) {
    return (int32_t)(((size_t)place.offset - offsetof(Array, data)) / place.object->class->element_size);
}

/* Whether the place is an integer that is spread over a byte[], as in a ByteBuffer. */
static bool is_packed(Place place) {
    return place.object && place.object->class->element_size == 1 && strchr("CSIJ", place.letter);
}

static Value load_packed(Place place) {
    PrimitiveType type = place.letter == 'J' ? TYPE_LONG : TYPE_INT;
    Term *sum = NULL;
    for (int32_t i = 0; i < (int32_t)place.size; i++) {
        Term *byte = value_term(array_get((Array *)place.object, first_element(place) + i), TYPE_INT);
        byte = term_binary(TERM_AND, type, term_unary(TERM_CONVERT, type, byte), term_constant(type, UINT8_MAX));
        if (i) byte = term_binary(TERM_SHIFT_LEFT, type, byte, term_constant(TYPE_INT, (Bits)i * 8));
        sum = sum ? term_binary(TERM_OR, type, sum, byte) : byte;
    }
    return term_value(term_unary(TERM_CONVERT, letter_type(place.letter), sum));
}

static void store_packed(Vm *vm, Place place, Term *term) {
    PrimitiveType type = place.letter == 'J' ? TYPE_LONG : TYPE_INT;
    for (int32_t i = 0; i < (int32_t)place.size; i++) {
        Term *part = i ? term_binary(TERM_SHIFT_RIGHT, type, term, term_constant(TYPE_INT, (Bits)i * 8)) : term;
        part = term_unary(TERM_CONVERT, TYPE_BYTE, term_unary(TERM_CONVERT, TYPE_INT, part));
        array_set(vm, (Array *)place.object, first_element(place) + i, term_value(part));
    }
}

static Value load(Vm *vm, Place place) {
    if (is_field(place)) return value_at(field_slots(place), place.letter);
    if (is_element(place)) return array_get((Array *)place.object, first_element(place));
    if (is_packed(place) && !array_is_concrete((Array *)place.object, first_element(place), (int32_t)place.size))
        return load_packed(place);
    Bits bits = 0;
    if (!prepare_read(vm, place.object, place.offset, place.size)) return NOTHING;
    memcpy(&bits, unsafe_address((Slot[]){object_slot(place.object), {0}, {.as_long = place.offset}}), place.size);
    return bits_value(place.letter == 'B'   ? (int8_t)bits
                      : place.letter == 'S' ? (int16_t)bits
                                            : bits,
                      letter_type(place.letter));
}

Value unsafe_load_word(Vm *vm, Object *base, int64_t offset) {
    bool is_double = base && base->class->component->letter == 'D';
    Value value = load(vm, (Place){base, offset, is_double ? 'D' : 'J', sizeof(int64_t)});
    return is_double && is_symbolic(value.first)
               ? term_value(term_unary(TERM_REINTERPRET, TYPE_LONG, slot_term(value.first)))
               : value;
}

static void store(Vm *vm, Place place, Value value) {
    if (is_field(place)) {
        Slot *slots = field_slots(place);
        bool is_trailed = place.offset & STATIC_FLAG ? vm->epoch != 0 : place.object->header < vm->epoch;
        if (is_trailed)
            vm_trail_member(vm, place.offset & STATIC_FLAG ? NULL : place.object, slots,
                            descriptor_slots(place.letter) * sizeof(Slot));
        memcpy(slots, &value, descriptor_slots(place.letter) * sizeof(Slot));
    } else if (is_element(place)) {
        array_set(vm, (Array *)place.object, first_element(place), value);
    } else if (is_symbolic(value.first) && is_packed(place)) {
        store_packed(vm, place, slot_term(value.first));
    } else if (make_value_concrete(vm, &value, letter_type(place.letter)) &&
               prepare_write(vm, place.object, place.offset, place.size)) {
        Bits bits = value_bits(value, letter_type(place.letter));
        memcpy(unsafe_address((Slot[]){object_slot(place.object), {0}, {.as_long = place.offset}}), &bits, place.size);
    }
}

static bool choose_offset(Vm *vm, Slot *arguments) {
    return enumerate_slot(vm, arguments + OFFSET, TYPE_LONG);
}

static char value_letter(const Vm *vm) {
    return native_method(vm)->descriptor[strlen("(Ljava/lang/Object;J")];
}

NATIVE(get) {
    return choose_offset(vm, arguments)
               ? load(vm, place_of(arguments, *descriptor_result(native_method(vm)->descriptor)))
               : NOTHING;
}

NATIVE(put) {
    if (choose_offset(vm, arguments))
        store(vm, place_of(arguments, value_letter(vm)), value_at(arguments + VALUES, value_letter(vm)));
    return NOTHING;
}

/* The usual loop expects the very term that it has read, and so makes no choice. */
static bool are_same(Vm *vm, Value one, Value other, char letter) {
    return (letter == 'L' ? decide_same(vm, one.first.object, other.first.object)
                          : decide_identical(vm, one, other, letter_type(letter))) == ANSWER_YES;
}

NATIVE(compare_and_swap) {
    if (!choose_offset(vm, arguments)) return NOTHING;
    Place place = place_of(arguments, value_letter(vm));
    Value found = load(vm, place);
    bool is_same = !vm->signal && are_same(vm, found, value_at(arguments + VALUES, place.letter), place.letter);
    if (is_same) store(vm, place, value_at(arguments + VALUES + descriptor_slots(place.letter), place.letter));
    return strncmp(native_method(vm)->name, "compareAndSet", strlen("compareAndSet")) == 0 ? int_value(is_same) : found;
}

const NativeEntry *unsafe_find_accessor(const Method *method) {
    static const NativeEntry accessors[] = {{"get", NULL, get, NATIVE_SYMBOLIC},
                                            {"put", NULL, put, NATIVE_SYMBOLIC},
                                            {"compareAnd", NULL, compare_and_swap, NATIVE_SYMBOLIC}};
    if (strncmp(method->descriptor, "(Ljava/lang/Object;J", strlen("(Ljava/lang/Object;J")) != 0) return NULL;
    bool is_plain_unaligned = strstr(method->name, "Unaligned") && !strstr(method->descriptor, "Z)");
    for (size_t i = 0; i < COUNT_OF(accessors); i++) {
        bool is_replaced = !method->code || is_plain_unaligned || accessors[i].function == compare_and_swap;
        if (is_replaced && strncmp(method->name, accessors[i].name, strlen(accessors[i].name)) == 0)
            return &accessors[i];
    }
    return NULL;
}

static Value offset_of(const Field *field) {
    return long_value((int64_t)(field->slot * sizeof(Slot)) +
                      (field->access & ACC_STATIC ? STATIC_FLAG : (int64_t)offsetof(Object, fields)));
}

NATIVE(reflected_offset) {
    return offset_of(reflected_field(arguments[1].object));
}

NATIVE(named_offset) {
    const char *name = native_utf8(vm, arguments[2].object);
    const Field *field = class_field(mirror_class(arguments[1].object), name, NULL);
    return field ? offset_of(field) : throw_new(vm, "java/lang/InternalError", "%s", name);
}

NATIVE(static_base) {
    return object_get(arguments[1].object, "clazz");
}

NATIVE(array_base_offset) {
    return int_value(offsetof(Array, data));
}

NATIVE(array_index_scale) {
    return int_value(mirror_class(arguments[1].object)->element_size);
}

NATIVE(ensure_initialised) {
    class_initialise(vm, mirror_class(arguments[1].object));
    return NOTHING;
}

NATIVE(needs_initialising) {
    return int_value(mirror_class(arguments[1].object)->state != CLASS_INITIALISED);
}

NATIVE(allocate_instance) {
    Class *class = mirror_class(arguments[1].object);
    if (!class->file || class->access & ACC_ABSTRACT || class == vm->known.class)
        return throw_new(vm, "java/lang/InstantiationException", "%s", class_java_name(class));
    return class_initialise(vm, class) ? object_value(object_new(vm, class)) : NOTHING;
}

NATIVE(throw_exception) {
    return throw_object(vm, arguments[1].object);
}

/* A block that a path frees may still be in use on another, so only those freed outside any search are let go. */
NATIVE(allocate_memory) {
    size_t size = (size_t)long_at(arguments + 1);
    if (!vm_make_room(vm, size)) return NOTHING;
    void *block = GC_malloc_atomic(size);
    GC_PUSH(&library_state(vm)->blocks, block);
    return long_value((int64_t)(intptr_t)block);
}

NATIVE(free_memory) {
    VECTOR_EACH (block, &library_state(vm)->blocks) {
        if (vm->in_search || (int64_t)(intptr_t)*block != long_at(arguments + 1)) continue;
        *block = VECTOR_POP(&library_state(vm)->blocks);
        break;
    }
    return NOTHING;
}

NATIVE(set_memory) {
    size_t size = (size_t)long_at(arguments + VALUES);
    if (prepare_write(vm, arguments[BASE].object, long_at(arguments + OFFSET), size))
        memset(unsafe_address(arguments + BASE), arguments[VALUES + 2].as_int, size);
    return NOTHING;
}

/* Whole elements between arrays of one type can stay symbolic. */
static bool copy_elements(Vm *vm, const Slot *from, const Slot *to, size_t size) {
    if (!from->array || !to->array || !from->array->symbols || from->array->class != to->array->class) return false;
    int32_t from_index, to_index, count, to_count;
    touched(from->array, long_at(from + 1), size, &from_index, &count);
    touched(to->array, long_at(to + 1), size, &to_index, &to_count);
    if (count != to_count || (size_t)count * from->array->class->element_size != size) return false;
    array_copy(vm, from->array, from_index, to->array, to_index, count);
    return true;
}

/* copyMemory0, and copySwapMemory0 with the size of an element last. */
NATIVE(copy_memory) {
    const Slot *from = arguments + BASE, *to = from + 3;
    size_t size = (size_t)long_at(to + 3),
           element = native_method(vm)->argument_slots > 9 ? (size_t)long_at(to + 5) : 1;
    if (element == 1 && copy_elements(vm, from, to, size)) return NOTHING;
    if (!prepare_read(vm, from->object, long_at(from + 1), size) ||
        !prepare_write(vm, to->object, long_at(to + 1), size))
        return NOTHING;
    uint8_t *bytes = memmove(unsafe_address(to), unsafe_address(from), size);
    for (size_t start = 0; element > 1 && start < size; start += element) {
        for (size_t low = start, high = start + element - 1; low < high; low++, high--) {
            uint8_t other = bytes[low];
            bytes[low] = bytes[high];
            bytes[high] = other;
        }
    }
    return NOTHING;
}

NATIVE(set_constants) {
    const Class *class = native_method(vm)->owner;
    field_set(vm, NULL, class_field(class, "ADDRESS_SIZE0", NULL), int_value(sizeof(void *)));
    field_set(vm, NULL, class_field(class, "PAGE_SIZE", NULL), int_value(4096));
    field_set(vm, NULL, class_field(class, "UNALIGNED_ACCESS", NULL), int_value(true));
    return NOTHING;
}

const NativeClass unsafe_natives[] = {
    NATIVES("jdk/internal/misc/Unsafe", {"objectFieldOffset0", NULL, reflected_offset},
            {"staticFieldOffset0", NULL, reflected_offset}, {"objectFieldOffset1", NULL, named_offset},
            {"knownObjectFieldOffset0", NULL, named_offset}, {"staticFieldBase0", NULL, static_base},
            {"arrayBaseOffset0", NULL, array_base_offset}, {"arrayIndexScale0", NULL, array_index_scale},
            {"ensureClassInitialized0", NULL, ensure_initialised}, {"shouldBeInitialized0", NULL, needs_initialising},
            {"allocateInstance", NULL, allocate_instance}, {"throwException", NULL, throw_exception},
            {"allocateMemory0", NULL, allocate_memory, NATIVE_UNREPEATABLE}, {"freeMemory0", NULL, free_memory},
            {"setMemory0", NULL, set_memory}, {"copyMemory0", NULL, copy_memory},
            {"copySwapMemory0", NULL, copy_memory}, {"fullFence", NULL, native_nothing},
            {"loadFence", NULL, native_nothing}, {"storeFence", NULL, native_nothing}),
    NATIVES("jdk/internal/misc/UnsafeConstants", {"<clinit>", NULL, set_constants}),
    {0}};
