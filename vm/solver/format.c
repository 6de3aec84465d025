/* Terms and constraints as Java source. The text is bounded in depth and length, whatever the size of the term. */
#include "vm/solver/format.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "vm/solver/number.h"

enum { DEPTH_LIMIT = 100, LENGTH_LIMIT = 500 };

typedef enum Precedence {
    PRECEDENCE_NONE,
    PRECEDENCE_OR,
    PRECEDENCE_XOR,
    PRECEDENCE_AND,
    PRECEDENCE_EQUALITY,
    PRECEDENCE_ORDER,
    PRECEDENCE_SHIFT,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_UNARY,
    PRECEDENCE_PRIMARY,
} Precedence;

typedef struct Infix {
    const char *symbol;
    Precedence precedence;
} Infix;

static const Infix OPERATORS[] = {
    [TERM_ADD] = {" + ", PRECEDENCE_SUM},
    [TERM_SUBTRACT] = {" - ", PRECEDENCE_SUM},
    [TERM_MULTIPLY] = {" * ", PRECEDENCE_PRODUCT},
    [TERM_DIVIDE] = {" / ", PRECEDENCE_PRODUCT},
    [TERM_REMAINDER] = {" % ", PRECEDENCE_PRODUCT},
    [TERM_SHIFT_LEFT] = {" << ", PRECEDENCE_SHIFT},
    [TERM_SHIFT_RIGHT] = {" >> ", PRECEDENCE_SHIFT},
    [TERM_SHIFT_RIGHT_UNSIGNED] = {" >>> ", PRECEDENCE_SHIFT},
    [TERM_AND] = {" & ", PRECEDENCE_AND},
    [TERM_OR] = {" | ", PRECEDENCE_OR},
    [TERM_XOR] = {" ^ ", PRECEDENCE_XOR},
    [TERM_EQUAL] = {" == ", PRECEDENCE_EQUALITY},
    [TERM_NOT_EQUAL] = {" != ", PRECEDENCE_EQUALITY},
    [TERM_LESS] = {" < ", PRECEDENCE_ORDER},
    [TERM_LESS_EQUAL] = {" <= ", PRECEDENCE_ORDER},
};

static const Infix RELATIONS[] = {
    [RELATION_EQUAL] = {" == ", PRECEDENCE_EQUALITY}, [RELATION_NOT_EQUAL] = {" != ", PRECEDENCE_EQUALITY},
    [RELATION_LESS] = {" < ", PRECEDENCE_ORDER},      [RELATION_GREATER_EQUAL] = {" >= ", PRECEDENCE_ORDER},
    [RELATION_GREATER] = {" > ", PRECEDENCE_ORDER},   [RELATION_LESS_EQUAL] = {" <= ", PRECEDENCE_ORDER},
};

