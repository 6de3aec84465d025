/* Makes terms and conditions. Both are cells of one size, taken from a free list that the collector refills. */
#include <gc.h>
#include <stdio.h>
#include <stdlib.h>

#include "vm/solver/number.h"

enum { CELL_SIZE = 32, LEAST_CACHED = -128, CACHED_COUNT = 1152 };

_Static_assert(sizeof(Term) == CELL_SIZE && sizeof(Condition) == CELL_SIZE, "terms and conditions share a free list");

static void *free_cells;

/* The collector adds a byte to each request, and does not scan the word that holds it. Neither structure has a pointer
 * in its last word, so asking for one byte less saves a third of the memory. */
static __attribute__((noinline)) void refill_cells(void) {
    free_cells = GC_malloc_many(CELL_SIZE - 1);
    if (free_cells) return;
    fputs("muli: out of memory for symbolic values; try a larger --max-memory\n", stderr);
    exit(3);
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

static bool conversion_keeps(PrimitiveType type, const Term *operand) {
    if (type == operand->type) return true;
    if (type > TYPE_INT || operand->type > TYPE_INT) return false;
    return operand->is_boolean || range_covers(type_range(type), type_range(operand->type));
}

Term *term_unary(TermOperator operation, PrimitiveType type, Term *operand) {
    if (operation == TERM_CONVERT && conversion_keeps(type, operand)) return operand;
    /* The payload of a NaN survives only this way: the solver knows one NaN. */
    if (operation == TERM_REINTERPRET && operand->operation == TERM_REINTERPRET && !type_is_floating(type))
        return operand->left;
    return compound(operation, operation == TERM_NEGATE ? type_promoted(type) : type, operand, NULL, false);
}

Term *term_binary(TermOperator operation, PrimitiveType type, Term *left, Term *right) {
    bool is_logical = operation >= TERM_AND && operation <= TERM_XOR && left->is_boolean && right->is_boolean;
    if (operation >= TERM_EQUAL) return compound(operation, TYPE_BOOLEAN, left, right, true);
    return compound(operation, is_logical ? type : type_promoted(type), left, right, is_logical);
}

Condition *condition_extend(Condition *parent, Relation relation, Term *left, Term *right) {
    uint32_t horizon = later(later(left->horizon, right ? right->horizon : 0), parent ? parent->horizon : 0);
    Condition *condition = allocate_cell();
    *condition = (Condition){.parent = parent,
                             .left = left,
                             .right = right,
                             .length = condition_length(parent) + 1,
                             .relation = relation,
                             .horizon = horizon < HORIZON_LIMIT ? horizon : HORIZON_LIMIT};
    return condition;
}
