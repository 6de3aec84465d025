/* A file as the compiler sees it: decoded, in its package, and with its `free` declarations rewritten. */
#pragma once

#include "lsp/compiler/source.h"
#include "lsp/language/documents/index.h"

/* False if the file cannot be read, or is too large to be a source. */
bool read_text(const char *path, const char *encoding, Text *text, DecodingProblem *problem);

typedef struct Outline {
    char *root, *package;
    json_t *types; /* qualified */
} Outline;

Outline outline_of(const char *path, const Text *text);
void outline_free(Outline *outline);

typedef struct Translation {
    Source source;
    OffsetMap map;
    VECTOR(Span) refused; /* each `free` that is declared with `var` */
} Translation;

Translation translate(const Text *text);
void translation_free(Translation *translation);

/* The UTF-16 offset in the Java of a byte offset in the user's text. */
size_t translation_offset(const Translation *translation, uint32_t offset);
