/* java.util.Formatter parses and checks a format as ever. Only the text of a symbolic value is deferred, as a format of
 * its own. */
#include "vm/natives/text/text_natives.h"

static const char LOCALE_LAST[] = "Ljava/util/Locale;)V";

/* The bits of Formatter.Flags. */
static const char FLAG_LETTERS[] = "-^#+ 0,(";
enum { FLAG_UPPERCASE = 2, SIGN_FLAGS = 8 | 16 | 128 };

/* Later releases pass the formatter, where earlier ones have an inner class. */
static bool has_formatter_argument(const Method *method) {
    return strncmp(method->descriptor, "(Ljava/util/Formatter;", strlen("(Ljava/util/Formatter;")) == 0;
}

static Slot *operand_slot(const Vm *vm, Slot *arguments) {
    return arguments + 1 + has_formatter_argument(native_method(vm));
}

static int32_t flags_of(const Object *specifier) {
    const Object *holder =
        class_field(specifier->class, "f", NULL) ? object_get(specifier, "f").first.object : specifier;
    return object_get(holder, "flags").first.as_int;
}

static Object *format_of(Vm *vm, const Object *specifier, char conversion) {
    int32_t flags = flags_of(specifier);
    int32_t width = object_get(specifier, "width").first.as_int,
            precision = object_get(specifier, "precision").first.as_int;
    Buffer text = {0};
    buffer_add_char(&text, '%');
    for (size_t bit = 0; bit < strlen(FLAG_LETTERS); bit++) {
        if (flags & ~FLAG_UPPERCASE & 1 << bit) buffer_add_char(&text, FLAG_LETTERS[bit]);
    }
    if (width != -1) buffer_add_integer(&text, width);
    if (precision != -1) buffer_format(&text, ".%d", precision);
    buffer_add_char(&text, (char)(flags & FLAG_UPPERCASE ? conversion - 'a' + 'A' : conversion));
    Object *format = string_from_utf8(vm, text.data, text.length);
    buffer_free(&text);
    return format;
}

static Value append_deferred(Vm *vm, const Slot *arguments, Recipe recipe, char conversion) {
    const Method *method = native_method(vm);
    const Object *specifier = arguments[0].object;
    const Object *formatter =
        has_formatter_argument(method) ? arguments[1].object : object_get(specifier, "this$0").first.object;
    recipe.kind = RECIPE_FORMAT;
    recipe.locale = arguments[method->argument_slots - 1].object;
    recipe.format = format_of(vm, specifier, conversion);
    Slot parameters[] = {object_get(formatter, "a").first, object_slot(string_of_recipe(vm, recipe))};
    return call_virtual(vm, "append", "(Ljava/lang/CharSequence;)Ljava/lang/Appendable;", parameters, NULL);
}

/* Without a width, a precision or upper case, the JDK appends a string as it is. */
static Value print_string(Vm *vm, Slot *arguments, Object *string) {
    const Object *specifier = arguments[0].object;
    if (object_get(specifier, "width").first.as_int == -1 && object_get(specifier, "precision").first.as_int == -1 &&
        !(flags_of(specifier) & FLAG_UPPERCASE))
        return native_fall_back(vm, arguments);
    return append_deferred(vm, arguments, (Recipe){.text = string}, 's');
}

/* The flags for a sign are an error in octal and hexadecimal, which must be thrown now. */
static Value print_number(Vm *vm, Slot *arguments, Term *term, PrimitiveType type) {
    const Object *specifier = arguments[0].object;
    char conversion = (char)object_get(specifier, "c").first.as_int;
    if (strchr("ox", conversion) && flags_of(specifier) & SIGN_FLAGS) return native_fall_back(vm, arguments);
    return append_deferred(vm, arguments, (Recipe){.term = term, .type = type}, conversion);
}

