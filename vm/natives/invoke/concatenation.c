/* String concatenation. Bytecode turns objects and floating-point numbers into strings, and one native joins those
 * with the integers, characters and constant text, in a single allocation. */
#include "vm/natives/invoke/bootstrap.h"
#include "vm/runtime/text/recipe.h"

/* In StringConcatFactory's recipes the second tag stands for a constant. In ours it escapes the next character. */
enum { TAG_OPERAND = 1, TAG_CONSTANT = 2, TAG_ESCAPE = 2 };
enum { LONGEST_DECIMAL = 20 };

/* The first pass has no `data`, and only measures. */
typedef struct Output {
    uint8_t *data;
    int64_t length;
    bool is_wide;
} Output;

static void put_unit(Output *out, uint16_t unit) {
    if (!out->data)
        out->is_wide |= unit > LATIN1_MAX;
    else if (out->is_wide)
        ((uint16_t *)out->data)[out->length] = unit;
    else
        out->data[out->length] = (uint8_t)unit;
    out->length++;
}

static void put_latin1(Output *out, const void *text, size_t length) {
    if (out->data && !out->is_wide) memcpy(out->data + out->length, text, length);
    for (size_t i = 0; out->data && out->is_wide && i < length; i++)
        ((uint16_t *)out->data)[out->length + (int64_t)i] = ((const uint8_t *)text)[i];
    out->length += (int64_t)length;
}

static void put_string(const Vm *vm, Output *out, const Object *string) {
    if (!string) {
        put_latin1(out, "null", strlen("null"));
        return;
    }
    const Array *value = string->fields[vm->known.string_value].array;
    if (!string->fields[vm->known.string_coder].as_int) {
        put_latin1(out, value->data, (size_t)value->length);
        return;
    }
    out->is_wide = true;
    if (out->data) memcpy(out->data + 2 * out->length, value->data, (size_t)value->length);
    out->length += value->length / 2;
}

static void put_decimal(Output *out, int64_t number) {
    char digits[LONGEST_DECIMAL];
    char *start = digits + sizeof digits;
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do {
        *--start = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest);
    if (number < 0) *--start = '-';
    put_latin1(out, start, (size_t)(digits + sizeof digits - start));
}

static void put_operand(const Vm *vm, Output *out, char letter, const Slot *operand) {
    switch (letter) {
    case 'L': put_string(vm, out, operand->object); break;
    case 'C': put_unit(out, (uint16_t)operand->as_int); break;
    case 'Z': put_latin1(out, operand->as_int ? "true" : "false", operand->as_int ? 4 : 5); break;
    case 'J': put_decimal(out, long_at(operand)); break;
    default: put_decimal(out, operand->as_int);
    }
}

static void follow_recipe(const Vm *vm, Output *out, const Object *recipe, const char *type, const Slot *operand) {
    for (int32_t i = 0, length = string_length(vm, recipe); i < length; i++) {
        uint16_t unit = string_char_at(vm, recipe, i);
        if (unit != TAG_OPERAND) {
            put_unit(out, unit == TAG_ESCAPE ? string_char_at(vm, recipe, ++i) : unit);
            continue;
        }
        put_operand(vm, out, *type, operand);
        operand += descriptor_slots(*type);
        type = descriptor_skip(type);
    }
}

static bool has_symbolic_operand(const char *type, const Slot *operand) {
    for (; *type != ')'; operand += descriptor_slots(*type), type = descriptor_skip(type)) {
        if (*type == 'L' ? operand->object && text_has_symbols(operand->object) : is_symbolic(*operand)) return true;
    }
    return false;
}

static Object *operand_string(Vm *vm, char letter, const Slot *operand) {
    if (letter != 'L') return string_of_value(vm, value_at(operand, letter), letter_type(letter));
    return operand->object ? operand->object : string_literal(vm, "null");
}

static Object *join_deferring(Vm *vm, const Object *recipe, const char *type, const Slot *operand) {
    Object *joined = string_new(vm, "");
    CharacterList constant = {0};
    for (int32_t i = 0, length = string_length(vm, recipe); i <= length; i++) {
        uint16_t unit = i < length ? string_char_at(vm, recipe, i) : TAG_OPERAND;
        if (unit != TAG_OPERAND) {
            GC_PUSH(&constant, int_slot(unit == TAG_ESCAPE ? string_char_at(vm, recipe, ++i) : unit));
            continue;
        }
        if (constant.count) text_append(vm, joined, string_of_characters(vm, &constant));
        constant.count = 0;
        if (i == length) break;
        text_append(vm, joined, operand_string(vm, *type, operand));
        operand += descriptor_slots(*type);
        type = descriptor_skip(type);
    }
    return joined;
}

