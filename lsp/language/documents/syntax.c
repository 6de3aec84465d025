#include "lsp/language/documents/syntax.h"

#include <ctype.h>
#include <string.h>

Span lexeme_span(const Text *text, const Lexeme *lexeme) {
    uint32_t start = lexeme->start - text->bytes.data;
    return (Span){start, start + lexeme->length};
}

char *span_copy(const Text *text, Span span) {
    return string_copy_length(text->bytes.data + span.start, span.end - span.start);
}

const Lexeme *lexeme_before(const Text *text, const Lexemes *lexemes, uint32_t offset) {
    const Lexeme *lexeme = lexemes->items;
    while (lexeme[1].kind != LEXEME_END && lexeme_span(text, lexeme + 1).end <= offset) lexeme++;
    return lexeme;
}

/* Between two lexemes there is nothing but white space and comments. */
Spans text_comments(const Text *text, const Lexemes *lexemes) {
    Spans comments = {0};
    const char *bytes = text->bytes.data;
    for (size_t i = 0; i + 1 < lexemes->count; i++) {
        const char *at = lexemes->items[i].start + lexemes->items[i].length, *gap_end = lexemes->items[i + 1].start;
        while (at < gap_end && (at = memchr(at, '/', gap_end - at))) {
            const char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
            const char *end = at[1] != '*' ? at + strcspn(at, "\r\n") : close ? close + 2 : gap_end;
            VECTOR_PUSH(&comments, (Span){at - bytes, end - bytes});
            at = end;
        }
    }
    return comments;
}

bool is_in_comment_or_literal(const Text *text, const Lexemes *lexemes, uint32_t offset) {
    const Lexeme *before = lexeme_before(text, lexemes, offset), *next = before + 1;
    bool is_inside = next->kind == LEXEME_LITERAL && lexeme_span(text, next).start < offset;
    is_inside |= before->kind == LEXEME_LITERAL && lexeme_span(text, before).end == offset;
    Spans comments = text_comments(text, lexemes);
    VECTOR_EACH (comment, &comments) {
        bool is_line_comment = text->bytes.data[comment->start + 1] == '/';
        is_inside |= comment->start < offset && offset < comment->end + is_line_comment;
    }
    VECTOR_FREE(&comments);
    return is_inside;
}

static bool is_name_byte(char byte) {
    return (byte & 0x80) || isalnum((unsigned char)byte) || byte == '_' || byte == '$';
}

Span name_around(const Text *text, uint32_t offset) {
    Span name = {offset, offset};
    while (name.start > 0 && is_name_byte(text->bytes.data[name.start - 1])) name.start--;
    while (is_name_byte(text->bytes.data[name.end])) name.end++;
    return name;
}

bool is_valid_name(const char *name) {
    static const char *const reserved[] = {"true", "false", "null", "const", "goto", "_"};
    Lexemes lexemes = java_lex(name, strlen(name));
    const Lexeme *first = &lexemes.items[1];
    bool is_valid = first->kind == LEXEME_NAME && first->length == strlen(name) && !strchr(name, '\\');
    for (size_t i = 0; i < COUNT_OF(reserved); i++) is_valid &= !lexeme_is(first, reserved[i]);
    VECTOR_FREE(&lexemes);
    return is_valid;
}

bool name_matches(const char *pattern, const char *name) {
    for (; *pattern && *name; name++) pattern += tolower((unsigned char)*pattern) == tolower((unsigned char)*name);
    return *pattern == '\0';
}

void finish_statement(Text *text, uint32_t offset) {
    Lexemes lexemes = text_lexemes(text);
    const Lexeme *last = lexeme_before(text, &lexemes, text_line_end(text, text_line_of(text, offset)));
    Buffer ending = {0};
    int depth = 0;
    for (const Lexeme *lexeme = last; lexeme->kind != LEXEME_END && !lexeme_among(lexeme, ";{}"); lexeme--) {
        if (lexeme_among(lexeme, ")]")) depth++;
        if (lexeme_among(lexeme, "([") && depth == 0) buffer_add_char(&ending, *lexeme->start == '(' ? ')' : ']');
        if (lexeme_among(lexeme, "([") && depth > 0) depth--;
    }
    buffer_add_char(&ending, ';');
    uint32_t end = lexeme_span(text, last).end;
    bool goes_on = lexeme_among(last, ";{},(+&|=") || lexeme_among(last + 1, ".)]{+&|?:");
    if (!goes_on) text_replace(text, (Span){end, end}, ending.data, ending.length);
    buffer_free(&ending);
    VECTOR_FREE(&lexemes);
}

static bool is_int_literal(const Lexeme *lexeme) {
    return lexeme->kind == LEXEME_LITERAL && strspn(lexeme->start, "0123456789") == lexeme->length;
}

static bool is_string_literal(const Lexeme *lexeme) {
    return lexeme->length > 1 && *lexeme->start == '"' && lexeme->start[lexeme->length - 1] == '"';
}

static bool are_same_bytes(const char *one, size_t length, const char *other, size_t other_length) {
    return length == other_length && memcmp(one, other, length) == 0;
}

/* With the gaps before them, which matter if they hold a doc comment, or if they part two symbols in only one text. */
static bool lexemes_mean_the_same(const Lexeme *one, const Lexeme *other) {
    const char *gap = one[-1].start + one[-1].length, *other_gap = other[-1].start + other[-1].length;
    size_t length = one->start - gap, other_length = other->start - other_gap;
    bool joins = one->kind == LEXEME_SYMBOL && one[-1].kind == LEXEME_SYMBOL && !length != !other_length;
    bool documents = memmem(gap, length, "/**", 3) || memmem(other_gap, other_length, "/**", 3);
    if (joins || (documents && !are_same_bytes(gap, length, other_gap, other_length))) return false;
    return are_same_bytes(one->start, one->length, other->start, other->length) ||
           (is_int_literal(one) && is_int_literal(other)) || (is_string_literal(one) && is_string_literal(other));
}

bool texts_mean_the_same(const Text *one, const Text *other) {
    Lexemes first = text_lexemes(one), second = text_lexemes(other);
    bool is_same = first.count == second.count;
    for (size_t i = 1; is_same && i < first.count; i++)
        is_same = lexemes_mean_the_same(&first.items[i], &second.items[i]);
    VECTOR_FREE(&first);
    VECTOR_FREE(&second);
    return is_same;
}
