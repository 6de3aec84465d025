#include "vm/cases/writing/title.h"

#include <ctype.h>
#include <inttypes.h>

#include "vm/classfile/descriptor.h"
#include "vm/runtime/strings.h"

const char *capitalised(const char *word) {
    char *copy = gc_string(word, strlen(word));
    *copy = (char)toupper((unsigned char)*copy);
    return copy;
}

static const char *title_of_number(Bits bits) {
    static const char *const words[] = {"MinusOne", "Zero", "One"};
    enum { LARGEST_NAMED = 9999 };
    if (bits >= -1 && bits <= 1) return words[bits + 1];
    return bits > 0 && bits <= LARGEST_NAMED ? gc_format("%" PRId64, bits) : bits < 0 ? "Negative" : "Positive";
}

const char *title_of_name(const char *name) {
    char *title = gc_string(name, strlen(name)), *next = title;
    for (const char *each = name; *each; each++) {
        bool follows_capital = each > name && isupper((unsigned char)each[-1]);
        if (*each != '_') *next++ = (char)(follows_capital ? tolower((unsigned char)*each) : *each);
    }
    *next = '\0';
    return capitalised(title);
}

/* A word speaks for itself. */
static const char *title_of_text(const char *text) {
    enum { SHORTEST_WORD = 3, LONGEST_WORD = 14 };
    size_t length = 0;
    while (isalpha((unsigned char)text[length])) length++;
    bool is_word = !text[length] && length >= SHORTEST_WORD && length <= LONGEST_WORD && text[0] != text[1];
    return is_word ? title_of_name(text) : *text ? "Text" : "EmptyText";
}

const char *title_of(Vm *vm, Expression result) {
    Object *object = result.value.first.object;
    PrimitiveType type = letter_type(result.type->letter);
    if (descriptor_is_reference(result.type->letter)) {
        if (!object) return "Null";
        if (object->class->component) return ((Array *)object)->length ? "Array" : "EmptyArray";
        if (object->class == vm->known.string) return title_of_text(string_utf8(vm, object));
        if (object->class->access & ACC_ENUM)
            return title_of_name(
                string_utf8(vm, field_get(object, class_field(vm->known.enumeration, "name", NULL)).first.object));
        if (!box_open(vm, object, &type, &result.value))
            return class_simple_name(result.type->component ? vm->known.object : result.type);
    }
    Bits bits = value_bits(result.value, type);
    if (type == TYPE_BOOLEAN) return bits ? "True" : "False";
    return type == TYPE_CHAR ? "Character" : type >= TYPE_FLOAT && bits ? "Number" : title_of_number(bits);
}
