/* Boxes, and the bits of floating-point numbers. */
#include "vm/natives/natives.h"

static PrimitiveType parameter_type(const Vm *vm) {
    return letter_type(native_method(vm)->descriptor[1]);
}

/* Boxing makes no choice, so a symbolic value passes the cache by. */
NATIVE(value_of) {
    Method *method = native_method(vm);
    if (!is_symbolic(arguments[0])) return native_fall_back(vm, arguments);
    return object_value(box_canonical(vm, parameter_type(vm), value_at(arguments, method->descriptor[1])));
}

NATIVE(integer_value_of) {
    if (is_symbolic(arguments[0]) || (uint32_t)arguments[0].as_int + 128 < 256) return value_of(vm, arguments);
    return object_value(box_new(vm, TYPE_INT, (Value){.first = arguments[0]}));
}

NATIVE(reinterpret) {
    if (!is_symbolic(arguments[0])) return native_identity(vm, arguments);
    PrimitiveType type = letter_type(*descriptor_result(native_method(vm)->descriptor));
    return term_value(term_unary(TERM_REINTERPRET, type, slot_term(arguments[0])));
}

Value value_boxed(Vm *vm, Value value, char letter) {
    if (letter == 'V') return NOTHING;
    if (descriptor_is_reference(letter)) return value;
    return object_value(box_canonical(vm, letter_type(letter), value));
}

static bool widens(PrimitiveType from, PrimitiveType to) {
    return from == to ||
           (from != TYPE_BOOLEAN && from < to && to != TYPE_CHAR && !(from == TYPE_CHAR && to == TYPE_SHORT));
}

bool value_convert(Vm *vm, Value *value, char letter, Class *to) {
    const Object *object = value->first.object;
    PrimitiveType from = letter_type(letter), type = letter_type(to->letter);
    bool is_reference = descriptor_is_reference(letter);
    bool fits = descriptor_is_reference(to->letter)
                    ? is_reference && (!object || class_is_subtype(object->class, to))
                    : (!is_reference || box_open(vm, object, &from, value)) && widens(from, type);
    if (!fits) throw_new(vm, "java/lang/IllegalArgumentException", "argument type mismatch");
    if (!fits || descriptor_is_reference(to->letter) || from == type || type <= TYPE_INT) return fits;
    *value = is_symbolic(value->first)
                 ? term_value(term_unary(TERM_CONVERT, type, slot_term(value->first)))
                 : bits_value(term_apply(TERM_CONVERT, type, from, value_bits(*value, from), 0), type);
    return true;
}

#define BOXING(descriptor)                                                                                             \
    { "valueOf", descriptor, value_of, NATIVE_SYMBOLIC }
#define BITS(name)                                                                                                     \
    { name, NULL, reinterpret, NATIVE_SYMBOLIC }

const NativeClass number_natives[] = {
    NATIVES("java/lang/Boolean", BOXING("(Z)Ljava/lang/Boolean;")),
    NATIVES("java/lang/Byte", BOXING("(B)Ljava/lang/Byte;")),
    NATIVES("java/lang/Character", BOXING("(C)Ljava/lang/Character;")),
    NATIVES("java/lang/Short", BOXING("(S)Ljava/lang/Short;")),
    NATIVES("java/lang/Integer", {"valueOf", "(I)Ljava/lang/Integer;", integer_value_of, NATIVE_SYMBOLIC}),
    NATIVES("java/lang/Long", BOXING("(J)Ljava/lang/Long;")),
    NATIVES("java/lang/Float", BITS("floatToRawIntBits"), BITS("intBitsToFloat")),
    NATIVES("java/lang/Double", BITS("doubleToRawLongBits"), BITS("longBitsToDouble")),
    NATIVES("java/util/concurrent/atomic/AtomicLong", {"VMSupportsCS8", NULL, native_true}),
    {0}};
