/* The syntax of watch expressions and conditions: Java's expressions without assignments and blocks.
 * Parsing needs no VM. A tree lives in the arena that it was parsed into. */
#pragma once

#include "base/arena.h"
#include "vm/solver/term.h"

/* Evaluation recurses on the tree, so its depth is limited. */
enum { EXPRESSION_DEPTH_LIMIT = 200, EXPRESSION_LENGTH_LIMIT = 10000 };

typedef enum ExpressionKind {
    EXPRESSION_LITERAL, /* `type`, `bits` */
    EXPRESSION_STRING,  /* `units` */
    EXPRESSION_NULL,
    EXPRESSION_NAME,        /* `name`, which may be "this", "$depth" or "x#2" */
    EXPRESSION_FIELD,       /* left.name, where `name` may be "class" or "this" */
    EXPRESSION_INDEX,       /* left[right] */
    EXPRESSION_CALL,        /* left.name(arguments), where `left` may be NULL */
    EXPRESSION_NEW,         /* new name(arguments) */
    EXPRESSION_NEW_ARRAY,   /* new name[left][]..., or without `left` new name[]...{arguments} */
    EXPRESSION_UNARY,       /* operation left */
    EXPRESSION_BINARY,      /* left operation right */
    EXPRESSION_CONDITIONAL, /* left ? right : otherwise */
    EXPRESSION_CAST,        /* (name[]...) left */
    EXPRESSION_INSTANCEOF,  /* left instanceof name[]... */
    EXPRESSION_LAMBDA,      /* (arguments) -> left, where the arguments are names */
    EXPRESSION_REFERENCE,   /* left::name, where `name` may be "new"; without `left`, name[]...::new */
} ExpressionKind;

/* X(name, spelling, precedence). A spelling comes before its prefixes; precedence 0 is not binary. */
#define OPERATORS(X)                                                                                                   \
    X(OR_ELSE, "||", 1)                                                                                                \
    X(AND_THEN, "&&", 2)                                                                                               \
    X(OR, "|", 3)                                                                                                      \
    X(XOR, "^", 4)                                                                                                     \
    X(AND, "&", 5)                                                                                                     \
    X(EQUAL, "==", 6)                                                                                                  \
    X(NOT_EQUAL, "!=", 6)                                                                                              \
    X(SHIFT_LEFT, "<<", 8)                                                                                             \
    X(SHIFT_RIGHT_UNSIGNED, ">>>", 8)                                                                                  \
    X(SHIFT_RIGHT, ">>", 8)                                                                                            \
    X(LESS_EQUAL, "<=", 7)                                                                                             \
    X(GREATER_EQUAL, ">=", 7)                                                                                          \
    X(LESS, "<", 7)                                                                                                    \
    X(GREATER, ">", 7)                                                                                                 \
    X(PLUS, "+", 9)                                                                                                    \
    X(MINUS, "-", 9)                                                                                                   \
    X(TIMES, "*", 10)                                                                                                  \
    X(DIVIDE, "/", 10)                                                                                                 \
    X(REMAINDER, "%", 10)                                                                                              \
    X(NOT, "!", 0)                                                                                                     \
    X(COMPLEMENT, "~", 0)

typedef enum Operator {
#define OPERATOR_CONSTANT(name, spelling, precedence) OPERATOR_##name,
    OPERATORS(OPERATOR_CONSTANT)
#undef OPERATOR_CONSTANT
} Operator;

typedef struct Expression Expression;
struct Expression {
    ExpressionKind kind;
    Operator operation;
    PrimitiveType type;
    Bits bits;
    const uint16_t *units;
    const char *name;
    uint32_t unit_count, dimensions, argument_count, depth;
    Expression *left, *right, *otherwise;
    Expression *arguments, *next_argument;
    const char *text; /* what it was parsed from; not terminated */
    int length;
};

/* Takes any bytes. NULL on failure, with a message in `*error` for free(). */
Expression *expression_parse(Arena *arena, const char *text, size_t length, char **error);

/* Whether a name stands in it on its own. */
bool expression_mentions(const Expression *expression, const char *name);

const char *operator_spelling(Operator operation);

/* The letter of "int" and its kin, or NUL. */
char primitive_letter(const char *name, size_t length);

static inline bool is_name_part(char byte) {
    return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || byte == '_' ||
           byte == '$' || byte & 0x80;
}
