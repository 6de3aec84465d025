#include "lsp/compiler/decode.h"

#include <ctype.h>
#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"

static const char UTF8_MARK[] = "\xEF\xBB\xBF";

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

static bool is_ascii_letter(uint8_t byte) {
    return byte < 0x80 && isalpha(byte);
}

/* Western text has its accented letters among plain ones. Other scripts come as runs of bytes above ASCII, and the
 * letters of Central Europe as signs in the middle of a word. `run` is such bytes, between `before` and `after`. */
static bool looks_foreign(const uint8_t *run, size_t length, uint8_t before, uint8_t after) {
    static const char undefined[] = "\x81\x8D\x8F\x90\x9D", never_in_words[] = "\xA3\xA5\xAF\xB3\xB6\xB9\xBC\xBE\xBF";
    bool is_in_word = is_ascii_letter(before) && is_ascii_letter(after), varies = false;
    for (size_t i = 0; i < length; i++) {
        if (strchr(undefined, run[i]) || (is_in_word && strchr(never_in_words, run[i]))) return true;
        varies |= run[i] != run[0];
    }
    return varies && length > (is_ascii_letter(before) || is_ascii_letter(after) ? 2 : 1);
}

/* A stray byte was typed in an editor that took the file for Windows-1252. Returns whether there was one. */
static bool decode_utf8(Buffer *out, const char *bytes, size_t length) {
    const char *start = bytes, *end = bytes + length, *whole = bytes;
    while (bytes < end) {
        if (!skip_stray_byte(&bytes, end)) continue;
        utf8_append_valid(out, whole, (size_t)(bytes - 1 - whole));
        decode_windows_1252(out, (const uint8_t *)bytes - 1, 1);
        whole = bytes;
    }
    utf8_append_valid(out, whole, (size_t)(end - whole));
    return whole != start;
}

/* Goes by runs of ASCII and of other bytes, since no character reaches from one into the other. */
static DecodingProblem decode_by_guess(Buffer *out, const char *bytes, size_t length, bool is_utf8) {
    const uint8_t *raw = (const uint8_t *)bytes;
    DecodingProblem problem = {0};
    for (size_t start = 0, end = 0; start < length; start = end) {
        while (end < length && (raw[end] < 0x80) == (raw[start] < 0x80)) end++;
        size_t offset = out->length;
        bool is_guessed = raw[start] >= 0x80 && !is_utf8;
        if (is_guessed)
            decode_windows_1252(out, raw + start, end - start);
        else
            is_guessed = decode_utf8(out, bytes + start, end - start);
        if (is_guessed && !problem.message &&
            looks_foreign(raw + start, end - start, start ? raw[start - 1] : 0, end < length ? raw[end] : 0))
            problem = (DecodingProblem){
                string_copy("this is not UTF-8, and looks wrong as Windows-1252; name the file's "
                            "encoding, such as CP1251 or GBK, with --encoding or the setting `encoding`"),
                offset};
    }
    return problem;
}

static bool open_converter(const char *encoding, iconv_t *converter) {
    /* iconv's Shift_JIS has a yen sign for the backslash, which javac's has not. */
    bool is_shift_jis =
        !strcasecmp(encoding, "SJIS") || !strcasecmp(encoding, "Shift_JIS") || !strcasecmp(encoding, "Shift-JIS");
    *converter = iconv_open("UTF-8", is_shift_jis ? "CP932" : encoding);
    return (intptr_t)*converter != -1;
}

char *encoding_refusal(const char *encoding) {
    iconv_t converter;
    if (!encoding || !*encoding) return NULL;
    if (!open_converter(encoding, &converter))
        return string_format("there is no encoding \"%s\"; `iconv --list` shows their names, such as CP1251 and GBK",
                             encoding);
    iconv_close(converter);
    return NULL;
}

/* With NULL for `bytes`, appends what the converter has held back. False at bytes that mean nothing. */
static bool convert(iconv_t converter, Buffer *out, char **bytes, size_t *left) {
    char chunk[1 << 12], *end = chunk;
    size_t room = sizeof chunk;
    bool is_sound = iconv(converter, bytes, left, &end, &room) != (size_t)-1 || errno == E2BIG;
    buffer_append(out, chunk, (size_t)(end - chunk));
    return is_sound;
}

static DecodingProblem decode_named(Buffer *out, const char *bytes, size_t length, const char *encoding) {
    iconv_t converter;
    if (!open_converter(encoding, &converter)) return (DecodingProblem){encoding_refusal(encoding), 0, true};
    DecodingProblem problem = {0};
    for (char *at = (char *)bytes; length > 0;) {
        if (convert(converter, out, &at, &length)) continue;
        if (!problem.message)
            problem = (DecodingProblem){
                string_format("the byte 0x%02X means nothing here in the encoding %s", (uint8_t)*at, encoding),
                out->length, true};
        utf8_encode(out, UNICODE_REPLACEMENT);
        at++, length--;
    }
    convert(converter, out, NULL, NULL);
    iconv_close(converter);
    return problem;
}

DecodingProblem source_decode_as(Buffer *out, const char *bytes, size_t length, const char *encoding) {
    const uint8_t *raw = (const uint8_t *)bytes;
    size_t mark = strlen(UTF8_MARK);
    if (length >= mark && memcmp(bytes, UTF8_MARK, mark) == 0)
        return decode_by_guess(out, bytes + mark, length - mark, true);
    /* Java begins with an ASCII character, so UTF-16 shows even without its mark. UTF-32 goes on with two zeros. */
    bool may_be_utf16 = length == 2 || (length >= 4 && (raw[2] || raw[3]));
    bool is_little = may_be_utf16 && ((raw[0] == 0xFF && raw[1] == 0xFE) || (raw[0] && !raw[1]));
    bool is_big = may_be_utf16 && ((raw[0] == 0xFE && raw[1] == 0xFF) || (!raw[0] && raw[1]));
    if (is_little || is_big) {
        decode_utf16(out, raw, length, is_big);
        return (DecodingProblem){0};
    }
    if (encoding && *encoding) return decode_named(out, bytes, length, encoding);
    if (length >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4)))
        return decode_named(out, bytes, length, "UTF-32");
    return decode_by_guess(out, bytes, length, is_mostly_utf8(bytes, length));
}

void source_decode(Buffer *out, const char *bytes, size_t length) {
    free(source_decode_as(out, bytes, length, NULL).message);
}
