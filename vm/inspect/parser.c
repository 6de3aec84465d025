/* Recursive descent over expressions. Every function gives NULL once there is an error. */
#include <string.h>

#include "vm/inspect/scanner.h"

enum { INSTANCEOF_PRECEDENCE = 7, MOST_DIMENSIONS = 255 };

static const struct {
    const char *spelling;
    int precedence;
} operators[] = {
#define OPERATOR_ENTRY(name, spelling, precedence) {spelling, precedence},
    OPERATORS(OPERATOR_ENTRY)
#undef OPERATOR_ENTRY
};

typedef struct Parser {
    Scanner scanner;
    uint32_t nesting;
} Parser;

/* NOLINTBEGIN(misc-no-recursion): EXPRESSION_DEPTH_LIMIT bounds it. */
static Expression *parse_expression(Parser *parser);
static Expression *parse_unary(Parser *parser, bool after_minus);

const char *operator_spelling(Operator operation) {
    return operators[operation].spelling;
}

char primitive_letter(const char *name, size_t length) {
    static const char *const names[] = {"boolean", "byte", "char", "short", "int", "long", "float", "double"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strlen(names[i]) == length && memcmp(names[i], name, length) == 0) return "ZBCSIJFD"[i];
    }
    return 0;
}

static Expression *begin(Parser *parser, ExpressionKind kind, Expression *left) {
    Expression *expression = arena_allocate(parser->scanner.arena, sizeof *expression);
    scan_peek(&parser->scanner);
    *expression = (Expression){.kind = kind, .left = left, .text = left ? left->text : parser->scanner.cursor};
    return expression;
}

static void *too_deep(Parser *parser) {
    return scan_fail(&parser->scanner, "the expression is nested more than %d deep", EXPRESSION_DEPTH_LIMIT);
}

static void stand_above(Expression *expression, const Expression *part) {
    if (part && part->depth >= expression->depth) expression->depth = part->depth + 1;
}

static Expression *finish(Parser *parser, Expression *expression) {
    if (parser->scanner.error) return NULL;
    expression->length = (int)(parser->scanner.cursor - expression->text);
    while (expression->length && expression->text[expression->length - 1] == ' ') expression->length--;
    stand_above(expression, expression->left);
    stand_above(expression, expression->right);
    stand_above(expression, expression->otherwise);
    for (const Expression *each = expression->arguments; each; each = each->next_argument)
        stand_above(expression, each);
    return expression->depth > EXPRESSION_DEPTH_LIMIT ? too_deep(parser) : expression;
}

static bool sees_assignment(Scanner *scanner) {
    if (scan_sees(scanner, "++") || scan_sees(scanner, "--") || scan_sees(scanner, "<<=") ||
        scan_sees(scanner, ">>=") || scan_sees(scanner, ">>>="))
        return true;
    const char *at = scanner->cursor;
    return *at == '=' ? at[1] != '=' : *at && strchr("+-*/%&|^", *at) && at[1] == '=';
}

static bool sees_function(Scanner *scanner) {
    return scan_sees(scanner, "->") || scan_sees(scanner, "::");
}

static void *unexpected(Parser *parser, const char *wanted) {
    Scanner *scanner = &parser->scanner;
    if (sees_assignment(scanner))
        return scan_fail(scanner, "an expression cannot assign, because inspecting never changes a search");
    return scan_fail(scanner, "expected %s", wanted);
}

static void expect(Parser *parser, const char *sign) {
    if (parser->scanner.error || scan_sign(&parser->scanner, sign)) return;
    char quoted[] = {'\'', *sign, '\'', 0};
    unexpected(parser, quoted);
}

/* Types are erased, so their arguments mean nothing. */
static void skip_type_arguments(Scanner *scanner) {
    if (scan_peek(scanner) != '<') return;
    int open = 0;
    for (const char *at = scanner->cursor; *at && (is_name_part(*at) || strchr("<>,.?[] ", *at)); at++) {
        open += (*at == '<') - (*at == '>');
        if (open) continue;
        scanner->cursor = at + 1;
        return;
    }
}

