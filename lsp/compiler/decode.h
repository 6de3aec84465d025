/* Source files as people save them. */
#pragma once

#include <stdbool.h>

#include "base/buffer.h"

/* The first place at which a text cannot be right, or looks wrong. */
typedef struct DecodingProblem {
    char *message; /* for free(); NULL if there is no problem */
    size_t offset; /* in the decoded bytes */
    bool is_error;
} DecodingProblem;

/* Appends the bytes of a file as UTF-8 without a byte-order mark. A mark, or UTF-16 without one, counts before
 * `encoding`. If that is NULL or "", they are UTF-8 or else Windows-1252. */
DecodingProblem source_decode_as(Buffer *out, const char *bytes, size_t length, const char *encoding);
void source_decode(Buffer *out, const char *bytes, size_t length);

/* Why this is no encoding that can be read, for free(); or NULL. */
char *encoding_refusal(const char *encoding);
