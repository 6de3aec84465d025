#include "lsp/compiler/ranges.h"

#include <string.h>

enum { COLUMN_BITS = 10, PRIVATE = 2 };

typedef struct Copier {
    const uint8_t *at, *end;
    Buffer *out;
    const Source *source;
    bool is_short;
    uint32_t code_name, ranges_name, lines_name, main_name, main_descriptors[2];
} Copier;

static uint32_t take(Copier *copier, size_t size) {
    uint32_t value = 0;
    copier->is_short |= (size_t)(copier->end - copier->at) < size;
    for (size_t i = 0; i < size && !copier->is_short; i++) value = value << 8 | *copier->at++;
    return value;
}

static void put(Buffer *out, uint32_t value, size_t size) {
    while (size--) buffer_add_char(out, (char)(value >> 8 * size));
}

static uint32_t copy(Copier *copier, size_t size) {
    uint32_t value = take(copier, size);
    put(copier->out, value, size);
    return value;
}

static void copy_bytes(Copier *copier, size_t length) {
    copier->is_short |= (size_t)(copier->end - copier->at) < length;
    if (copier->is_short) return;
    buffer_append(copier->out, copier->at, length);
    copier->at += length;
}

static void patch(const Copier *copier, size_t position, uint32_t value, size_t size) {
    while (size--) copier->out->data[position++] = (char)(value >> 8 * size);
}

static bool text_is(const Copier *copier, uint32_t length, const char *text) {
    return length == strlen(text) && (size_t)(copier->end - copier->at) >= length &&
           memcmp(copier->at, text, length) == 0;
}

static void copy_text(Copier *copier, uint32_t index) {
    uint32_t length = copy(copier, 2);
    if (text_is(copier, length, "Code")) copier->code_name = index;
    if (text_is(copier, length, "CharacterRangeTable")) copier->ranges_name = index;
    if (text_is(copier, length, "LineNumberTable")) copier->lines_name = index;
    if (text_is(copier, length, "main")) copier->main_name = index;
    if (text_is(copier, length, "([Ljava/lang/String;)V")) copier->main_descriptors[0] = index;
    if (text_is(copier, length, "()V")) copier->main_descriptors[1] = index;
    copy_bytes(copier, length);
}

/* Returns the index of the added name, or 0 if the pool is full. */
static uint32_t copy_constants(Copier *copier) {
    static const uint8_t sizes[] = {[3] = 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, [15] = 3, 2, 4, 4, 2, 2};
    size_t position = copier->out->length;
    uint32_t count = copy(copier, 2);
    for (uint32_t index = 1; index < count && !copier->is_short; index++) {
        uint32_t tag = copy(copier, 1), size = tag < COUNT_OF(sizes) ? sizes[tag] : 0;
        if (tag == 1) copy_text(copier, index);
        copy_bytes(copier, size);
        index += size == 8;
    }
    if (count == UINT16_MAX) return 0;
    patch(copier, position, count + 1, 2);
    buffer_append(copier->out, "\1\0\12MuliRanges", 13);
    return count;
}

static void put_point(const Copier *copier, uint32_t position, bool is_end) {
    uint32_t offset = source_java_offset(copier->source, position >> COLUMN_BITS, position & ((1 << COLUMN_BITS) - 1));
    SourcePoint point = source_point(copier->source, source_offset_from_java(copier->source, offset, is_end));
    put(copier->out, point.line, 4);
    put(copier->out, point.column, 4);
}

static void convert_ranges(Copier *copier) {
    for (uint32_t count = copy(copier, 2); count && !copier->is_short; count--) {
        copy(copier, 4);
        uint32_t start = take(copier, 4), end = take(copier, 4);
        copy(copier, 2);
        put_point(copier, start, false);
        put_point(copier, end, true);
    }
}

static void convert_lines(Copier *copier) {
    for (uint32_t count = copy(copier, 2); count && !copier->is_short; count--) {
        copy(copier, 2);
        put(copier->out, source_row(copier->source, take(copier, 2))->line, 2);
    }
}

/* Recurses once, into Code. */
static void copy_attributes(Copier *copier, uint32_t new_name, bool in_code) {
    for (uint32_t count = copy(copier, 2); count && !copier->is_short; count--) {
        uint32_t name = take(copier, 2);
        bool is_ranges = in_code && new_name && name == copier->ranges_name;
        put(copier->out, is_ranges ? new_name : name, 2);
        size_t position = copier->out->length;
        uint32_t length = copy(copier, 4);
        if (is_ranges) {
            convert_ranges(copier);
        } else if (in_code && name == copier->lines_name) {
            convert_lines(copier);
        } else if (!in_code && name == copier->code_name) {
            copy(copier, 4);
            copy_bytes(copier, copy(copier, 4));
            copy_bytes(copier, (size_t)copy(copier, 2) * 8);
            copy_attributes(copier, new_name, true);
        } else {
            copy_bytes(copier, length);
        }
        patch(copier, position, (uint32_t)(copier->out->length - position - 4), 4);
    }
}

static bool copy_members(Copier *copier, uint32_t new_name) {
    bool has_main = false;
    for (uint32_t count = copy(copier, 2); count && !copier->is_short; count--) {
        uint32_t access = copy(copier, 2), name = copy(copier, 2), descriptor = copy(copier, 2);
        has_main |= name == copier->main_name && !(access & PRIVATE) &&
                    (descriptor == copier->main_descriptors[0] || descriptor == copier->main_descriptors[1]);
        copy_attributes(copier, new_name, false);
    }
    return has_main;
}

bool class_with_ranges(Buffer *out, const uint8_t *bytes, size_t length, const Source *source, bool *has_main) {
    Copier copier = {.at = bytes, .end = bytes + length, .out = out, .source = source};
    copy_bytes(&copier, 8);
    uint32_t new_name = copy_constants(&copier);
    copy_bytes(&copier, 6);
    copy_bytes(&copier, (size_t)copy(&copier, 2) * 2);
    copy_members(&copier, new_name);
    *has_main = copy_members(&copier, new_name);
    copy_bytes(&copier, (size_t)(copier.end - copier.at));
    return !copier.is_short;
}
