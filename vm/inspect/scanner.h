/* The words, signs and literals of an expression. The parser backtracks by putting `cursor` back. */
#pragma once

#include "vm/inspect/expression.h"

typedef struct Scanner {
    Arena *arena;
    const char *start, *cursor, *end;
    char *error; /* the first one */
} Scanner;

/* Records an error at the cursor, and returns NULL. */
void *scan_fail(Scanner *scanner, const char *format, ...) PRINTF_LIKE(2);

/* Moves past white space, and returns the byte there, or NUL at the end. */
char scan_peek(Scanner *scanner);
bool scan_sees(Scanner *scanner, const char *sign);

/* These move on only if they succeed. */
bool scan_sign(Scanner *scanner, const char *sign);
bool scan_keyword(Scanner *scanner, const char *word);
const char *scan_name(Scanner *scanner);

bool scan_sees_number(Scanner *scanner);

/* These fill in a literal, or record an error. The least int and long can only be written after a minus. */
void scan_number(Scanner *scanner, bool after_minus, Expression *literal);
void scan_quoted(Scanner *scanner, Expression *literal);
