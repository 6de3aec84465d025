/* A source file: its text as UTF-8, the Java that javac gets for it, and the way back from one to the other.
 * Offsets count UTF-16 units, as javac's do. Lines and columns count from 1. */
#pragma once

#include <stdint.h>

#include "lsp/compiler/decode.h"
#include "lsp/compiler/files.h"

enum { SOURCE_SIZE_LIMIT = 16 << 20, TAB_WIDTH = 8 };

/* One `free` that became an initialiser. */
typedef struct Replacement {
    uint32_t offset, java_offset, java_length;
    bool is_refused; /* it is declared with `var`, and the initialiser only keeps javac quiet */
} Replacement;

typedef struct SourceLine {
    uint32_t offset, java_offset, byte, java_byte;
} SourceLine;

/* A line as javac sees it: all of the user's line `line`, or a part of a very long one. */
typedef struct SourceRow {
    uint32_t line, java_offset, java_byte;
} SourceRow;

typedef struct Source {
    Buffer text, java;
    VECTOR(Replacement) replacements;
    VECTOR(SourceLine) lines;
    VECTOR(SourceRow) rows;
    char *package; /* with dots; "" for none */
    Strings types; /* the qualified names of the top-level ones */
} Source;

typedef struct SourcePoint {
    uint32_t line, column;
} SourcePoint;

extern const char REFUSED_FREE_MESSAGE[];

/* From UTF-8. Only Muli has `free` declarations, so with `is_muli` false the Java is the text itself. */
void source_init(Source *source, const char *text, size_t length, bool is_muli);
void source_free(Source *source);

/* The last step of source_init(): makes the rows. */
void source_fold(Source *source);

/* What javac calls that line. */
const SourceRow *source_row(const Source *source, uint32_t number);

/* An offset inside an initialiser gives the start of its `free`, or with `is_end` the end. */
uint32_t source_offset_from_java(const Source *source, uint32_t java_offset, bool is_end);
SourcePoint source_point(const Source *source, uint32_t offset);

/* The offset in the Java of a line and a column as javac counts them, with tabs reaching to multiples of eight. */
uint32_t source_java_offset(const Source *source, uint32_t line, uint32_t column);

/* Appends a line of the user's text, and below it a caret at the column. */
void source_quote(const Source *source, SourcePoint point, Buffer *out);
