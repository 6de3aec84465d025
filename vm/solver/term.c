/* Makes terms and conditions. Most are cells of one size, taken from a free list that the collector refills. */
#include <gc.h>
#include <stdio.h>
#include <stdlib.h>

#include "vm/solver/piecewise.h"
#include "vm/solver/shortcut.h"

enum { CELL_SIZE = 32, LEAST_CACHED = -128, CACHED_COUNT = 1152 };

_Static_assert(sizeof(Term) == CELL_SIZE && sizeof(Condition) == CELL_SIZE, "terms and conditions share a free list");

static void *free_cells;

static void *or_exit(void *memory) {
    if (memory) return memory;
    fputs("muli: out of memory for symbolic values; try a larger --max-memory\n", stderr);
    exit(3);
}

/* The collector adds a byte to each request, and does not scan the word that holds it. No cell has a pointer in its
 * last word, so asking for one byte less saves a third of the memory. */
static __attribute__((noinline)) void refill_cells(void) {
    free_cells = or_exit(GC_malloc_many(CELL_SIZE - 1));
}

static inline void *allocate_cell(void) {
    if (UNLIKELY(!free_cells)) refill_cells();
    void *cell = free_cells;
    free_cells = GC_NEXT(cell);
    return cell;
}

static inline uint32_t later(uint32_t one, uint32_t other) {
    return one > other ? one : other;
}

Term *term_constant(PrimitiveType type, Bits value) {
    static Term cached[2][CACHED_COUNT];
    uint64_t place = (uint64_t)value - (uint64_t)LEAST_CACHED;
    bool is_cached = (type == TYPE_INT || type == TYPE_LONG) && place < CACHED_COUNT;
    Term *term = is_cached ? &cached[type - TYPE_INT][place] : allocate_cell();
    if (is_cached && term->type == type) return term;
    bool is_boolean = type <= TYPE_INT && (value == 0 || value == 1);
    *term = (Term){.operation = TERM_CONSTANT, .type = type, .is_boolean = is_boolean, .constant = value};
    return term;
}

Term *term_variable(PrimitiveType type, const char *name, uint32_t ordinal, Term *previous) {
    uint32_t index = previous ? previous->variable.index + 1 : 0;
    Term *term = allocate_cell();
    *term = (Term){.operation = TERM_VARIABLE,
                   .type = type,
                   .is_boolean = type == TYPE_BOOLEAN,
                   .horizon = index + 1,
                   .variable = {name, previous, ordinal, index}};
    return term;
}

Term *term_printable_variable(const char *name, uint32_t ordinal, Term *previous) {
    Term *term = term_variable(TYPE_CHAR, name, ordinal, previous);
    term->notation = NOTATION_PRINTABLE;
    return term;
}

static Term *compound(TermOperator operation, PrimitiveType type, Term *left, Term *right, bool is_boolean) {
    Term *term = allocate_cell();
    *term = (Term){.operation = operation,
                   .type = type,
                   .is_boolean = is_boolean || type == TYPE_BOOLEAN,
                   .horizon = later(left->horizon, right ? right->horizon : 0),
                   .left = left,
                   .right = right};
    return term;
}

static Term *linear_part(TermOperator operation, PrimitiveType type, Term *left, Term *right) {
    Term *term = compound(operation, type, left, right, false);
    term->weight = 1;
    return term;
}

static __attribute__((noinline)) Term *with_shortcut(Term *term) {
    Summary summary;
    bool is_short = summarise(term, &summary);
    term->weight = 0;
    if (!is_short) return term;
    Term *sum = term_constant(term->type, summary.constant);
    for (uint32_t i = 0; i < summary.count; i++) {
        Term *factor = term_constant(term->type, summary.parts[i].factor);
        sum = linear_part(TERM_ADD, term->type, sum,
                          linear_part(TERM_MULTIPLY, term->type, factor, summary.parts[i].atom));
    }
    Term *copy = or_exit(GC_MALLOC(sizeof *copy));
    *copy = *term;
    copy->has_shortcut = true;
    copy->shortcut = sum;
    return copy;
}

static inline Term *weighed(Term *term) {
    if (!term_is_linear(term)) return term;
    term->weight = 1 + term_weight(term->left) + (term->right ? term_weight(term->right) : 0);
    return term->weight < SHORTCUT_WEIGHT ? term : with_shortcut(term);
}

static bool conversion_keeps(PrimitiveType type, const Term *operand) {
    if (type == operand->type) return true;
    if (type > TYPE_INT || operand->type > TYPE_INT) return false;
    return operand->is_boolean || range_covers(type_range(type), type_range(operand->type));
}

