#include "base/unicode.h"

uint32_t utf8_decode(const char **cursor, const char *end) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t *bytes = (const uint8_t *)(*cursor)++;
    if (bytes[0] < 0x80) return bytes[0];
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) return UNICODE_REPLACEMENT;
    int extra = bytes[0] >= 0xF0 ? 3 : bytes[0] >= 0xE0 ? 2 : 1;
    if (end - *cursor < extra) return UNICODE_REPLACEMENT;
    uint32_t code_point = bytes[0] & (0x3FU >> extra);
    for (int i = 1; i <= extra; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return UNICODE_REPLACEMENT;
        code_point = code_point << 6 | (bytes[i] & 0x3F);
    }
    int is_modified_nul = extra == 1 && code_point == 0;
    if ((code_point < least[extra] && !is_modified_nul) || code_point > 0x10FFFF) return UNICODE_REPLACEMENT;
    *cursor += extra;
    return code_point;
}

void utf8_encode(Buffer *buffer, uint32_t code_point) {
    static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    if (is_high_surrogate(code_point) || is_low_surrogate(code_point)) code_point = UNICODE_REPLACEMENT;
    int extra = code_point >= 0x10000 ? 3 : code_point >= 0x800 ? 2 : code_point >= 0x80;
    uint8_t bytes[4] = {(uint8_t)(lead[extra] | code_point >> (6 * extra))};
    for (int i = 1; i <= extra; i++) bytes[i] = 0x80 | ((code_point >> (6 * (extra - i))) & 0x3F);
    buffer_append(buffer, bytes, (size_t)extra + 1);
}

size_t utf8_length_in_utf16(const char *text, size_t length) {
    size_t units = 0;
    for (const char *end = text + length; text < end;) units += utf8_decode(&text, end) >= 0x10000 ? 2 : 1;
    return units;
}

void utf8_append_valid(Buffer *buffer, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        uint32_t code_point = utf8_decode(&text, end);
        if (is_high_surrogate(code_point) && text < end) {
            const char *after = text;
            uint32_t low = utf8_decode(&after, end);
            if (is_low_surrogate(low)) {
                code_point = join_surrogates(code_point, low);
                text = after;
            }
        }
        utf8_encode(buffer, code_point);
    }
}
