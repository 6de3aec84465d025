/* Terms: immutable expressions over free variables, with Java's arithmetic. They live on the collected heap.
 * Arithmetic is never simplified to a constant, because a value that a free variable went into stays symbolic.
 * A term is a graph that can be very deep: walk.h visits it. logic.h builds conditionals and booleans. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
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
    /* Java's comparisons of two operands of one type, as a boolean. */
    TERM_EQUAL,
    TERM_NOT_EQUAL,
    TERM_LESS,
    TERM_LESS_EQUAL,
    /* The methods of Math, Integer and Long. The last two have two operands. */
    TERM_SQRT,
    TERM_RINT,
    TERM_FLOOR,
    TERM_CEIL,
    TERM_ABS,
    TERM_BIT_COUNT, /* this and the next two yield an int */
    TERM_LEADING_ZEROS,
    TERM_TRAILING_ZEROS,
    TERM_MIN,
    TERM_MAX,
    /* These have constructors of their own, and term_apply does not know them. */
    TERM_FMA,         /* left * right + third, rounded once */
    TERM_CONDITIONAL, /* left ? right : third, where left is 0 or 1 */
    TERM_FITS,        /* whether the outermost + - * or negation of left does not overflow */
    TERM_PIECEWISE,   /* the function `pieces` of left */
    TERM_LIST,        /* has no value: it is an operand of the next two */
    TERM_ELEMENT,     /* the item of the list right at the int left; the nearest one if that is out of bounds */
    TERM_DISTINCT,    /* whether no two integers of the list left are equal */
    TERM_OPERATOR_COUNT,
} TermOperator;

/* How a term is shown. It has no bearing on its value. */
typedef enum Notation {
    NOTATION_PLAIN,
    NOTATION_LOGICAL,   /* `a && b`, `a || b`, and `!a` for a == 0 */
    NOTATION_MIRRORED,  /* `b > a` for a < b */
    NOTATION_PRINTABLE, /* a variable whose label is a printable character where it can be */
} Notation;

typedef struct Piecewise Piecewise;

typedef struct Term Term;
struct Term {
    uint8_t operation;    /* TermOperator */
    uint8_t type;         /* PrimitiveType */
    bool is_boolean;      /* also of `a & b` on booleans, which the JVM computes as an int */
    uint8_t notation : 7; /* Notation */
    bool has_shortcut : 1;
    uint32_t horizon; /* above the index of every variable in the term */
    union {
        Bits constant;
        struct {
            Term *left, *right; /* `right` is NULL under a unary operator */
            union {
                Term *third;
                const Piecewise *pieces;
                Term *shortcut;  /* where it has one: a small term of the same value. See shortcut.h */
                uint32_t weight; /* otherwise, of + - * and negation */
            };
        };
        struct {
            Term **items;
            const char *name; /* outlives the term; may be NULL */
            uint32_t count;
        } list;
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

/* A char that is labelled 'a' where it can be, or else with another printable character where there is one. */
Term *term_printable_variable(const char *name, uint32_t ordinal, Term *previous);

/* `type` is the type of the result. A conversion that cannot change its operand's value returns the operand. */
Term *term_unary(TermOperator operation, PrimitiveType type, Term *operand);
Term *term_binary(TermOperator operation, PrimitiveType type, Term *left, Term *right);
Term *term_ternary(TermOperator operation, PrimitiveType type, Term *left, Term *right, Term *third);
Term *term_fma(PrimitiveType type, Term *factor, Term *cofactor, Term *addend);

/* Copies at least one item, each of which computes in `type` and lies in its range. Look-ups in one list are cheaper
 * than in equal ones. With a name, they are shown as `name[i]`. */
Term *term_list(PrimitiveType type, Term *const *items, size_t count, const char *name);
Term *term_element(Term *list, Term *index);
Term *term_distinct(Term *list);

/* The operand computes as an int. The function outlives the term, or lies on the collected heap. */
Term *term_piecewise(const Piecewise *function, Term *operand);

/* The label of a variable that nothing constrains. */
static inline Bits variable_default(const Term *variable) {
    return variable->notation == NOTATION_PRINTABLE ? 'a' : 0;
}

static inline bool term_is_compound(const Term *term) {
    return term->operation > TERM_VARIABLE;
}

/* Whether it is `left ? 1 : 0`. */
static inline bool term_is_indicator(const Term *term) {
    return term->operation == TERM_CONDITIONAL && term->is_boolean && term->right->operation == TERM_CONSTANT &&
           term->third->operation == TERM_CONSTANT && term->right->constant > term->third->constant;
}

static inline bool operator_compares(TermOperator operation) {
    return operation >= TERM_COMPARE_L && operation <= TERM_LESS_EQUAL;
}

static inline uint32_t term_operand_count(const Term *term) {
    if (!term_is_compound(term)) return 0;
    if (term->operation == TERM_LIST) return term->list.count;
    if (term->operation == TERM_FMA || term->operation == TERM_CONDITIONAL) return 3;
    return term->right ? 2 : 1;
}

static inline Term *term_operand(const Term *term, uint32_t index) {
    if (term->operation == TERM_LIST) return term->list.items[index];
    if (index == 2) return term->third;
    return index ? term->right : term->left;
}

/* Applies an operator to concrete operands of type `operand_type`, as a JVM would. So that every term has a value,
 * x / 0 is 0 and x % 0 is x. Arithmetic yields only the canonical NaN. */
Bits term_apply(TermOperator operation, PrimitiveType type, PrimitiveType operand_type, Bits left, Bits right);

/* Appends the term in Java syntax with the fewest parentheses. Long text is cut with an ellipsis. */
void term_format(Buffer *out, const Term *term);

/* Other names for the parts of a term. `name` is asked about each one that is not a constant, outermost first, and
 * either appends a name and returns true, or leaves it to be shown as usual. */
typedef struct Namer {
    bool (*name)(void *context, const Term *term, Buffer *out);
    void *context;
} Namer;

void term_format_named(Buffer *out, const Term *term, Namer namer);

/* Appends a variable's name, as in `x` or `x#2`. */
void variable_format(Buffer *out, const Term *variable);
