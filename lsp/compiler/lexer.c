#include "lsp/compiler/lexer.h"

#include <string.h>

bool lexeme_is(const Lexeme *lexeme, const char *text) {
    return lexeme->length && *lexeme->start == *text && strlen(text) == lexeme->length &&
           memcmp(lexeme->start, text, lexeme->length) == 0;
}

static bool is_keyword(const Lexeme *word) {
    /* In alphabetical order, on which the loop relies. */
    static const char *const keywords[] = {
        "abstract", "assert",    "boolean", "break",     "byte",     "case",       "catch",    "char",
        "class",    "continue",  "default", "do",        "double",   "else",       "enum",     "extends",
        "final",    "finally",   "float",   "for",       "if",       "implements", "import",   "instanceof",
        "int",      "interface", "long",    "native",    "new",      "package",    "private",  "protected",
        "public",   "return",    "short",   "static",    "strictfp", "super",      "switch",   "synchronized",
        "this",     "throw",     "throws",  "transient", "try",      "void",       "volatile", "while"};
    for (size_t i = 0; i < COUNT_OF(keywords) && *keywords[i] <= *word->start; i++) {
        if (*keywords[i] == *word->start && lexeme_is(word, keywords[i])) return true;
    }
    return false;
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* A backslash can only be part of a Unicode escape. */
static bool is_word_part(char byte) {
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || is_digit(byte) || byte == '_' || byte == '$' ||
           byte == '\\' || (unsigned char)byte >= 0x80;
}

static bool is_line_end(char byte) {
    return byte == '\n' || byte == '\r';
}

static const char *skip_blank(const char *at, const char *end) {
    while (at < end) {
        if (at[0] == '/' && at[1] == '/') {
            while (at < end && !is_line_end(*at)) at++;
        } else if (at[0] == '/' && at[1] == '*') {
            const char *close = memmem(at + 2, (size_t)(end - at - 2), "*/", 2);
            at = close ? close + 2 : end;
        } else if ((unsigned char)*at <= ' ') {
            at++;
        } else {
            break;
        }
    }
    return at;
}

static const char *skip_quoted(const char *at, const char *end) {
    size_t quotes = strncmp(at, "\"\"\"", 3) == 0 ? 3 : 1;
    for (const char *each = at + quotes; each < end; each += *each == '\\' ? 2 : 1) {
        if (strncmp(each, at, quotes) == 0) return each + quotes;
        if (quotes == 1 && is_line_end(*each)) return each;
    }
    return end;
}

Lexemes java_lex(const char *text, size_t length) {
    Lexemes lexemes = {0};
    const char *end = text + length;
    VECTOR_PUSH(&lexemes, (Lexeme){.start = text});
    for (const char *at = skip_blank(text, end); at < end; at = skip_blank(at, end)) {
        Lexeme lexeme = {.start = at, .kind = LEXEME_SYMBOL};
        if (*at == '"' || *at == '\'') {
            lexeme.kind = LEXEME_LITERAL;
            at = skip_quoted(at, end);
        } else if (is_word_part(*at++)) {
            lexeme.kind = is_digit(*lexeme.start) ? LEXEME_LITERAL : LEXEME_NAME;
            while (at < end && is_word_part(*at)) at++;
        }
        lexeme.length = (uint32_t)(at - lexeme.start);
        if (lexeme.kind == LEXEME_NAME && is_keyword(&lexeme)) lexeme.kind = LEXEME_KEYWORD;
        VECTOR_PUSH(&lexemes, lexeme);
    }
    VECTOR_PUSH(&lexemes, (Lexeme){.start = end});
    return lexemes;
}

bool lexeme_among(const Lexeme *lexeme, const char *symbols) {
    return lexeme->kind == LEXEME_SYMBOL && strchr(symbols, *lexeme->start);
}

bool lexeme_is_primitive_type(const Lexeme *lexeme) {
    static const char *const types[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double"};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        if (lexeme_is(lexeme, types[i])) return true;
    }
    return false;
}

bool lexeme_declares_type(const Lexeme *lexeme) {
    bool is_kind = lexeme_is(lexeme, "class") || lexeme_is(lexeme, "interface") || lexeme_is(lexeme, "enum") ||
                   lexeme_is(lexeme, "record");
    return is_kind && lexeme[1].kind == LEXEME_NAME;
}