Term *term_unary(TermOperator operation, PrimitiveType type, Term *operand) {
    if (operation == TERM_CONVERT && type == TYPE_BOOLEAN && term_is_indicator(operand)) return operand->left;
    if (operation == TERM_CONVERT && conversion_keeps(type, operand)) return operand;
    /* The payload of a NaN survives only this way: the solver knows one NaN. */
    if (operation == TERM_REINTERPRET && operand->operation == TERM_REINTERPRET && !type_is_floating(type))
        return operand->left;
    bool is_promoted = operation == TERM_NEGATE || operation == TERM_ABS;
    /* Whether an operation overflows depends on its own operands, which a shortcut would hide. */
    if (operation == TERM_FITS && operand->has_shortcut)
        operand = compound(operand->operation, operand->type, operand->left, operand->right, false);
    return weighed(compound(operation, is_promoted ? type_promoted(type) : type, operand, NULL, false));
}

Term *term_binary(TermOperator operation, PrimitiveType type, Term *left, Term *right) {
    bool is_logical = operation >= TERM_AND && operation <= TERM_XOR && left->is_boolean && right->is_boolean;
    if (operation >= TERM_EQUAL && operation <= TERM_LESS_EQUAL)
        return compound(operation, TYPE_BOOLEAN, left, right, true);
    return weighed(compound(operation, is_logical ? type : type_promoted(type), left, right, is_logical));
}

Term *term_ternary(TermOperator operation, PrimitiveType type, Term *left, Term *right, Term *third) {
    Term *term = or_exit(GC_MALLOC(sizeof *term));
    *term = (Term){.operation = operation,
                   .type = type,
                   .is_boolean = operation == TERM_CONDITIONAL && right->is_boolean && third->is_boolean,
                   .horizon = later(left->horizon, later(right->horizon, third->horizon)),
                   .left = left,
                   .right = right,
                   .third = third};
    return term;
}

Term *term_fma(PrimitiveType type, Term *factor, Term *cofactor, Term *addend) {
    return term_ternary(TERM_FMA, type, factor, cofactor, addend);
}

Term *term_list(PrimitiveType type, Term *const *items, size_t count, const char *name) {
    Term **copy = or_exit(GC_MALLOC(count * sizeof(Term *))), *term = allocate_cell();
    *term = (Term){.operation = TERM_LIST, .type = type, .list = {copy, name, (uint32_t)count}};
    for (size_t i = 0; i < count; i++) {
        copy[i] = items[i];
        term->horizon = later(term->horizon, items[i]->horizon);
    }
    return term;
}

Term *term_element(Term *list, Term *index) {
    return compound(TERM_ELEMENT, list->type, index, list, false);
}

Term *term_distinct(Term *list) {
    return compound(TERM_DISTINCT, TYPE_BOOLEAN, list, NULL, true);
}

Term *term_piecewise(const Piecewise *function, Term *operand) {
    if (function->otherwise.is_shift) operand = term_unary(TERM_CONVERT, function->type, operand);
    Term *term = or_exit(GC_MALLOC(sizeof *term));
    *term = (Term){.operation = TERM_PIECEWISE,
                   .type = function->type,
                   .is_boolean = function->type == TYPE_BOOLEAN,
                   .horizon = operand->horizon,
                   .left = operand,
                   .pieces = function};
    return term;
}

static inline Condition *fill_condition(Condition *condition, Condition *parent, Relation relation, Term *left,
                                        Term *right) {
    uint32_t horizon = later(later(left->horizon, right ? right->horizon : 0), parent ? parent->horizon : 0);
    *condition = (Condition){.parent = parent,
                             .left = left,
                             .right = right,
                             .length = condition_length(parent) + 1,
                             .relation = relation,
                             .is_model = parent && parent->is_model,
                             .horizon = horizon < HORIZON_LIMIT ? horizon : HORIZON_LIMIT};
    return condition;
}

Condition *condition_extend(Condition *parent, Relation relation, Term *left, Term *right) {
    return fill_condition(allocate_cell(), parent, relation, left, right);
}

typedef struct TracedCondition {
    Condition condition;
    void *origin;
} TracedCondition;

Condition *condition_extend_from(Condition *parent, Relation relation, Term *left, Term *right, void *origin) {
    if (!origin) return condition_extend(parent, relation, left, right);
    TracedCondition *traced = or_exit(GC_MALLOC(sizeof *traced));
    traced->origin = origin;
    fill_condition(&traced->condition, parent, relation, left, right)->has_origin = true;
    if (relation <= RELATION_LESS_EQUAL && (left->operation != TERM_VARIABLE || right->operation != TERM_CONSTANT))
        traced->condition.is_model = true;
    return &traced->condition;
}

void *condition_origin(const Condition *constraint) {
    return constraint->has_origin ? ((const TracedCondition *)constraint)->origin : NULL;
}

Condition *condition_repeat(Condition *parent, const Condition *constraint) {
    return condition_extend_from(parent, constraint->relation, constraint->left, constraint->right,
                                 condition_origin(constraint));
}
