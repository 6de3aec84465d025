/* Code points in UTF-8. */
#pragma once

#include <stdint.h>

#include "base/buffer.h"

enum { UNICODE_REPLACEMENT = 0xFFFD };

/* Reads one code point at `*cursor`, which must lie before `end`, and moves past it. It also accepts the modified
 * UTF-8 of class files: C0 80 is NUL and a surrogate comes back as itself. A bad byte reads as U+FFFD. */
uint32_t utf8_decode(const char **cursor, const char *end);

/* Appends valid UTF-8: a lone surrogate becomes U+FFFD. */
void utf8_encode(Buffer *buffer, uint32_t code_point);

/* The length of UTF-8 text in UTF-16 code units. */
size_t utf8_length_in_utf16(const char *text, size_t length);

/* Appends bytes of any kind as valid UTF-8, joining surrogate pairs that were encoded one by one. */
void utf8_append_valid(Buffer *buffer, const char *text, size_t length);

static inline int is_high_surrogate(uint32_t unit) {
    return unit >= 0xD800 && unit <= 0xDBFF;
}

static inline int is_low_surrogate(uint32_t unit) {
    return unit >= 0xDC00 && unit <= 0xDFFF;
}

static inline uint32_t join_surrogates(uint32_t high, uint32_t low) {
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}
