#include "lsp/compiler/source.h"

#include <string.h>

#include "base/unicode.h"

enum { FREE_LENGTH = 4, QUOTED_AROUND = 100 };

void source_free(Source *source) {
    buffer_free(&source->text);
    buffer_free(&source->java);
    VECTOR_FREE(&source->replacements);
    VECTOR_FREE(&source->lines);
    VECTOR_FREE(&source->rows);
    strings_free(&source->types);
    free(source->package);
}

uint32_t source_offset_from_java(const Source *source, uint32_t java_offset, bool is_end) {
    size_t low = 0, high = source->replacements.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (source->replacements.items[middle].java_offset < java_offset)
            low = middle + 1;
        else
            high = middle;
    }
    if (!low) return java_offset;
    const Replacement *last = &source->replacements.items[low - 1];
    uint32_t java_end = last->java_offset + last->java_length;
    return java_offset >= java_end ? last->offset + FREE_LENGTH + (java_offset - java_end)
                                   : last->offset + (is_end ? FREE_LENGTH : 0);
}

SourcePoint source_point(const Source *source, uint32_t offset) {
    size_t low = 0, high = source->lines.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (source->lines.items[middle].offset <= offset)
            low = middle;
        else
            high = middle;
    }
    return (SourcePoint){(uint32_t)low + 1, offset - source->lines.items[low].offset + 1};
}

const SourceRow *source_row(const Source *source, uint32_t number) {
    return &source->rows.items[number >= 1 && number <= source->rows.count ? number - 1 : 0];
}

uint32_t source_java_offset(const Source *source, uint32_t line, uint32_t column) {
    const SourceRow *start = source_row(source, line);
    const char *at = buffer_text(&source->java) + start->java_byte,
               *end = buffer_text(&source->java) + source->java.length;
    uint32_t offset = start->java_offset;
    for (uint32_t width = 0; width + 1 < column && at < end;) {
        uint32_t code_point = utf8_decode(&at, end), units = code_point >= 0x10000 ? 2 : 1;
        width = code_point == '\t' ? width / TAB_WIDTH * TAB_WIDTH + TAB_WIDTH : width + units;
        offset += units;
    }
    return offset;
}

void source_quote(const Source *source, SourcePoint point, Buffer *out) {
    const char *at = buffer_text(&source->text) + source->lines.items[point.line - 1].byte,
               *end = at + strcspn(at, "\r\n");
    Buffer caret = {0};
    for (uint32_t column = 1; at < end && column < point.column + QUOTED_AROUND;) {
        uint32_t code_point = utf8_decode(&at, end);
        if (column + QUOTED_AROUND > point.column) {
            utf8_encode(out, code_point);
            if (column < point.column) buffer_add_char(&caret, code_point == '\t' ? '\t' : ' ');
        }
        column += code_point >= 0x10000 ? 2 : 1;
    }
    buffer_format(out, "\n%s^\n", buffer_text(&caret));
    buffer_free(&caret);
}
