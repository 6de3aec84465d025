/* What can be told from a text's tokens alone. It works on unfinished code, where javac has no tree. */
#pragma once

#include "lsp/compiler/lexer.h"
#include "lsp/language/documents/text.h"

typedef VECTOR(Span) Spans;

static inline Lexemes text_lexemes(const Text *text) {
    return java_lex(text->bytes.data, text->bytes.length);
}

Span lexeme_span(const Text *text, const Lexeme *lexeme);
char *span_copy(const Text *text, Span span);

/* The last lexeme that ends at or before the offset; the list's opening end mark if there is none. */
const Lexeme *lexeme_before(const Text *text, const Lexemes *lexemes, uint32_t offset);

Spans text_comments(const Text *text, const Lexemes *lexemes);
bool is_in_comment_or_literal(const Text *text, const Lexemes *lexemes, uint32_t offset);

/* The name, perhaps empty, that the offset is in or at an end of. */
Span name_around(const Text *text, uint32_t offset);
bool is_valid_name(const char *name);

/* Whether the letters of `pattern` occur in `name` in that order, in either case. */
bool name_matches(const char *pattern, const char *name);

/* If the statement at the offset stops unfinished at the end of its line, closes its brackets and ends it. Without
 * that, javac reads on into the next line, and `list.` before `size = 1;` declares a variable. */
void finish_statement(Text *text, uint32_t offset);

/* Whether every name means in one text what it does in the other, because they differ only in layout, in plain
 * comments, and in the contents of numbers and strings. */
bool texts_mean_the_same(const Text *one, const Text *other);