static void parse_dimensions(Scanner *scanner, Expression *into) {
    const char *before = scanner->cursor;
    while (into->dimensions < MOST_DIMENSIONS && scan_sign(scanner, "[") && scan_sign(scanner, "]")) {
        into->dimensions++;
        before = scanner->cursor;
    }
    scanner->cursor = before;
}

static bool parse_type(Scanner *scanner, Expression *into) {
    Buffer name = {0};
    const char *part;
    while ((part = scan_name(scanner))) {
        buffer_add(&name, part);
        if (!scan_sign(scanner, ".")) break;
        buffer_add_char(&name, '.');
    }
    into->name = arena_copy(scanner->arena, buffer_text(&name), name.length);
    buffer_free(&name);
    if (!part) return false;
    skip_type_arguments(scanner);
    parse_dimensions(scanner, into);
    return true;
}

/* After the opening sign. */
static Expression *parse_arguments(Parser *parser, Expression *call, const char *close) {
    if (scan_sign(&parser->scanner, close)) return finish(parser, call);
    Expression **link = &call->arguments;
    do {
        *link = parse_expression(parser);
        if (!*link) return NULL;
        link = &(*link)->next_argument;
        call->argument_count++;
    } while (scan_sign(&parser->scanner, ","));
    expect(parser, close);
    return finish(parser, call);
}

static Expression *parse_creation(Parser *parser, Expression *creation) {
    Scanner *scanner = &parser->scanner;
    if (!parse_type(scanner, creation)) return unexpected(parser, "a type");
    creation->kind = EXPRESSION_NEW_ARRAY;
    if (creation->dimensions) {
        expect(parser, "{");
        return scanner->error ? NULL : parse_arguments(parser, creation, "}");
    }
    if (scan_sign(scanner, "[")) {
        creation->left = parse_expression(parser);
        expect(parser, "]");
        creation->dimensions = 1;
        parse_dimensions(scanner, creation);
        if (scan_peek(scanner) == '[') scan_fail(scanner, "only the first size of a new array can be given");
        return finish(parser, creation);
    }
    creation->kind = EXPRESSION_NEW;
    expect(parser, "(");
    return scanner->error ? NULL : parse_arguments(parser, creation, ")");
}

static Expression *parse_member(Parser *parser, Expression *member) {
    member->name = scan_name(&parser->scanner);
    if (!member->name) return unexpected(parser, member->left ? "a name" : "a value");
    if (!scan_sign(&parser->scanner, "(")) return finish(parser, member);
    member->kind = EXPRESSION_CALL;
    return parse_arguments(parser, member, ")");
}

/* A parameter may have a type, which means nothing here. */
static Expression *parse_parameter(Parser *parser) {
    Scanner *scanner = &parser->scanner;
    Expression *parameter = begin(parser, EXPRESSION_NAME, NULL);
    if (!parse_type(scanner, parameter)) return NULL;
    const char *name = scan_name(scanner);
    if (name) parameter->name = name;
    return strchr(parameter->name, '.') ? NULL : finish(parser, parameter);
}

/* Up to and including the arrow. If that is not what follows, nothing is read. */
static bool parse_lambda_head(Parser *parser, Expression *lambda) {
    Scanner *scanner = &parser->scanner;
    bool is_enclosed = scan_sign(scanner, "("), is_list = true;
    Expression *first = NULL, **link = &first;
    uint32_t count = 0;
    if (!is_enclosed || !scan_sees(scanner, ")")) {
        do {
            *link = parse_parameter(parser);
            is_list = *link;
            if (is_list) link = &(*link)->next_argument;
            count++;
        } while (is_list && is_enclosed && scan_sign(scanner, ","));
    }
    if (!is_list || (is_enclosed && !scan_sign(scanner, ")")) || !scan_sign(scanner, "->")) {
        scanner->cursor = lambda->text;
        return false;
    }
    lambda->kind = EXPRESSION_LAMBDA;
    lambda->arguments = first;
    lambda->argument_count = count;
    return true;
}

