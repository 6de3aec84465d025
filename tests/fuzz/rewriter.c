/* A source file in any encoding: the decoder, the lexer, the rewriter of `free`, and the way back from javac's text. */
#include <string.h>

#include "base/unicode.h"
#include "lsp/compiler/source.h"
#include "tests/fuzz/target.h"

enum { MOST_PROBES = 200 };

static void probe_positions(const Source *source) {
    uint32_t length = (uint32_t)utf8_length_in_utf16(buffer_text(&source->text), source->text.length);
    uint32_t java_length = (uint32_t)utf8_length_in_utf16(buffer_text(&source->java), source->java.length);
    uint32_t previous = 0;
    for (uint32_t java_offset = 0; java_offset <= java_length; java_offset += 1 + java_length / MOST_PROBES) {
        uint32_t offset = source_offset_from_java(source, java_offset, false);
        REQUIRE(previous <= offset && offset <= source_offset_from_java(source, java_offset, true) && offset <= length);
        previous = offset;
        SourcePoint point = source_point(source, offset);
        REQUIRE(point.line >= 1 && point.line <= source->lines.count && point.column >= 1);
        REQUIRE(source_java_offset(source, point.line, point.column) <= java_length);
        Buffer quote = {0};
        source_quote(source, point, &quote);
        buffer_free(&quote);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Buffer text = {0};
    source_decode(&text, (const char *)data, size);
    Source source;
    source_init(&source, buffer_text(&text), text.length, true);
    /* Only `free` and the folding of long lines change the text. */
    REQUIRE(source.rows.count >= source.lines.count && VECTOR_LAST(&source.rows).line == source.lines.count);
    REQUIRE(source.replacements.count || source.rows.count > source.lines.count ||
            !strcmp(buffer_text(&source.java), buffer_text(&source.text)));
    probe_positions(&source);
    source_free(&source);
    buffer_free(&text);
    return 0;
}
