#include "lsp/language/documents/text.h"

#include <string.h>

#include "base/unicode.h"

static void find_lines(Text *text) {
    const char *bytes = text->bytes.data;
    text->lines.count = 0;
    VECTOR_PUSH(&text->lines, 0);
    for (uint32_t i = 0; i < text->bytes.length; i++) {
        if (bytes[i] == '\n' || (bytes[i] == '\r' && bytes[i + 1] != '\n')) VECTOR_PUSH(&text->lines, i + 1);
    }
}

void text_replace(Text *text, Span span, const char *bytes, size_t length) {
    Buffer changed = {0};
    const char *old = buffer_text(&text->bytes);
    buffer_append(&changed, old, span.start);
    buffer_append(&changed, bytes, length);
    buffer_append(&changed, old + span.end, text->bytes.length - span.end);
    buffer_add_char(&changed, '\0'); /* so that even an empty text has `data` */
    buffer_truncate(&changed, changed.length - 1);
    buffer_free(&text->bytes);
    text->bytes = changed;
    find_lines(text);
}

void text_free(Text *text) {
    buffer_free(&text->bytes);
    VECTOR_FREE(&text->lines);
}

uint32_t text_line_end(const Text *text, uint32_t line) {
    if (line + 1 >= text->lines.count) return text->bytes.length;
    uint32_t end = text->lines.items[line + 1] - 1;
    bool is_crlf = end > text->lines.items[line] && text->bytes.data[end] == '\n' && text->bytes.data[end - 1] == '\r';
    return is_crlf ? end - 1 : end;
}

uint32_t text_offset(const Text *text, uint64_t line, uint64_t column, Encoding encoding) {
    if (line >= text->lines.count) return text->bytes.length;
    const char *cursor = text->bytes.data + text->lines.items[line];
    const char *end = text->bytes.data + text_line_end(text, line);
    for (uint64_t passed = 0; passed < column && cursor < end;) {
        const char *before = cursor;
        uint32_t units = utf8_decode(&cursor, end) > 0xFFFF ? 2 : 1;
        passed += encoding == ENCODING_UTF8 ? (uint32_t)(cursor - before) : units;
    }
    return cursor - text->bytes.data;
}

uint32_t text_line_of(const Text *text, uint32_t offset) {
    size_t low = 0, high = text->lines.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (text->lines.items[middle] <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

uint32_t text_width(const Text *text, Span span, Encoding encoding) {
    uint32_t length = span.end - span.start;
    return encoding == ENCODING_UTF8 ? length : utf8_length_in_utf16(text->bytes.data + span.start, length);
}

const char *text_line_break(const Text *text) {
    const char *first = text->bytes.data + text_line_end(text, 0);
    if (first[0] != '\r') return "\n";
    return first[1] == '\n' ? "\r\n" : "\r";
}

json_t *text_position(const Text *text, uint32_t offset, Encoding encoding) {
    if (offset > text->bytes.length) offset = text->bytes.length;
    uint32_t line = text_line_of(text, offset);
    uint32_t column = text_width(text, (Span){text->lines.items[line], offset}, encoding);
    return json_pack("{si si}", "line", (int)line, "character", (int)column);
}

json_t *text_range(const Text *text, Span span, Encoding encoding) {
    return json_pack("{so so}", "start", text_position(text, span.start, encoding), "end",
                     text_position(text, span.end, encoding));
}

bool text_read_position(const Text *text, const json_t *position, Encoding encoding, uint32_t *offset) {
    json_int_t line, column;
    if (json_unpack((json_t *)position, "{sI sI}", "line", &line, "character", &column) != 0) return false;
    if (line < 0 || column < 0) return false;
    *offset = text_offset(text, line, column, encoding);
    return true;
}

bool text_read_range(const Text *text, const json_t *range, Encoding encoding, Span *span) {
    return text_read_position(text, json_object_get(range, "start"), encoding, &span->start) &&
           text_read_position(text, json_object_get(range, "end"), encoding, &span->end) && span->start <= span->end;
}

bool span_shift(Span *span, Span edit, uint32_t length) {
    if (span->end <= edit.start) return true;
    bool is_after = span->start >= edit.end;
    if (span->start > edit.start || is_after)
        span->start = is_after ? span->start - edit.end + edit.start + length : edit.start;
    span->end = (span->end > edit.end ? span->end - edit.end : 0) + edit.start + length;
    return is_after;
}