/* The last argument is the recipe. */
static Value join(Vm *vm, Slot *arguments) {
    const Method *method = native_method(vm);
    const char *types = method->descriptor + 1;
    const Object *recipe = arguments[method->argument_slots - 1].object;
    if (has_symbolic_operand(types, arguments)) return object_value(join_deferring(vm, recipe, types, arguments));

    Output measured = {0};
    follow_recipe(vm, &measured, recipe, types, arguments);
    int64_t size = measured.length << measured.is_wide;
    if (size > INT32_MAX) return throw_new(vm, "java/lang/OutOfMemoryError", "Overflow: String length out of range");
    Array *value = array_new(vm, vm->known.primitive_arrays[TYPE_BYTE], (int32_t)size);
    if (!value) return NOTHING;
    follow_recipe(vm, &(Output){value->data, 0, measured.is_wide}, recipe, types, arguments);

    Object *string = object_new(vm, vm->known.string);
    string->fields[vm->known.string_value].array = value;
    string->fields[vm->known.string_coder] = int_slot(measured.is_wide);
    return object_value(string);
}

void concatenation_text(Concatenation *concatenation, const char *text) {
    for (; *text; text++) {
        if (*text == TAG_OPERAND || *text == TAG_ESCAPE) buffer_add_char(&concatenation->recipe, TAG_ESCAPE);
        buffer_add_char(&concatenation->recipe, *text);
    }
}

void concatenation_operand(Concatenation *concatenation, Builder *builder, const char *type) {
    buffer_add_char(&concatenation->recipe, TAG_OPERAND);
    if (strchr("ZBCSIJ", *type)) {
        buffer_add_char(&concatenation->parameters, *type);
        return;
    }
    buffer_add(&concatenation->parameters, STRING_TYPE);
    if (strncmp(type, STRING_TYPE, strlen(STRING_TYPE)) != 0)
        emit_member(
            builder, JVM_INVOKESTATIC, "java/lang/String", "valueOf",
            gc_format("(%s)" STRING_TYPE, descriptor_is_reference(*type) ? OBJECT_TYPE : type_descriptor(type)));
}

void concatenation_end(Concatenation *concatenation, Builder *builder) {
    emit_string(builder, buffer_text(&concatenation->recipe));
    emit_native(builder, "concatenate",
                gc_format("(%s" STRING_TYPE ")" STRING_TYPE, buffer_text(&concatenation->parameters)), join);
    buffer_free(&concatenation->recipe);
    buffer_free(&concatenation->parameters);
}

void build_concatenation(Builder *builder, const DynamicSite *site) {
    static const char malformed[] = "the recipe of a string concatenation does not fit its arguments";
    const Constant *given = site_argument_as(site, 0, CONSTANT_STRING);
    char operands_only[UINT8_MAX + 1] = "";
    memset(operands_only, TAG_OPERAND, descriptor_parameter_count(site->descriptor));

    builder_method(builder, ACC_STATIC, "concatenate", site->descriptor);
    Concatenation concatenation = {0};
    const char *type = site->descriptor + 1;
    uint32_t slot = 0;
    uint32_t next_constant = 1;
    for (const char *recipe = given ? given->text : operands_only; *recipe; recipe++) {
        const Constant *text =
            *recipe == TAG_CONSTANT ? site_argument_as(site, next_constant++, CONSTANT_STRING) : NULL;
        if (text) {
            concatenation_text(&concatenation, text->text);
        } else if (*recipe == TAG_OPERAND && *type != ')') {
            emit_load(builder, type, slot);
            concatenation_operand(&concatenation, builder, type);
            slot += descriptor_slots(*type);
            type = descriptor_skip(type);
        } else if (*recipe == TAG_OPERAND || *recipe == TAG_CONSTANT) {
            builder_reject(builder, malformed);
        } else {
            buffer_add_char(&concatenation.recipe, *recipe);
        }
    }
    if (*type != ')') builder_reject(builder, malformed);
    concatenation_end(&concatenation, builder);
    emit_conversion(builder, STRING_TYPE, descriptor_result(site->descriptor));
    emit_return(builder, descriptor_result(site->descriptor));
}
