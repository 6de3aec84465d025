/* Terms and constraints as Java source. The text is bounded in depth and length, whatever the size of the term. */
#include "vm/solver/format.h"

#include <math.h>

#include "vm/solver/piecewise.h"

enum { DEPTH_LIMIT = 100, LENGTH_LIMIT = 500 };

typedef enum Precedence {
    PRECEDENCE_NONE,
    PRECEDENCE_OR_ELSE,
    PRECEDENCE_AND_THEN,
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

static const Infix OPERATORS[TERM_OPERATOR_COUNT] = {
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

void variable_format(Buffer *out, const Term *variable) {
    buffer_add(out, variable->variable.name);
    if (variable->variable.ordinal < 2) return;
    buffer_add_char(out, '#');
    buffer_add_integer(out, variable->variable.ordinal);
}

typedef struct Printer {
    Buffer *out;
    size_t end; /* the length of `out` at which the text is cut */
    unsigned depth;
    bool is_cut;
    Namer namer;
} Printer;

static Printer printer_on(Buffer *out, Namer namer) {
    return (Printer){.out = out, .end = out->length + LENGTH_LIMIT, .namer = namer};
}

static void print(Printer *printer, const char *text) {
    if (!printer->is_cut) buffer_add(printer->out, text);
}

static bool is_negation(const Term *term) {
    return term->operation == TERM_EQUAL && term->notation == NOTATION_LOGICAL;
}

/* Without a symbol if the operator does not stand between its operands. */
static Infix infix_of(const Term *term) {
    static const Infix AND_THEN = {" && ", PRECEDENCE_AND_THEN}, OR_ELSE = {" || ", PRECEDENCE_OR_ELSE};
    if (term->notation == NOTATION_MIRRORED)
        return RELATIONS[term->operation == TERM_LESS ? RELATION_GREATER : RELATION_GREATER_EQUAL];
    if (term->notation == NOTATION_LOGICAL) return term->operation == TERM_AND ? AND_THEN : OR_ELSE;
    return OPERATORS[term->operation];
}

static Precedence precedence_of(const Term *term) {
    if (term->operation == TERM_NEGATE || term->operation == TERM_CONVERT || is_negation(term)) return PRECEDENCE_UNARY;
    if (term->operation == TERM_CONDITIONAL) return PRECEDENCE_NONE;
    return infix_of(term).symbol ? infix_of(term).precedence : PRECEDENCE_PRIMARY;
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
    if (is_literal && peer->is_boolean && !term_is_indicator(peer) && term->is_boolean)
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

/* An operand of a conditional or an item of a list, which was written in the type of the whole. */
static void print_member(Printer *printer, const Term *term, const Term *whole, Precedence least) {
    bool is_narrow = whole->type == TYPE_BOOLEAN || whole->type == TYPE_CHAR;
    print_operand(printer, term, is_narrow ? whole : NULL, least);
}

static void print_operands(Printer *printer, const Term *term) {
    for (uint32_t i = 0; i < term_operand_count(term) && !printer->is_cut; i++) {
        if (i) print(printer, ", ");
        if (term->operation == TERM_LIST)
            print_member(printer, term_operand(term, i), term, PRECEDENCE_NONE);
        else
            print_term(printer, term_operand(term, i), PRECEDENCE_NONE);
    }
}

static void print_call(Printer *printer, const char *method, const Term *term) {
    print(printer, method);
    print(printer, "(");
    print_operands(printer, term);
    if (term->operation == TERM_PIECEWISE && term->pieces->arguments) print(printer, term->pieces->arguments);
    print(printer, ")");
}

static void print_library_call(Printer *printer, const Term *term) {
    static const char *const METHODS[] = {
        [TERM_SQRT] = "Math.sqrt",
        [TERM_RINT] = "Math.rint",
        [TERM_FLOOR] = "Math.floor",
        [TERM_CEIL] = "Math.ceil",
        [TERM_ABS] = "Math.abs",
        [TERM_BIT_COUNT] = "bitCount",
        [TERM_LEADING_ZEROS] = "numberOfLeadingZeros",
        [TERM_TRAILING_ZEROS] = "numberOfTrailingZeros",
        [TERM_MIN] = "Math.min",
        [TERM_MAX] = "Math.max",
        [TERM_FMA] = "Math.fma",
    };
    if (term->operation >= TERM_BIT_COUNT && term->operation <= TERM_TRAILING_ZEROS)
        print(printer, term->left->type == TYPE_LONG ? "Long." : "Integer.");
    print_call(printer, METHODS[term->operation], term);
}

static void print_conditional(Printer *printer, const Term *term) {
    print_term(printer, term->left, PRECEDENCE_OR_ELSE);
    print(printer, " ? ");
    print_member(printer, term->right, term, PRECEDENCE_OR_ELSE);
    print(printer, " : ");
    print_member(printer, term->third, term, PRECEDENCE_NONE);
}

static void print_list(Printer *printer, const Term *list) {
    if (list->list.name) {
        print(printer, list->list.name);
        return;
    }
    print(printer, "{");
    print_operands(printer, list);
    print(printer, "}");
}

static void print_element(Printer *printer, const Term *term) {
    print_term(printer, term->right, PRECEDENCE_PRIMARY);
    print(printer, "[");
    print_term(printer, term->left, PRECEDENCE_NONE);
    print(printer, "]");
}

static bool print_name(Printer *printer, const Term *term) {
    return printer->namer.name && term->operation != TERM_CONSTANT &&
           printer->namer.name(printer->namer.context, term, printer->out);
}

static void print_distinct(Printer *printer, const Term *list) {
    print(printer, "allDifferent(");
    if (list->list.name)
        print_term(printer, list, PRECEDENCE_NONE);
    else if (!print_name(printer, list))
        print_operands(printer, list);
    print(printer, ")");
}

static void print_operation(Printer *printer, const Term *term) {
    if (is_negation(term)) {
        print(printer, "!");
        print_term(printer, term->left, PRECEDENCE_UNARY);
    } else if (term->notation == NOTATION_MIRRORED) {
        print_infix(printer, term->right, infix_of(term), term->left);
    } else if (infix_of(term).symbol) {
        print_infix(printer, term->left, infix_of(term), term->right);
    } else {
        print_library_call(printer, term);
    }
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
    case TERM_CONDITIONAL: print_conditional(printer, term); break;
    case TERM_FITS: print_call(printer, "doesNotOverflow", term); break;
    case TERM_PIECEWISE: print_call(printer, term->pieces->name, term); break;
    case TERM_LIST: print_list(printer, term); break;
    case TERM_ELEMENT: print_element(printer, term); break;
    case TERM_DISTINCT: print_distinct(printer, term->left); break;
    default: print_operation(printer, term);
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
    if (print_name(printer, term)) return;
    bool is_enclosed = precedence_of(term) < least;
    if (is_enclosed) print(printer, "(");
    printer->depth++;
    print_bare(printer, term);
    printer->depth--;
    if (is_enclosed) print(printer, ")");
}

void term_format_named(Buffer *out, const Term *term, Namer namer) {
    Printer printer = printer_on(out, namer);
    print_term(&printer, term, PRECEDENCE_NONE);
}

void term_format(Buffer *out, const Term *term) {
    term_format_named(out, term, (Namer){0});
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
        print_term(printer, term_is_indicator(left) ? left->left : left, is_true ? PRECEDENCE_NONE : PRECEDENCE_UNARY);
    } else {
        print_infix(printer, left, RELATIONS[relation], right);
    }
}

static void format_constraint(Buffer *out, Relation relation, const Term *left, const Term *right, Namer namer) {
    Printer printer = printer_on(out, namer);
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

void constraint_format(Buffer *out, Relation relation, const Term *left, const Term *right) {
    format_constraint(out, relation, left, right, (Namer){0});
}

void constraint_format_named(Buffer *out, const Condition *constraint, Namer namer) {
    format_constraint(out, constraint->relation, constraint->left, constraint->right, namer);
}
