/* Terms: immutable expressions over free variables, with Java's arithmetic. They live on the collected heap.
 * A term is never simplified to a constant, because a value that a free variable went into stays symbolic. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"

/* The four types below TYPE_INT compute as int, and only bound the values of a variable or a conversion. */
typedef enum PrimitiveType {
    TYPE_BOOLEAN,
    TYPE_BYTE,
    TYPE_CHAR,
    TYPE_SHORT,
    TYPE_INT,
    TYPE_LONG,
    TYPE_FLOAT,
    TYPE_DOUBLE,
} PrimitiveType;

/* A concrete value: an integer sign-extended (char and boolean are never negative), or the IEEE 754 bits of a
 * double, or those of a float in the low half. */
typedef int64_t Bits;

typedef enum TermOperator {
    TERM_CONSTANT,
    TERM_VARIABLE,
    /* One operand. */
    TERM_NEGATE,
    TERM_CONVERT,     /* Java's cast to the term's type; to boolean it keeps the lowest bit */
    TERM_REINTERPRET, /* the raw bits: float to int and back, double to long and back */
    /* Two operands. Integer division and remainder are only built on paths where the divisor is not zero. */
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_SHIFT_LEFT, /* the right operand of a shift is an int, and is masked */
    TERM_SHIFT_RIGHT,
    TERM_SHIFT_RIGHT_UNSIGNED,
    TERM_AND,
    TERM_OR,
    TERM_XOR,
    TERM_COMPARE_L, /* fcmpl and dcmpl: an int, -1 for NaN */
    TERM_COMPARE_G, /* fcmpg and dcmpg: an int, 1 for NaN */
    /* Java's comparisons of two operands of one type, as a boolean. Watch expressions build these. */
    TERM_EQUAL,
    TERM_NOT_EQUAL,
    TERM_LESS,
    TERM_LESS_EQUAL,
} TermOperator;

typedef struct Term Term;
struct Term {
    uint8_t operation; /* TermOperator */
    uint8_t type;      /* PrimitiveType */
    bool is_boolean;   /* also of `a & b` on booleans, which the JVM computes as an int */
    uint32_t horizon;  /* above the index of every variable in the term */
    union {
        Bits constant;
        struct {
            Term *left, *right; /* `right` is NULL under a unary operator */
        };
        struct {
            const char *name; /* outlives the term */
            Term *previous;   /* the variable declared before this one on its path, or NULL */
            uint32_t ordinal; /* 2 for the second variable of this name on its path, shown as x#2 */
            uint32_t index;   /* how many variables precede it along `previous` */
        } variable;
    };
};

Term *term_constant(PrimitiveType type, Bits value);
Term *term_variable(PrimitiveType type, const char *name, uint32_t ordinal, Term *previous);

/* `type` is the type of the result. A conversion that cannot change its operand's value returns the operand. */
Term *term_unary(TermOperator operation, PrimitiveType type, Term *operand);
Term *term_binary(TermOperator operation, PrimitiveType type, Term *left, Term *right);

/* Applies an operator to concrete operands of type `operand_type`, as a JVM would. So that every term has a value,
 * x / 0 is 0 and x % 0 is x. Arithmetic yields only the canonical NaN. */
Bits term_apply(TermOperator operation, PrimitiveType type, PrimitiveType operand_type, Bits left, Bits right);

/* Appends the term in Java syntax with the fewest parentheses. Long text is cut with an ellipsis. */
void term_format(Buffer *out, const Term *term);

/* Appends a variable's name, as in `x` or `x#2`. */
void variable_format(Buffer *out, const Term *variable);
