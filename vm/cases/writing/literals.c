#include "vm/cases/writing/literals.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "base/unicode.h"
#include "vm/classfile/descriptor.h"
#include "vm/runtime/strings.h"
#include "vm/solver/format.h"

enum { LONGEST_LITERAL = 8000, DEEPEST_ARRAY = 4, SHORTEST_RUN = 4 };

static const char *keep(Buffer *text) {
    const char *kept = text->length <= LONGEST_LITERAL ? gc_string(buffer_text(text), text->length) : NULL;
    buffer_free(text);
    return kept;
}

/* The units that a Unicode escape would turn into the end of the literal or of the line all have escapes of their own.
 */
static void add_unit(Buffer *out, uint16_t unit, char quote) {
    static const char special[] = "\b\t\n\f\r\\", letters[] = "btnfr\\";
    const char *found = unit && unit < 0x80 ? strchr(special, unit) : NULL;
    if (found || unit == (uint16_t)quote)
        buffer_format(out, "\\%c", found ? letters[found - special] : quote);
    else if (unit < ' ' || unit > '~')
        buffer_format(out, "\\u%04x", unit);
    else
        buffer_add_char(out, (char)unit);
}

static const char *constant_of(Names *names, PrimitiveType type, const char *sign, const char *name) {
    return gc_format("%s%s.%s", sign, names_class(names, names->vm->known.boxes[type]), name);
}

/* With the fewest digits that give the same bits. */
static const char *floating(Names *names, double value, PrimitiveType type) {
    bool is_float = type == TYPE_FLOAT;
    const char *sign = signbit(value) ? "-" : "";
    if (isnan(value)) return constant_of(names, type, "", "NaN");
    if (isinf(value)) return constant_of(names, type, "", value < 0 ? "NEGATIVE_INFINITY" : "POSITIVE_INFINITY");
    if (fabs(value) == (is_float ? 0x1.fffffep127 : 0x1.fffffffffffffp1023))
        return constant_of(names, type, sign, "MAX_VALUE");
    if (fabs(value) == (is_float ? 0x1p-149 : 0x1p-1074)) return constant_of(names, type, sign, "MIN_VALUE");
    char text[40];
    for (int digits = 1; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (is_float ? strtof(text, NULL) == (float)value : strtod(text, NULL) == value) break;
    }
    if (strstr(text, "e+") && fabs(value) < 1e7) snprintf(text, sizeof text, "%.1f", value);
    return gc_format("%s%s%s", text, strpbrk(text, ".e") ? "" : ".0", is_float ? "f" : "");
}

/* As an element of an array of that type, where it needs no cast. */
static const char *element(Names *names, Bits bits, PrimitiveType type) {
    static const int64_t greatest[] = {
        [TYPE_BYTE] = INT8_MAX, [TYPE_SHORT] = INT16_MAX, [TYPE_INT] = INT32_MAX, [TYPE_LONG] = INT64_MAX};
    Value value = bits_value(bits, type);
    if (type == TYPE_BOOLEAN) return bits ? "true" : "false";
    if (type >= TYPE_FLOAT)
        return floating(names, type == TYPE_FLOAT ? value.first.as_float : value.second.as_double, type);
    if (type == TYPE_CHAR) {
        Buffer text = {0};
        add_unit(&text, (uint16_t)bits, '\'');
        return gc_format("'%s'", keep(&text));
    }
    if (bits == greatest[type] || bits == ~greatest[type])
        return constant_of(names, type, "", bits < 0 ? "MIN_VALUE" : "MAX_VALUE");
    if (type >= TYPE_INT && (bits == greatest[type] - 1 || bits == -greatest[type]))
        return constant_of(names, type, "", bits < 0 ? "MIN_VALUE + 1" : "MAX_VALUE - 1");
    return gc_format("%" PRId64 "%s", bits, type == TYPE_LONG ? "L" : "");
}

