/* The text of a symbolic primitive, which is deferred, and the way back. */
#include "vm/natives/text/text_natives.h"

enum { LEAST_RADIX = 2, GREATEST_RADIX = 36 };

static PrimitiveType operand_type(const Vm *vm) {
    return letter_type(native_method(vm)->descriptor[1]);
}

static Value operand(const Vm *vm, const Slot *arguments) {
    return value_at(arguments, type_letter(operand_type(vm)));
}

NATIVE(plain_text) {
    return object_value(string_of_value(vm, operand(vm, arguments), operand_type(vm)));
}

NATIVE(boxed_boolean_text) {
    return object_value(string_of_value(vm, object_get(arguments[0].object, "value"), TYPE_BOOLEAN));
}

/* toString() has a radix as its second argument, and toUnsignedString0() the logarithm of one. */
NATIVE(text_in_radix) {
    const Method *method = native_method(vm);
    bool is_unsigned = strcmp(method->name, "toString") != 0;
    Value second = {.first = arguments[method->argument_slots - 1]};
    if (!make_value_concrete(vm, &second, TYPE_INT)) return NOTHING;
    int32_t radix = is_unsigned ? 1 << second.first.as_int : second.first.as_int;
    return object_value(
        string_of_recipe(vm, (Recipe){.kind = RECIPE_INTEGER,
                                      .type = operand_type(vm),
                                      .radix = radix < LEAST_RADIX || radix > GREATEST_RADIX ? 10 : radix,
                                      .is_unsigned = is_unsigned,
                                      .term = value_term(operand(vm, arguments), operand_type(vm))}));
}

NATIVE(called_later) {
    return object_value(string_of_recipe(vm, (Recipe){.kind = RECIPE_CALL,
                                                      .type = operand_type(vm),
                                                      .term = slot_term(arguments[0]),
                                                      .method = native_method(vm)}));
}

/* Parsing an integer's own text gives it back, which the solver would find hard to see in its digits. */
NATIVE(parse) {
    const Method *method = native_method(vm);
    Object *string = arguments[0].object;
    if (!string || !text_is_deferred(string)) return native_fall_back(vm, arguments);
    if (!text_take_only_values(vm, string)) return NOTHING;
    const Recipe *integer = text_sole_integer(vm, string);
    PrimitiveType type = letter_type(*descriptor_result(method->descriptor));
    Slot radix = method->argument_slots > 1 ? arguments[1] : int_slot(10);
    if (!integer || integer->type > type || radix.bits != int_slot(integer->radix).bits)
        return native_fall_back(vm, arguments);
    return term_value(term_unary(TERM_CONVERT, type, integer->term));
}

#define INTEGER_TEXT(class, letter, parser)                                                                            \
    NATIVES(class, IF_SYMBOLIC("toString", "(" letter ")" JAVA_STRING, plain_text),                                    \
            IF_SYMBOLIC("toString", "(" letter "I)" JAVA_STRING, text_in_radix),                                       \
            IF_SYMBOLIC("toUnsignedString0", NULL, text_in_radix),                                                     \
            IF_SYMBOLIC("toUnsignedString", "(JI)" JAVA_STRING, native_with_only_values),                              \
            ALWAYS(parser, "(" JAVA_STRING "I)" letter, parse))

#define FLOATING_TEXT(class, letter)                                                                                   \
    NATIVES(class, IF_SYMBOLIC("toString", "(" letter ")" JAVA_STRING, called_later),                                  \
            IF_SYMBOLIC("toHexString", NULL, called_later))

const NativeClass number_text_natives[] = {
    NATIVES("java/lang/String", IF_SYMBOLIC("valueOf", "(Z)" JAVA_STRING, plain_text),
            IF_SYMBOLIC("valueOf", "(C)" JAVA_STRING, plain_text)),
    NATIVES("java/lang/Boolean", IF_SYMBOLIC("toString", "(Z)" JAVA_STRING, plain_text),
            ALWAYS("toString", "()" JAVA_STRING, boxed_boolean_text)),
    INTEGER_TEXT("java/lang/Integer", "I", "parseInt"),
    INTEGER_TEXT("java/lang/Long", "J", "parseLong"),
    FLOATING_TEXT("java/lang/Float", "F"),
    FLOATING_TEXT("java/lang/Double", "D"),
    {0}};
