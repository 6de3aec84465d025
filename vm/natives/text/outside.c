/* The exception of String.charAt() for a symbolic string. JDK 17 words its message by the encoding that a concrete
 * string would have, which is not known until the message is looked into. */
#include "vm/natives/text/text_natives.h"

static Answer decide_wide(Vm *vm, Object *string) {
    if (!text_look_into(vm, string)) return ANSWER_PENDING;
    return decide_if_open(vm, characters_have(characters_of(vm, string), LATIN1_MAX + 1, UINT16_MAX));
}

NATIVE(before_index) {
    Answer is_wide = decide_wide(vm, arguments[0].object);
    return object_value(string_new(vm, is_wide == ANSWER_YES ? "index " : "String index out of range: "));
}

NATIVE(after_index) {
    if (decide_wide(vm, arguments[0].object) != ANSWER_YES) return object_value(string_new(vm, ""));
    return object_value(string_new(vm, gc_format(", length %d", string_length(vm, arguments[0].object))));
}

static Object *derived(Vm *vm, Object *string, Native words) {
    Method **method = &library_state(vm)->index_words[words == after_index];
    if (!*method) *method = native_define(vm, "<message>", "(" JAVA_STRING ")" JAVA_STRING, words);
    return string_of_recipe(vm, (Recipe){.kind = RECIPE_DERIVED, .text = string, .method = *method});
}

Value throw_outside_string(Vm *vm, const Slot *arguments) {
    Object *string = arguments[0].object, *message = string_new(vm, "");
    if (vm->jdk_version > 17) {
        const Object *part = text_sole_part(vm, string);
        Slot length = part ? term_slot(text_recipe(part)->term) : int_slot(string_length(vm, string));
        message = string_with_numbers(vm, "Index %d out of bounds for length %d", (Slot[]){arguments[1], length});
    } else {
        text_append(vm, message, derived(vm, string, before_index));
        text_append(vm, message, string_of_value(vm, (Value){.first = arguments[1]}, TYPE_INT));
        text_append(vm, message, derived(vm, string, after_index));
    }
    return throw_with_message(vm, "java/lang/StringIndexOutOfBoundsException", message);
}