static Expression *parse_lambda_body(Parser *parser, Expression *lambda) {
    Scanner *scanner = &parser->scanner;
    bool is_block = scan_sign(scanner, "{");
    if (is_block && !scan_keyword(scanner, "return"))
        return scan_fail(scanner, "a lambda's block can only return an expression");
    lambda->left = parse_expression(parser);
    if (is_block) expect(parser, ";");
    if (is_block) expect(parser, "}");
    return finish(parser, lambda);
}

/* `int[]::new`, whose left side is no expression. If that is not what follows, nothing is read. */
static bool parse_array_maker(Scanner *scanner, Expression *maker) {
    if (parse_type(scanner, maker) && maker->dimensions && scan_sign(scanner, "::") && scan_keyword(scanner, "new")) {
        maker->kind = EXPRESSION_REFERENCE;
        return true;
    }
    scanner->cursor = maker->text;
    maker->name = NULL;
    maker->dimensions = 0;
    return false;
}

static Expression *parse_primary(Parser *parser, bool after_minus) {
    Scanner *scanner = &parser->scanner;
    Expression *primary = begin(parser, EXPRESSION_LITERAL, NULL);
    if (parse_lambda_head(parser, primary)) return parse_lambda_body(parser, primary);
    if (parse_array_maker(scanner, primary)) return finish(parser, primary);
    if (scan_sign(scanner, "(")) {
        if (scan_sign(scanner, ")")) return unexpected(parser, "a value");
        Expression *inner = parse_expression(parser);
        expect(parser, ")");
        if (inner) inner->text = primary->text;
        return finish(parser, inner);
    }
    if (scan_keyword(scanner, "new")) return parse_creation(parser, primary);
    if (scan_sees_number(scanner)) {
        scan_number(scanner, after_minus, primary);
    } else if (*scanner->cursor == '"' || *scanner->cursor == '\'') {
        scan_quoted(scanner, primary);
    } else if (scan_keyword(scanner, "null")) {
        primary->kind = EXPRESSION_NULL;
    } else if (scan_keyword(scanner, "true")) {
        primary->bits = 1;
    } else if (!scan_keyword(scanner, "false")) {
        primary->kind = EXPRESSION_NAME;
        return parse_member(parser, primary);
    }
    return finish(parser, primary);
}

static Expression *parse_postfix(Parser *parser, bool after_minus) {
    Expression *left = parse_primary(parser, after_minus);
    while (left) {
        if (scan_sign(&parser->scanner, ".")) {
            left = parse_member(parser, begin(parser, EXPRESSION_FIELD, left));
        } else if (scan_sign(&parser->scanner, "[")) {
            Expression *element = begin(parser, EXPRESSION_INDEX, left);
            element->right = parse_expression(parser);
            expect(parser, "]");
            left = finish(parser, element);
        } else if (scan_sign(&parser->scanner, "::")) {
            left = begin(parser, EXPRESSION_REFERENCE, left);
            left->name = scan_name(&parser->scanner);
            return left->name ? finish(parser, left) : unexpected(parser, "a method's name");
        } else {
            break;
        }
    }
    return left;
}

/* As in Java, `(a) - b` is a difference unless `a` is a primitive type. */
static bool parse_cast_type(Scanner *scanner, Expression *cast) {
    if (scan_sign(scanner, "(") && parse_type(scanner, cast) && scan_sign(scanner, ")")) {
        if (primitive_letter(cast->name, strlen(cast->name))) return true;
        char next = scan_peek(scanner);
        bool starts_operand = is_name_part(next) || (next && strchr("(\"'!~", next));
        if (starts_operand && !scan_sees(scanner, "!=") && !scan_keyword(scanner, "instanceof")) return true;
    }
    scanner->cursor = cast->text;
    return false;
}

