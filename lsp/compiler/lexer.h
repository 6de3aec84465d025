/* Just enough of Java's tokens to find declarations. Comments and white space are passed over, and nothing is an error.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/vector.h"

typedef enum LexemeKind { LEXEME_END, LEXEME_NAME, LEXEME_KEYWORD, LEXEME_LITERAL, LEXEME_SYMBOL } LexemeKind;

/* A symbol is one character. */
typedef struct Lexeme {
    const char *start;
    uint32_t length;
    LexemeKind kind;
} Lexeme;

typedef VECTOR(Lexeme) Lexemes;

/* `text` is UTF-8 with a NUL after it. The list begins and ends with a LEXEME_END. */
Lexemes java_lex(const char *text, size_t length);

bool lexeme_is(const Lexeme *lexeme, const char *text);

/* Whether it is one of these characters. */
bool lexeme_among(const Lexeme *lexeme, const char *symbols);
bool lexeme_is_primitive_type(const Lexeme *lexeme);

/* Whether it is `class` or one of its kin, before a name. */
bool lexeme_declares_type(const Lexeme *lexeme);