const char *primitive_type_name(PrimitiveType type) {
    static const char *const NAMES[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double"};
    return NAMES[type];
}

static void format_char(Buffer *out, Bits value) {
    static const char ESCAPED[] = "\b\t\n\f\r'\\", LETTERS[] = "btnfr'\\";
    const char *escape = value > 0 && value < 0x7f ? strchr(ESCAPED, (int)value) : NULL;
    if (escape)
        buffer_format(out, "'\\%c'", LETTERS[escape - ESCAPED]);
    else
        buffer_format(out, value >= ' ' && value < 0x7f ? "'%c'" : "'\\u%04x'", (int)value);
}

/* The fewest digits that read back as the same value, laid out as Double.toString does. */
static void format_finite(Buffer *out, PrimitiveType type, double real) {
    char text[40];
    int decimals = 0;
    for (;; decimals++) {
        snprintf(text, sizeof text, "%.*e", decimals, real);
        if ((type == TYPE_FLOAT ? strtof(text, NULL) : strtod(text, NULL)) == real) break;
    }
    if (!decimals) snprintf(text, sizeof text, "%.1e", real);
    const char *mark = strchr(text, 'e');
    int exponent = (int)strtol(mark + 1, NULL, 10);
    if (exponent < -3 || exponent >= 7)
        buffer_format(out, "%.*sE%d", (int)(mark - text), text, exponent);
    else
        buffer_format(out, "%.*f", decimals > exponent ? decimals - exponent : 1, real);
    if (type == TYPE_FLOAT) buffer_add_char(out, 'f');
}

static void format_floating(Buffer *out, PrimitiveType type, double real) {
    const char *box = type == TYPE_FLOAT ? "Float" : "Double";
    if (isnan(real))
        buffer_format(out, "%s.NaN", box);
    else if (isinf(real))
        buffer_format(out, "%s.%s_INFINITY", box, real > 0 ? "POSITIVE" : "NEGATIVE");
    else
        format_finite(out, type, real);
}

void variable_format(Buffer *out, const Term *variable) {
    buffer_add(out, variable->variable.name);
    if (variable->variable.ordinal < 2) return;
    buffer_add_char(out, '#');
    buffer_add_integer(out, variable->variable.ordinal);
}

void literal_format(Buffer *out, PrimitiveType type, Bits value) {
    if (type == TYPE_BOOLEAN)
        buffer_add(out, value ? "true" : "false");
    else if (type == TYPE_CHAR)
        format_char(out, value);
    else if (type_is_floating(type))
        format_floating(out, type, real_of_bits(type, value));
    else
        buffer_format(out, "%" PRId64 "%s", value, value == (int32_t)value ? "" : "L");
}

typedef struct Printer {
    Buffer *out;
    size_t end; /* the length of `out` at which the text is cut */
    unsigned depth;
    bool is_cut;
} Printer;

static Printer printer_on(Buffer *out) {
    return (Printer){.out = out, .end = out->length + LENGTH_LIMIT};
}

static void print(Printer *printer, const char *text) {
    if (!printer->is_cut) buffer_add(printer->out, text);
}

static Precedence precedence_of(const Term *term) {
    if (term->operation == TERM_NEGATE || term->operation == TERM_CONVERT) return PRECEDENCE_UNARY;
    return OPERATORS[term->operation].symbol ? OPERATORS[term->operation].precedence : PRECEDENCE_PRIMARY;
}

/* Most sums begin with `int sum = 0`, which is no part of what their author would write. */
static const Term *without_zero(const Term *term) {
    while (term->operation == TERM_ADD && !type_is_floating(term->type) && term->left->operation == TERM_CONSTANT &&
           !term->left->constant)
        term = term->right;
    return term;
}

/* These call each other no deeper than DEPTH_LIMIT. */
static void print_term(Printer *printer, const Term *term, Precedence least);

/* The JVM has only int constants: one beside a char or a boolean was written as such. */
static void print_operand(Printer *printer, const Term *term, const Term *peer, Precedence least) {
    bool is_literal = term->operation == TERM_CONSTANT && peer && peer->operation != TERM_CONSTANT && !printer->is_cut;
    if (is_literal && peer->is_boolean && term->is_boolean)
        literal_format(printer->out, TYPE_BOOLEAN, term->constant);
    else if (is_literal && peer->type == TYPE_CHAR && range_contains(type_range(TYPE_CHAR), term->constant))
        literal_format(printer->out, TYPE_CHAR, term->constant);
    else
        print_term(printer, term, least);
}

static void print_infix(Printer *printer, const Term *left, Infix infix, const Term *right) {
    bool compares = infix.precedence == PRECEDENCE_EQUALITY || infix.precedence == PRECEDENCE_ORDER;
    bool are_alike = compares || (infix.precedence <= PRECEDENCE_AND && left->is_boolean && right->is_boolean);
    print_operand(printer, left, are_alike ? right : NULL, infix.precedence);
    print(printer, infix.symbol);
    print_operand(printer, right, are_alike ? left : NULL, infix.precedence + 1);
}

static void print_call(Printer *printer, const char *method, const Term *term) {
    print(printer, method);
    print(printer, "(");
    print_term(printer, term->left, PRECEDENCE_NONE);
    if (term->right) {
        print(printer, ", ");
        print_term(printer, term->right, PRECEDENCE_NONE);
    }
    print(printer, ")");
}

static void print_bare(Printer *printer, const Term *term) {
    static const char *const REINTERPRETERS[] = {[TYPE_INT] = "Float.floatToRawIntBits",
                                                 [TYPE_LONG] = "Double.doubleToRawLongBits",
                                                 [TYPE_FLOAT] = "Float.intBitsToFloat",
                                                 [TYPE_DOUBLE] = "Double.longBitsToDouble"};
    switch (term->operation) {
    case TERM_CONSTANT: literal_format(printer->out, term->type, term->constant); break;
    case TERM_VARIABLE: variable_format(printer->out, term); break;
    case TERM_NEGATE:
        print(printer, "-");
        print_term(printer, term->left,
                   without_zero(term->left)->operation == TERM_NEGATE ? PRECEDENCE_PRIMARY : PRECEDENCE_UNARY);
        break;
    case TERM_CONVERT:
        buffer_format(printer->out, "(%s) ", primitive_type_name(term->type));
        print_term(printer, term->left, PRECEDENCE_UNARY);
        break;
    case TERM_REINTERPRET: print_call(printer, REINTERPRETERS[term->type], term); break;
    case TERM_COMPARE_L: print_call(printer, "cmpl", term); break;
    case TERM_COMPARE_G: print_call(printer, "cmpg", term); break;
    default: print_infix(printer, term->left, OPERATORS[term->operation], term->right);
    }
}

static void print_term(Printer *printer, const Term *term, Precedence least) {
    if (printer->is_cut) return;
    term = without_zero(term);
    if (printer->out->length > printer->end || printer->depth == DEPTH_LIMIT) {
        printer->is_cut = printer->out->length > printer->end;
        buffer_add(printer->out, "…");
        return;
    }
    bool is_enclosed = precedence_of(term) < least;
    if (is_enclosed) print(printer, "(");
    printer->depth++;
    print_bare(printer, term);
    printer->depth--;
    if (is_enclosed) print(printer, ")");
}

void term_format(Buffer *out, const Term *term) {
    Printer printer = printer_on(out);
    print_term(&printer, term, PRECEDENCE_NONE);
}

/* No ordering of Java's holds for NaN, so a relation that does is the negation of the opposite one. */
static void print_floating_comparison(Printer *printer, Relation relation, const Term *comparison) {
    int on_nan = comparison->operation == TERM_COMPARE_L ? -1 : 1;
    bool is_negated = relation != RELATION_NOT_EQUAL && relation_holds(relation, on_nan, 0);
    if (is_negated) print(printer, "!(");
    print_infix(printer, comparison->left, RELATIONS[relation ^ is_negated], comparison->right);
    if (is_negated) print(printer, ")");
}

static void print_comparison(Printer *printer, Relation relation, const Term *left, const Term *right) {
    bool is_constant = right->operation == TERM_CONSTANT;
    if (is_constant && !right->constant && (left->operation == TERM_COMPARE_L || left->operation == TERM_COMPARE_G)) {
        print_floating_comparison(printer, relation, left);
    } else if (is_constant && right->is_boolean && left->is_boolean && relation <= RELATION_NOT_EQUAL) {
        bool is_true = relation_holds(relation, 1, right->constant);
        if (!is_true) print(printer, "!");
        print_term(printer, left, is_true ? PRECEDENCE_NONE : PRECEDENCE_UNARY);
    } else {
        print_infix(printer, left, RELATIONS[relation], right);
    }
}

void constraint_format(Buffer *out, Relation relation, const Term *left, const Term *right) {
    Printer printer = printer_on(out);
    if (relation == RELATION_NO_OVERFLOW) {
        print_term(&printer, left, PRECEDENCE_NONE);
        buffer_add(out, " does not overflow");
    } else if (relation == RELATION_OUTSIDE) {
        print_term(&printer, left, PRECEDENCE_ORDER);
        print(&printer, " < 0 || ");
        print_infix(&printer, left, RELATIONS[RELATION_GREATER_EQUAL], right);
    } else if (relation != RELATION_IDENTICAL) {
        print_comparison(&printer, relation, left, right);
    } else if (type_is_floating(left->type) && isnan(real_of_bits(left->type, right->constant))) {
        print(&printer, left->type == TYPE_FLOAT ? "Float.isNaN(" : "Double.isNaN(");
        print_term(&printer, left, PRECEDENCE_NONE);
        print(&printer, ")");
    } else {
        print_comparison(&printer, RELATION_EQUAL, left, right);
    }
}
