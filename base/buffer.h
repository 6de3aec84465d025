/* A growing string of bytes on the C heap. {0} is empty; once written to, `data` is always NUL-terminated. */
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/memory.h"

typedef struct Buffer {
    char *data;
    size_t length, capacity;
} Buffer;

enum { LONGEST_INTEGER = sizeof "-9223372036854775808" - 1 };

/* Writes the number so that it ends before `end`, and returns where it begins. */
char *integer_write_before(char *end, int64_t number);

void buffer_grow(Buffer *buffer, size_t extra);

/* Adds that many bytes for the caller to fill in. */
static inline char *buffer_extend(Buffer *buffer, size_t length) {
    if (!buffer->data || buffer->length + length >= buffer->capacity) buffer_grow(buffer, length);
    char *room = buffer->data + buffer->length;
    buffer->length += length;
    room[length] = '\0';
    return room;
}

static inline void buffer_append(Buffer *buffer, const void *bytes, size_t length) {
    char *room = buffer_extend(buffer, length);
    if (length) memcpy(room, bytes, length);
}

static inline void buffer_add(Buffer *buffer, const char *text) {
    buffer_append(buffer, text, strlen(text));
}

static inline void buffer_add_char(Buffer *buffer, char byte) {
    *buffer_extend(buffer, 1) = byte;
}

void buffer_add_digits(Buffer *buffer, int64_t number);

static inline void buffer_add_integer(Buffer *buffer, int64_t number) {
    if (number >= 0 && number < 10)
        buffer_add_char(buffer, (char)('0' + number));
    else
        buffer_add_digits(buffer, number);
}

void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));
void buffer_truncate(Buffer *buffer, size_t length);

/* The contents, never NULL, valid until the next change. */
const char *buffer_text(const Buffer *buffer);

/* Hands the contents, never NULL, to the caller and leaves the buffer empty. */
char *buffer_take(Buffer *buffer) __attribute__((returns_nonnull));
void buffer_free(Buffer *buffer);
