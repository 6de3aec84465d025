#include "lsp/language/documents/translation.h"

#include <string.h>

#include "base/unicode.h"
#include "lsp/compiler/project.h"

bool read_text(const char *path, const char *encoding, Text *text, DecodingProblem *problem) {
    Buffer bytes = {0}, decoded = {0};
    bool is_read = file_read(path, &bytes, SOURCE_SIZE_LIMIT);
    if (is_read) {
        *problem = source_decode_as(&decoded, buffer_text(&bytes), bytes.length, encoding);
        text_replace(text, (Span){0}, buffer_text(&decoded), decoded.length);
    }
    buffer_free(&bytes);
    buffer_free(&decoded);
    return is_read;
}

Outline outline_of(const char *path, const Text *text) {
    Source source;
    source_init(&source, text->bytes.data, text->bytes.length, true);
    Outline outline = {package_root(path, source.package), string_copy(source.package), json_array()};
    VECTOR_EACH (type, &source.types) json_array_append_new(outline.types, json_string(*type));
    source_free(&source);
    return outline;
}

void outline_free(Outline *outline) {
    free(outline->root);
    free(outline->package);
    json_decref(outline->types);
}

static OffsetMap bytes_of_units(const Text *text) {
    OffsetMap bytes = {0};
    const char *start = text->bytes.data, *end = start + text->bytes.length;
    for (const char *cursor = start; cursor < end;) {
        uint32_t offset = cursor - start;
        if (utf8_decode(&cursor, end) > 0xFFFF) VECTOR_PUSH(&bytes, offset);
        VECTOR_PUSH(&bytes, offset);
    }
    VECTOR_PUSH(&bytes, text->bytes.length);
    return bytes;
}

Translation translate(const Text *text) {
    Translation translation = {0};
    const Source *source = &translation.source;
    source_init(&translation.source, text->bytes.data, text->bytes.length, true);
    OffsetMap bytes = bytes_of_units(text);
    size_t length = utf8_length_in_utf16(buffer_text(&source->java), source->java.length);
    for (uint32_t unit = 0; unit <= length; unit++) {
        uint32_t own = source_offset_from_java(source, unit, false);
        VECTOR_PUSH(&translation.map, own < bytes.count ? bytes.items[own] : text->bytes.length);
    }
    VECTOR_EACH (replacement, &source->replacements) {
        uint32_t start = translation.map.items[replacement->java_offset];
        if (replacement->is_refused) VECTOR_PUSH(&translation.refused, (Span){start, start + strlen("free")});
    }
    VECTOR_FREE(&bytes);
    return translation;
}

void translation_free(Translation *translation) {
    source_free(&translation->source);
    VECTOR_FREE(&translation->map);
    VECTOR_FREE(&translation->refused);
}

size_t translation_offset(const Translation *translation, uint32_t offset) {
    size_t unit = 0;
    while (unit + 1 < translation->map.count && translation->map.items[unit] < offset) unit++;
    return unit;
}
