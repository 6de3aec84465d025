/* A document's text in UTF-8. The server counts in byte offsets; lines and columns exist only at the protocol's edge.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "base/vector.h"

typedef enum Encoding { ENCODING_UTF16, ENCODING_UTF8 } Encoding;

/* Bytes from `start` up to `end`. */
typedef struct Span {
    uint32_t start, end;
} Span;

typedef struct Text {
    Buffer bytes;
    VECTOR(uint32_t) lines; /* where each starts; LF, CR and CRLF each end one */
} Text;

/* Replaces the span, which must lie inside the text. {0} with an empty span makes a new text. */
void text_replace(Text *text, Span span, const char *bytes, size_t length);
void text_free(Text *text);

/* Lines and columns count from 0. A place beyond its line or the text means their end. */
uint32_t text_offset(const Text *text, uint64_t line, uint64_t column, Encoding encoding);
uint32_t text_line_of(const Text *text, uint32_t offset);
uint32_t text_line_end(const Text *text, uint32_t line);
uint32_t text_width(const Text *text, Span span, Encoding encoding);

/* What ends the text's lines, for edits that add one. */
const char *text_line_break(const Text *text);

/* LSP's Position and Range. Reading returns false if the JSON is neither. */
json_t *text_position(const Text *text, uint32_t offset, Encoding encoding);
json_t *text_range(const Text *text, Span span, Encoding encoding);
bool text_read_position(const Text *text, const json_t *position, Encoding encoding, uint32_t *offset);
bool text_read_range(const Text *text, const json_t *range, Encoding encoding, Span *span);

static inline bool span_touches(Span span, uint32_t offset) {
    return span.start <= offset && offset <= span.end;
}

/* Moves a span as the text around it moves when `edit` is replaced by `length` bytes. Returns false if the edit is
 * inside it. */
bool span_shift(Span *span, Span edit, uint32_t length);
