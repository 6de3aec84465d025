/* A growing string of bytes on the C heap. {0} is empty; once written to, `data` is always NUL-terminated. */
#pragma once

#include <stdarg.h>
#include <stddef.h>

#include "base/memory.h"

typedef struct Buffer {
    char *data;
    size_t length, capacity;
} Buffer;

void buffer_append(Buffer *buffer, const void *bytes, size_t length);
void buffer_add(Buffer *buffer, const char *text);
void buffer_add_char(Buffer *buffer, char byte);
void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) __attribute__((format(printf, 2, 0)));
void buffer_truncate(Buffer *buffer, size_t length);

/* The contents, never NULL, valid until the next change. */
const char *buffer_text(const Buffer *buffer);

/* Hands the contents, never NULL, to the caller and leaves the buffer empty. */
char *buffer_take(Buffer *buffer) __attribute__((returns_nonnull));
void buffer_free(Buffer *buffer);
