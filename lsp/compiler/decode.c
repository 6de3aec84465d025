/* Source files as people save them. */
#include <string.h>

#include "base/unicode.h"
#include "lsp/compiler/source.h"

/* Moves past one character of UTF-8, or past a byte that begins none, for which it gives true. */
static bool skip_stray_byte(const char **at, const char *end) {
    const char *start = *at;
    return utf8_decode(at, end) == UNICODE_REPLACEMENT && *at - start == 1;
}

/* Windows-1252 forms UTF-8 only by chance, and hardly ever with 0xC3, which begins the accented letters. */
static bool is_mostly_utf8(const char *bytes, size_t length) {
    size_t evidence = 0, strays = 0;
    for (const char *end = bytes + length; bytes < end;) {
        uint8_t first = (uint8_t)*bytes;
        if (skip_stray_byte(&bytes, end))
            strays++;
        else if (first >= 0x80)
            evidence += first == 0xC3 ? 2 : 1;
    }
    return !strays || evidence > strays;
}

static void decode_utf16(Buffer *out, const uint8_t *bytes, size_t length, bool is_big_endian) {
    for (size_t i = 0; i + 1 < length; i += 2) {
        uint32_t unit = (uint32_t)bytes[i + !is_big_endian] << 8 | bytes[i + is_big_endian];
        uint32_t next =
            i + 3 < length ? (uint32_t)bytes[i + 2 + !is_big_endian] << 8 | bytes[i + 2 + is_big_endian] : 0;
        if (is_high_surrogate(unit) && is_low_surrogate(next)) {
            unit = join_surrogates(unit, next);
            i += 2;
        }
        if (i || unit != 0xFEFF) utf8_encode(out, unit);
    }
}

static void decode_windows_1252(Buffer *out, const uint8_t *bytes, size_t length) {
    static const uint16_t from_0x80[] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                         0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                         0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                         0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    for (size_t i = 0; i < length; i++)
        utf8_encode(out, bytes[i] >= 0x80 && bytes[i] < 0xA0 ? from_0x80[bytes[i] - 0x80] : bytes[i]);
}

/* A stray byte was typed in an editor that took the file for Windows-1252. */
static void decode_utf8(Buffer *out, const char *bytes, size_t length) {
    const char *end = bytes + length, *whole = bytes;
    while (bytes < end) {
        if (!skip_stray_byte(&bytes, end)) continue;
        utf8_append_valid(out, whole, (size_t)(bytes - 1 - whole));
        decode_windows_1252(out, (const uint8_t *)bytes - 1, 1);
        whole = bytes;
    }
    utf8_append_valid(out, whole, (size_t)(end - whole));
}

void source_decode(Buffer *out, const char *bytes, size_t length) {
    const uint8_t *raw = (const uint8_t *)bytes;
    size_t mark = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    /* Java begins with an ASCII character, so UTF-16 shows even without its mark. */
    if (length >= 2 && ((raw[0] == 0xFF && raw[1] == 0xFE) || (raw[0] && !raw[1])))
        decode_utf16(out, raw, length, false);
    else if (length >= 2 && ((raw[0] == 0xFE && raw[1] == 0xFF) || (!raw[0] && raw[1])))
        decode_utf16(out, raw, length, true);
    else if (mark || is_mostly_utf8(bytes, length))
        decode_utf8(out, bytes + mark, length - mark);
    else
        decode_windows_1252(out, raw, length);
}
