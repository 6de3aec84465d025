/* javac drops every range that reaches past column 1,023, so it gets long lines broken into rows. A space between two
 * tokens becomes a line feed, which leaves all offsets as they are. */
#include "base/unicode.h"
#include "lsp/compiler/lexer.h"
#include "lsp/compiler/source.h"

enum { ROW_WIDTH = 400 };

static void fold_line(Source *source, uint32_t number, const Lexeme **next) {
    char *text = source->java.data;
    const SourceLine *line = &source->lines.items[number - 1];
    const char *end = text + (number < source->lines.count ? line[1].java_byte : source->java.length);
    uint32_t offset = line->java_offset, width = 0;
    VECTOR_PUSH(&source->rows, (SourceRow){number, offset, line->java_byte});
    for (const char *at = text + line->java_byte; at < end;) {
        uint32_t code_point = utf8_decode(&at, end), units = code_point >= 0x10000 ? 2 : 1;
        offset += units;
        width += code_point == '\t' ? TAB_WIDTH : units;
        if (width < ROW_WIDTH || (code_point != ' ' && code_point != '\t')) continue;
        while ((*next)->kind != LEXEME_END && (*next)->start < at) ++*next;
        if ((*next)->kind == LEXEME_END || (*next)->start != at) continue;
        text[at - text - 1] = '\n';
        VECTOR_PUSH(&source->rows, (SourceRow){number, offset, (uint32_t)(at - text)});
        width = 0;
    }
}

void source_fold(Source *source) {
    buffer_add(&source->java, "");
    Lexemes lexemes = java_lex(source->java.data, source->java.length);
    const Lexeme *next = lexemes.items + 1;
    for (uint32_t number = 1; number <= source->lines.count; number++) fold_line(source, number, &next);
    VECTOR_FREE(&lexemes);
}
