#include "base/buffer.h"

#include <stdio.h>
#include <stdlib.h>

void buffer_grow(Buffer *buffer, size_t extra) {
    size_t needed = buffer->length + extra + 1;
    buffer->capacity = needed > 2 * buffer->capacity ? needed + 32 : 2 * buffer->capacity;
    buffer->data = memory_resize(buffer->data, buffer->capacity);
}

char *integer_write_before(char *end, int64_t number) {
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do *--end = (char)('0' + rest % 10);
    while (rest /= 10);
    if (number < 0) *--end = '-';
    return end;
}

/* Copying a fixed size needs no call, and what is too much is cut off again. */
void buffer_add_digits(Buffer *buffer, int64_t number) {
    char digits[2 * LONGEST_INTEGER] = "", *end = digits + LONGEST_INTEGER;
    const char *first = integer_write_before(end, number);
    memcpy(buffer_extend(buffer, LONGEST_INTEGER), first, LONGEST_INTEGER);
    buffer->length -= (size_t)(first - digits);
}

void buffer_vformat(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again); // NOLINT(clang-analyzer-valist.Uninitialized)
    va_end(again);
    if (length >= 0) vsnprintf(buffer_extend(buffer, (size_t)length), (size_t)length + 1, format, arguments);
}

void buffer_format(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(buffer, format, arguments);
    va_end(arguments);
}

void buffer_truncate(Buffer *buffer, size_t length) {
    if (length >= buffer->length) return;
    buffer->length = length;
    buffer->data[length] = '\0';
}

const char *buffer_text(const Buffer *buffer) {
    return buffer->data ? buffer->data : "";
}

char *buffer_take(Buffer *buffer) {
    char *text = buffer->data ? buffer->data : memory_allocate(1);
    *buffer = (Buffer){0};
    return text;
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}
