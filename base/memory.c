#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void memory_exhausted(void) {
    fputs("muli: out of memory: the system gives this process no more\n", stderr);
    exit(3);
}

static void *checked(void *memory) {
    if (!memory) memory_exhausted();
    return memory;
}

void *memory_allocate(size_t size) {
    return checked(calloc(1, size ? size : 1));
}

void *memory_resize(void *memory, size_t size) {
    return checked(realloc(memory, size ? size : 1));
}

char *string_copy(const char *text) {
    return text ? string_copy_length(text, strlen(text)) : NULL;
}

char *string_copy_length(const char *text, size_t length) {
    char *copy = memory_allocate(length + 1);
    if (length) memcpy(copy, text, length);
    return copy;
}

char *string_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return checked(length < 0 ? NULL : text);
}