const char *literal_of_primitive(Names *names, Bits bits, PrimitiveType type) {
    const char *text = element(names, bits, type);
    bool needs_cast = (type == TYPE_BYTE || type == TYPE_SHORT) && !strstr(text, "_VALUE");
    return needs_cast ? gc_format("(%s) %s", primitive_type_name(type), text) : text;
}

static const char *string_text(const Vm *vm, const Object *string) {
    Buffer text = {0};
    buffer_add_char(&text, '"');
    for (int32_t i = 0, length = string_length(vm, string); i < length && text.length <= LONGEST_LITERAL; i++)
        add_unit(&text, string_char_at(vm, string, i), '"');
    buffer_add_char(&text, '"');
    return keep(&text);
}

static bool is_all_zero(const Array *array) {
    size_t size = (size_t)array->length * array->class->element_size;
    return !size || (!array->data[0] && memcmp(array->data, array->data + 1, size - 1) == 0);
}

static const char *object_text(Names *names, Object *object, int depth);

static const char *array_text(Names *names, const Array *array, int depth) {
    if (depth > DEEPEST_ARRAY || !names_may_use_class(names, array->class)) return NULL;
    const char *type = names_class(names, array->class), *brackets = strchr(type, '[');
    if ((!array->length || array->length >= SHORTEST_RUN) && is_all_zero(array))
        return gc_format("new %.*s[%d]%s", (int)(brackets - type), type, array->length, brackets + 2);
    char letter = array->class->component->letter;
    Buffer text = {0};
    buffer_format(&text, "new %s {", type);
    const char *each = "";
    for (int32_t i = 0; i < array->length && each && text.length <= LONGEST_LITERAL; i++) {
        Value value = array_get(array, i);
        each = descriptor_is_reference(letter)
                   ? object_text(names, value.first.object, depth + 1)
                   : element(names, value_bits(value, letter_type(letter)), letter_type(letter));
        if (each) buffer_format(&text, "%s%s", i ? ", " : "", each);
    }
    buffer_add_char(&text, '}');
    const char *kept = keep(&text);
    return each ? kept : NULL;
}

static const char *object_text(Names *names, Object *object, int depth) {
    Vm *vm = names->vm;
    PrimitiveType type;
    Value value;
    if (!object) return "null";
    Class *class = object->class;
    if (class == vm->known.string) return string_text(vm, object);
    if (strcmp(class->name, "java/lang/Class") == 0)
        return names_may_use_class(names, mirror_class(object))
                   ? gc_format("%s.class", names_class(names, mirror_class(object)))
                   : NULL;
    if (class->component) return array_text(names, (const Array *)object, depth);
    if (box_open(vm, object, &type, &value)) {
        const char *text = literal_of_primitive(names, value_bits(value, type), type);
        if (depth) return text;
        return constant_of(names, type, "",
                           type != TYPE_BOOLEAN ? gc_format("valueOf(%s)", text)
                           : *text == 't'       ? "TRUE"
                                                : "FALSE");
    }
    if (!(class->access & ACC_ENUM)) return NULL;
    if (class->super != vm->known.enumeration) class = class->super;
    const Object *name = field_get(object, class_field(vm->known.enumeration, "name", NULL)).first.object;
    return names_may_use_class(names, class) ? gc_format("%s.%s", names_class(names, class), string_utf8(vm, name))
                                             : NULL;
}

const char *literal_of_object(Names *names, Object *object) {
    return object_text(names, object, 0);
}

const char *literal_comment(const char *text) {
    Buffer out = {0};
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t point = utf8_decode(&text, end);
        if (point == '\\' && *text == 'u') {
            buffer_add(&out, "U+");
            text++;
        } else if (point < ' ' || point > '~') {
            buffer_format(&out, "U+%04x", point);
        } else {
            buffer_add_char(&out, (char)point);
        }
    }
    const char *kept = keep(&out);
    return kept ? kept : "";
}
