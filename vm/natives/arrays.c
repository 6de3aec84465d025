/* Copying, comparing and filling arrays. */
#include "vm/natives/natives.h"
#include "vm/runtime/decide.h"
#include "vm/runtime/text/recipe.h"
#include "vm/solver/logic.h"

static const char *array_kind(const Array *array) {
    return descriptor_is_reference(array->class->component->letter) ? "object array" : array->class->component->name;
}

/* The arguments of arraycopy. */
enum { FROM, FROM_INDEX, TO, TO_INDEX, COUNT };

static Term *int_term(Slot slot) {
    return value_term((Value){.first = slot}, TYPE_INT);
}

static Term *is_negative(Slot slot) {
    return term_relation(RELATION_LESS, int_term(slot), term_constant(TYPE_INT, 0));
}

static Term *end_of(Slot index, Slot count) {
    if (!is_symbolic(index) && !is_symbolic(count)) return term_constant(TYPE_LONG, (Bits)index.as_int + count.as_int);
    return term_binary(TERM_ADD, TYPE_LONG, term_unary(TERM_CONVERT, TYPE_LONG, int_term(index)),
                       term_unary(TERM_CONVERT, TYPE_LONG, int_term(count)));
}

/* The ways in which a range can be wrong, in the order in which HotSpot looks for them. */
enum { SOURCE_NEGATIVE, DESTINATION_NEGATIVE, COUNT_NEGATIVE, SOURCE_TOO_SHORT, DESTINATION_TOO_SHORT };

static Term *has_fault(const Slot *arguments, int32_t fault) {
    static const int negatives[] = {FROM_INDEX, TO_INDEX, COUNT};
    if (fault <= COUNT_NEGATIVE) return is_negative(arguments[negatives[fault]]);
    if (fault == DESTINATION_TOO_SHORT) return term_boolean(true);
    return term_relation(RELATION_GREATER, end_of(arguments[FROM_INDEX], arguments[COUNT]),
                         term_constant(TYPE_LONG, arguments[FROM].array->length));
}

static Object *fault_message(Vm *vm, const Slot *arguments, int32_t fault) {
    if (fault == COUNT_NEGATIVE) return string_with_numbers(vm, "arraycopy: length %d is negative", &arguments[COUNT]);
    bool is_source = fault == SOURCE_NEGATIVE || fault == SOURCE_TOO_SHORT, is_last = fault > COUNT_NEGATIVE;
    const Slot *side = &arguments[is_source ? FROM : TO];
    Term *index = is_last ? end_of(side[1], arguments[COUNT]) : int_term(side[1]);
    Object *message = string_new(
        vm, gc_format("arraycopy: %s%s index ", is_last ? "last " : "", is_source ? "source" : "destination"));
    text_append(vm, message, string_of_value(vm, term_value(index), index->type == TYPE_LONG ? TYPE_LONG : TYPE_INT));
    text_append(vm, message,
                string_new(vm, gc_format(" out of bounds for %s[%d]", array_kind(side->array), side->array->length)));
    return message;
}

/* The message differs with the fault, so that is a choice where the path leaves several. */
NATIVE(refuse_range) {
    Slot *fault = native_scratch(vm);
    if (!decision_is_waiting(vm)) *fault = int_slot(SOURCE_NEGATIVE);
    for (;; fault->as_int++) {
        Answer answer = decide_if_open(vm, has_fault(arguments, fault->as_int));
        if (answer == ANSWER_PENDING) return NOTHING;
        if (answer == ANSWER_YES)
            return throw_with_message(vm, "java/lang/ArrayIndexOutOfBoundsException",
                                      fault_message(vm, arguments, fault->as_int));
    }
}

static Value copy_checking_each(Vm *vm, const Array *from, int32_t from_index, Array *to, int32_t to_index,
                                int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        Object *element = ARRAY_DATA(Object *const, from)[from_index + i];
        if (element && !class_is_subtype(element->class, to->class->component))
            return throw_new(vm, "java/lang/ArrayStoreException",
                             "arraycopy: element type mismatch: can not cast one of the elements of %s[] to the type "
                             "of the destination array, %s",
                             class_java_name(from->class->component), class_java_name(to->class->component));
        array_set(vm, to, to_index + i, object_value(element));
    }
    return NOTHING;
}

/* Makes the positions and the length concrete: each value within its array has a path, and all others share one. */
static Answer choose_range(Vm *vm, Slot *arguments) {
    int32_t from_length = arguments[0].array->length, to_length = arguments[2].array->length;
    Answer fits = enumerate_between(vm, &arguments[1], TYPE_INT, 0, from_length);
    if (fits == ANSWER_YES) fits = enumerate_between(vm, &arguments[3], TYPE_INT, 0, to_length);
    if (fits == ANSWER_YES) {
        int32_t available = from_length - arguments[1].as_int, room = to_length - arguments[3].as_int;
        fits = enumerate_between(vm, &arguments[4], TYPE_INT, 0, available < room ? available : room);
    }
    if (fits != ANSWER_PENDING) decision_finish(vm);
    return fits;
}