static bool scan_prefix(Scanner *scanner, Expression *unary) {
    static const Operator prefixes[] = {OPERATOR_PLUS, OPERATOR_MINUS, OPERATOR_NOT, OPERATOR_COMPLEMENT};
    for (size_t i = 0; i < COUNT_OF(prefixes) && !sees_assignment(scanner); i++) {
        if (!scan_sign(scanner, operator_spelling(prefixes[i]))) continue;
        unary->kind = EXPRESSION_UNARY;
        unary->operation = prefixes[i];
        return true;
    }
    return false;
}

static Expression *parse_unary(Parser *parser, bool after_minus) {
    if (parser->nesting > EXPRESSION_DEPTH_LIMIT) return too_deep(parser);
    Expression *unary = begin(parser, EXPRESSION_CAST, NULL);
    if (!scan_prefix(&parser->scanner, unary) && !parse_cast_type(&parser->scanner, unary))
        return parse_postfix(parser, after_minus);
    parser->nesting++;
    unary->left = parse_unary(parser, unary->operation == OPERATOR_MINUS);
    parser->nesting--;
    return finish(parser, unary);
}

static bool scan_infix(Scanner *scanner, int least, Operator *operation) {
    if (sees_assignment(scanner) || sees_function(scanner)) return false;
    for (size_t i = 0; i < COUNT_OF(operators); i++) {
        *operation = (Operator)i;
        if (scan_sees(scanner, operators[i].spelling))
            return operators[i].precedence >= least && scan_sign(scanner, operators[i].spelling);
    }
    return false;
}

static Expression *parse_binary(Parser *parser, int least) {
    Expression *left = parse_unary(parser, false);
    for (Operator operation; left;) {
        if (least <= INSTANCEOF_PRECEDENCE && scan_keyword(&parser->scanner, "instanceof")) {
            left = begin(parser, EXPRESSION_INSTANCEOF, left);
            if (!parse_type(&parser->scanner, left)) return unexpected(parser, "a type");
        } else if (scan_infix(&parser->scanner, least, &operation)) {
            left = begin(parser, EXPRESSION_BINARY, left);
            left->operation = operation;
            left->right = parse_binary(parser, operators[operation].precedence + 1);
        } else {
            break;
        }
        left = finish(parser, left);
    }
    return left;
}

static Expression *parse_expression(Parser *parser) {
    parser->nesting++;
    Expression *expression = parse_binary(parser, 1);
    if (expression && scan_sign(&parser->scanner, "?")) {
        expression = begin(parser, EXPRESSION_CONDITIONAL, expression);
        expression->right = parse_expression(parser);
        expect(parser, ":");
        if (!parser->scanner.error) expression->otherwise = parse_expression(parser);
        expression = finish(parser, expression);
    }
    parser->nesting--;
    return expression;
}

Expression *expression_parse(Arena *arena, const char *text, size_t length, char **error) {
    if (length > EXPRESSION_LENGTH_LIMIT) {
        *error = string_format("the expression is longer than %d bytes", EXPRESSION_LENGTH_LIMIT);
        return NULL;
    }
    const char *copy = arena_copy(arena, text, length);
    Parser parser = {.scanner = {.arena = arena, .start = copy, .cursor = copy, .end = copy + length}};
    Expression *expression = parse_expression(&parser);
    if (expression) {
        scan_sign(&parser.scanner, ";");
        scan_peek(&parser.scanner);
        if (parser.scanner.cursor != parser.scanner.end) expression = unexpected(&parser, "an operator");
    }
    if (!expression) *error = parser.scanner.error;
    return expression;
}

bool expression_mentions(const Expression *expression, const char *name) {
    if (!expression) return false;
    if (expression->kind == EXPRESSION_NAME) return strcmp(expression->name, name) == 0;
    for (const Expression *each = expression->arguments; each; each = each->next_argument) {
        if (expression_mentions(each, name)) return true;
    }
    return expression_mentions(expression->left, name) || expression_mentions(expression->right, name) ||
           expression_mentions(expression->otherwise, name);
}
/* NOLINTEND(misc-no-recursion) */
