/* Concrete values as Java source. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "vm/solver/format.h"
#include "vm/solver/number.h"

const char *primitive_type_name(PrimitiveType type) {
    static const char *const NAMES[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double"};
    return NAMES[type];
}

static void format_char(Buffer *out, Bits value) {
    static const char ESCAPED[] = "\b\t\n\f\r'\\", LETTERS[] = "btnfr'\\";
    const char *escape = value > 0 && value < 0x7f ? strchr(ESCAPED, (int)value) : NULL;
    if (escape)
        buffer_format(out, "'\\%c'", LETTERS[escape - ESCAPED]);
    else
        buffer_format(out, value >= ' ' && value < 0x7f ? "'%c'" : "'\\u%04x'", (int)value);
}

/* The fewest digits that read back as the same value, laid out as Double.toString does. */
static void format_finite(Buffer *out, PrimitiveType type, double real) {
    char text[40];
    int decimals = 0;
    for (;; decimals++) {
        snprintf(text, sizeof text, "%.*e", decimals, real);
        if ((type == TYPE_FLOAT ? strtof(text, NULL) : strtod(text, NULL)) == real) break;
    }
    if (!decimals) snprintf(text, sizeof text, "%.1e", real);
    const char *mark = strchr(text, 'e');
    int exponent = (int)strtol(mark + 1, NULL, 10);
    if (exponent < -3 || exponent >= 7)
        buffer_format(out, "%.*sE%d", (int)(mark - text), text, exponent);
    else
        buffer_format(out, "%.*f", decimals > exponent ? decimals - exponent : 1, real);
    if (type == TYPE_FLOAT) buffer_add_char(out, 'f');
}

static void format_floating(Buffer *out, PrimitiveType type, double real) {
    const char *box = type == TYPE_FLOAT ? "Float" : "Double";
    if (isnan(real))
        buffer_format(out, "%s.NaN", box);
    else if (isinf(real))
        buffer_format(out, "%s.%s_INFINITY", box, real > 0 ? "POSITIVE" : "NEGATIVE");
    else
        format_finite(out, type, real);
}

void literal_format(Buffer *out, PrimitiveType type, Bits value) {
    if (type == TYPE_BOOLEAN)
        buffer_add(out, value ? "true" : "false");
    else if (type == TYPE_CHAR)
        format_char(out, value);
    else if (type_is_floating(type))
        format_floating(out, type, real_of_bits(type, value));
    else
        buffer_format(out, "%" PRId64 "%s", value, value == (int32_t)value ? "" : "L");
}
