/* malloc-family allocation that never returns NULL: when the C heap is exhausted the process ends with status 3. */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

_Noreturn void memory_exhausted(void);

/* Zeroed memory. The caller frees every result of this module with free(). */
void *memory_allocate(size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *memory, size_t size) __attribute__((returns_nonnull));

/* NULL copies to NULL. */
char *string_copy(const char *text);
char *string_copy_length(const char *text, size_t length) __attribute__((returns_nonnull));
char *string_format(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
