/* The grammar of names and descriptors (JVMS 4.2, 4.3 and 4.4.7). */
#include "vm/classfile/descriptor.h"
#include "vm/classfile/parser.h"

enum { MOST_DIMENSIONS = 255, MOST_PARAMETER_SLOTS = 255 };

bool is_modified_utf8(const uint8_t *bytes, size_t length) {
    for (size_t i = 0; i < length;) {
        uint8_t first = bytes[i++];
        if (first == 0 || first >= 0xF0 || (first & 0xC0) == 0x80) return false;
        for (int rest = first < 0x80 ? 0 : first < 0xE0 ? 1 : 2; rest > 0; rest--)
            if (i == length || (bytes[i++] & 0xC0) != 0x80) return false;
    }
    return true;
}

/* The position after a class name, or NULL if one of its parts is empty. */
static const char *skip_class_name(const char *name) {
    for (;;) {
        size_t part = strcspn(name, ".;[/");
        if (!part) return NULL;
        if (name[part] != '/') return name + part;
        name += part + 1;
    }
}

/* The position after a field type, or NULL. */
static const char *skip_type(const char *type) {
    size_t dimensions = strspn(type, "[");
    if (dimensions > MOST_DIMENSIONS) return NULL;
    type += dimensions;
    if (*type != 'L') return *type && strchr("BCDFIJSZ", *type) ? type + 1 : NULL;
    const char *end = skip_class_name(type + 1);
    return end && *end == ';' ? end + 1 : NULL;
}

bool is_class_name(const char *name) {
    const char *end = skip_class_name(name);
    return end && !*end;
}

bool is_field_name(const char *name) {
    return *name && !strpbrk(name, ".;[/");
}

bool is_method_name(const char *name) {
    return (*name && !strpbrk(name, ".;[/<>")) || !strcmp(name, "<init>") || !strcmp(name, "<clinit>");
}

bool is_field_descriptor(const char *descriptor) {
    const char *end = skip_type(descriptor);
    return end && !*end;
}

bool is_method_descriptor(const char *descriptor) {
    if (*descriptor != '(') return false;
    const char *type = descriptor + 1;
    for (unsigned slots = 0; *type != ')';) {
        slots += descriptor_slots(*type);
        type = skip_type(type);
        if (!type || slots > MOST_PARAMETER_SLOTS) return false;
    }
    return !strcmp(type + 1, "V") || is_field_descriptor(type + 1);
}
