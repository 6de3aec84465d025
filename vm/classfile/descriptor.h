/* Walking field and method descriptors that the parser has already checked. */
#pragma once

#include <stdbool.h>
#include <string.h>

/* The position after the type that begins at `type`. */
static inline const char *descriptor_skip(const char *type) {
    while (*type == '[') type++;
    return *type == 'L' ? strchr(type, ';') + 1 : type + 1;
}

/* How many slots a value takes whose descriptor begins with `letter`. */
static inline unsigned descriptor_slots(char letter) {
    return letter == 'V' ? 0 : letter == 'J' || letter == 'D' ? 2 : 1;
}

static inline bool descriptor_is_reference(char letter) {
    return letter == 'L' || letter == '[';
}

static inline const char *descriptor_result(const char *method) {
    const char *type = method + 1;
    while (*type != ')') type = descriptor_skip(type);
    return type + 1;
}

/* Without the receiver. */
static inline unsigned descriptor_parameter_slots(const char *method) {
    unsigned slots = 0;
    for (const char *type = method + 1; *type != ')'; type = descriptor_skip(type)) slots += descriptor_slots(*type);
    return slots;
}

static inline unsigned descriptor_parameter_count(const char *descriptor) {
    unsigned count = 0;
    for (const char *type = descriptor + 1; *type != ')'; type = descriptor_skip(type)) count++;
    return count;
}