NATIVE(arraycopy) {
    const Array *from = arguments[0].array;
    Array *to = arguments[2].array;
    if (!from || !to) return throw_null_pointer(vm);
    if (!from->class->component || !to->class->component)
        return throw_new(vm, "java/lang/ArrayStoreException", "arraycopy: %s type %s is not an array",
                         from->class->component ? "destination" : "source",
                         class_java_name(from->class->component ? to->class : from->class));
    if (from->class != to->class && !(descriptor_is_reference(from->class->component->letter) &&
                                      descriptor_is_reference(to->class->component->letter)))
        return throw_new(vm, "java/lang/ArrayStoreException", "arraycopy: type mismatch: can not copy %s[] into %s[]",
                         array_kind(from), array_kind(to));
    if (UNLIKELY(is_symbolic(arguments[1]) || is_symbolic(arguments[3]) || is_symbolic(arguments[4]))) {
        Answer fits = choose_range(vm, arguments);
        if (fits != ANSWER_YES) return fits == ANSWER_NO ? native_continue(vm, refuse_range) : NOTHING;
    }
    int32_t from_index = arguments[1].as_int, to_index = arguments[3].as_int, count = arguments[4].as_int;
    if ((from_index | to_index | count) < 0 || count > from->length - from_index || count > to->length - to_index)
        return refuse_range(vm, arguments);
    if (!class_is_subtype(from->class, to->class)) return copy_checking_each(vm, from, from_index, to, to_index, count);
    array_copy(vm, from, from_index, to, to_index, count);
    return NOTHING;
}

/* The arguments of vectorizedMismatch: twice an array and an offset, a count of elements, and the log of their size. */
enum { ONE = 0, OTHER = 3, LENGTH = 6, SCALE = 7, WORD_SCALE = 3 };

/* The JDK's callers compare what is left over themselves, except of longs and doubles, where they expect nothing to be
 * left. So those are compared here, with a choice for each symbolic pair. */
static Value symbolic_mismatch(Vm *vm, const Slot *arguments) {
    int32_t length = arguments[LENGTH].as_int;
    if (arguments[SCALE].as_int != WORD_SCALE) return int_value(~length);
    Slot *index = native_scratch(vm);
    if (!decision_is_waiting(vm)) *index = int_slot(0);
    for (; index->as_int < length; index->as_int++) {
        int64_t offset = (int64_t)index->as_int << WORD_SCALE;
        Value one = unsafe_load_word(vm, arguments[ONE].object, long_at(arguments + ONE + 1) + offset),
              other = unsafe_load_word(vm, arguments[OTHER].object, long_at(arguments + OTHER + 1) + offset);
        Answer is_equal = vm->signal ? ANSWER_PENDING : decide_identical(vm, one, other, TYPE_LONG);
        if (is_equal == ANSWER_PENDING) return NOTHING;
        if (is_equal == ANSWER_NO) return int_value(index->as_int);
    }
    return int_value(~0);
}

/* The callers have checked the range, so its enumeration ends. */
NATIVE(vectorized_mismatch) {
    if (!enumerate_slot(vm, arguments + ONE + 1, TYPE_LONG) || !enumerate_slot(vm, arguments + OTHER + 1, TYPE_LONG) ||
        !enumerate_slot(vm, arguments + LENGTH, TYPE_INT))
        return NOTHING;
    const Array *one = arguments[ONE].array, *other = arguments[OTHER].array;
    if ((one && one->symbols) || (other && other->symbols)) return symbolic_mismatch(vm, arguments);
    const uint8_t *left = unsafe_address(arguments + ONE), *right = unsafe_address(arguments + OTHER);
    int32_t scale = arguments[SCALE].as_int;
    for (size_t i = 0; i < (size_t)arguments[LENGTH].as_int << scale; i++) {
        if (left[i] != right[i]) return int_value((int32_t)(i >> scale));
    }
    return int_value(~0);
}

NATIVE(fill) {
    Array *array = arguments[0].array;
    if (!array || descriptor_is_reference(array->class->component->letter) || native_method(vm)->argument_slots > 3 ||
        is_symbolic(arguments[1]))
        return native_fall_back(vm, arguments);
    if (!array->length) return NOTHING;
    array_prepare_write(vm, array, 0, array->length);
    array_set(vm, array, 0, value_at(arguments + 1, array->class->component->letter));
    for (size_t done = array->class->element_size, size = done * (size_t)array->length; done < size; done *= 2)
        memcpy(array->data + done, array->data, done < size - done ? done : size - done);
    return NOTHING;
}

const NativeClass array_natives[] = {
    NATIVES("java/lang/System", {"arraycopy", NULL, arraycopy, NATIVE_SYMBOLIC}),
    NATIVES("jdk/internal/util/ArraysSupport", {"vectorizedMismatch", NULL, vectorized_mismatch, NATIVE_SYMBOLIC}),
    NATIVES("java/util/Arrays", {"fill", NULL, fill, NATIVE_SYMBOLIC}),
    {0}};