/* A format may have been symbolic itself. */
static bool make_specifier_concrete(Vm *vm, Object *specifier) {
    static const char *const names[] = {"width", "precision", "c"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        Value value = object_get(specifier, names[i]);
        if (!is_symbolic(value.first)) continue;
        if (!make_value_concrete(vm, &value, TYPE_INT)) return false;
        object_set(vm, specifier, names[i], value);
    }
    return true;
}

/* Serves every overload, and picks those that take one value and a locale. */
NATIVE(print) {
    const Method *method = native_method(vm);
    const char *type =
        has_formatter_argument(method) ? descriptor_skip(method->descriptor + 1) : method->descriptor + 1;
    const Slot *operand = operand_slot(vm, arguments);
    if (strcmp(descriptor_skip(type), LOCALE_LAST) != 0) return native_fall_back(vm, arguments);
    bool is_string = strncmp(type, JAVA_STRING, strlen(JAVA_STRING)) == 0;
    if ((is_string ? !is_symbolic_string(vm, operand->object) : !is_symbolic(*operand)) || text_is_being_worked_out(vm))
        return native_fall_back(vm, arguments);
    if (!make_specifier_concrete(vm, arguments[0].object)) return NOTHING;
    return is_string ? print_string(vm, arguments, operand->object)
                     : print_number(vm, arguments, slot_term(*operand), letter_type(*type));
}

/* `%c` of an int that is sure to be a char needs no choice about whether it is a code point. */
NATIVE(print_character) {
    Slot *operand = operand_slot(vm, arguments);
    PrimitiveType type;
    Value value;
    bool is_char = false;
    if (!box_open(vm, operand->object, &type, &value) || !is_symbolic(value.first) || type > TYPE_INT ||
        type == TYPE_BOOLEAN || type == TYPE_CHAR)
        return native_fall_back(vm, arguments);
    if (!is_implied(vm, character_between(slot_term(value.first), 0, UINT16_MAX), &is_char)) return NOTHING;
    if (is_char) operand->object = box_new(vm, TYPE_CHAR, (Value){.first = character_of_term(slot_term(value.first))});
    return native_fall_back(vm, arguments);
}

NATIVE(print_time) {
    Slot *operand = operand_slot(vm, arguments);
    PrimitiveType type;
    Value value;
    if (box_open(vm, operand->object, &type, &value) && type == TYPE_LONG) {
        if (!make_value_concrete(vm, &value, type)) return NOTHING;
        operand->object = box_new(vm, type, value);
    }
    return native_fall_back(vm, arguments);
}

NATIVE(defer_with_copy) {
    Method *method = native_method(vm);
    Recipe recipe = {.kind = RECIPE_CALL, .type = letter_type(method->descriptor[1]), .term = slot_term(arguments[1])};
    recipe.method = method;
    recipe.receiver = vm->result.first.object;
    return object_value(string_of_recipe(vm, recipe));
}

/* The program may change its format before the text is looked into. One that must not round throws for some values. */
NATIVE(format_number) {
    const Object *format = arguments[0].object;
    if (strcmp(format->class->name, "java/text/DecimalFormat") != 0) return native_fall_back(vm, arguments);
    const Object *rounding = object_get(format, "roundingMode").first.object;
    if (rounding == static_get(rounding->class, "UNNECESSARY").first.object) return native_fall_back(vm, arguments);
    return call_virtual(vm, "clone", "()Ljava/lang/Object;", arguments, defer_with_copy);
}

const NativeClass formatter_natives[] = {
    NATIVES("java/util/Formatter$FormatSpecifier", ALWAYS("print", NULL, print),
            ALWAYS("printCharacter", NULL, print_character), ALWAYS("printDateTime", NULL, print_time)),
    NATIVES("java/text/DecimalFormat", {"format", NULL, native_fall_back}),
    NATIVES("java/text/NumberFormat", IF_SYMBOLIC("format", "(D)" JAVA_STRING, format_number),
            IF_SYMBOLIC("format", "(J)" JAVA_STRING, format_number)),
    {0}};
