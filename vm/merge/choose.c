#include "vm/merge/choose.h"

#include "vm/runtime/heap.h"
#include "vm/solver/number.h"

/* How many summands are searched for the part that two sums share: far if it is one of the two, and else a little. */
enum { MOST_SUMMANDS = 256, MOST_SUMMANDS_ON_BOTH = 4, LARGEST_FLAT_TABLE = 1 << 20 };

static bool is_sum(const Term *term) {
    return term->operation == TERM_ADD || term->operation == TERM_SUBTRACT;
}

static bool is_number(const Term *term, Bits number) {
    return term_is_constant(term) && term->constant == number;
}

static Term *sum_of(TermOperator operation, PrimitiveType type, Term *left, Term *right) {
    if (term_is_constant(left) && term_is_constant(right))
        return term_constant(type, term_apply(operation, type, type, left->constant, right->constant));
    if (is_number(right, 0)) return left;
    if (!is_number(left, 0)) return term_binary(operation, type, left, right);
    return operation == TERM_ADD ? right : term_unary(TERM_NEGATE, type, right);
}

/* `term - base` if the term is the base with up to that many things added, and else NULL. */
static Term *excess(PrimitiveType type, Term *term, const Term *base, size_t most) {
    Term *steps[MOST_SUMMANDS], *total = term_constant(type, 0);
    size_t count = 0;
    for (; !terms_are_same(term, base); term = term->left) {
        if (!is_sum(term) || count == most) return NULL;
        if (term->operation == TERM_ADD && term->right == base && !term_is_constant(base)) {
            total = term->left;
            break;
        }
        steps[count++] = term;
    }
    while (count--) total = sum_of(steps[count]->operation, type, total, steps[count]->right);
    return total;
}

static Term *conditional(PrimitiveType type, Selector selector, Term *first, Term *second) {
    if (is_number(first, 0) && !type_is_floating(type)) return term_conditional(type, selector.second, second, first);
    return term_conditional(type, selector.first, first, second);
}

static Term *choose_integer(PrimitiveType type, Selector selector, Term *first, Term *second) {
    Term *base = first, *zero = term_constant(type, 0);
    if (term_is_constant(first) && term_is_constant(second)) return conditional(type, selector, first, second);
    Term *more = excess(type, first, second, MOST_SUMMANDS_ON_BOTH);
    if (more) return sum_of(TERM_ADD, type, second, conditional(type, selector, more, zero));
    for (size_t i = 0; i < MOST_SUMMANDS_ON_BOTH; i++, base = base->left) {
        more = excess(type, second, base, MOST_SUMMANDS_ON_BOTH);
        if (more) return sum_of(TERM_ADD, type, base, conditional(type, selector, excess(type, first, base, i), more));
        if (!is_sum(base)) break;
    }
    if (term_is_constant(first) || term_is_constant(second)) return conditional(type, selector, first, second);
    if ((more = excess(type, first, second, MOST_SUMMANDS)))
        return sum_of(TERM_ADD, type, second, conditional(type, selector, more, zero));
    if ((more = excess(type, second, first, MOST_SUMMANDS)))
        return sum_of(TERM_ADD, type, first, conditional(type, selector, zero, more));
    return conditional(type, selector, first, second);
}

Value choose_value(PrimitiveType type, Selector selector, Value first, Value second) {
    type = type_promoted(type);
    Term *one = value_term(first, type), *other = value_term(second, type);
    if (terms_are_same(one, other)) return first;
    return value_of_term(type_is_floating(type) ? conditional(type, selector, one, other)
                                                : choose_integer(type, selector, one, other),
                         type);
}

/* The part that all the items begin with, after taking it out of them. NULL if there is none. */
static Term *take_out_base(PrimitiveType type, Term **items, size_t count) {
    Term *base = items[0];
    for (size_t tries = 0; tries < MOST_SUMMANDS_ON_BOTH && !term_is_constant(base); tries++, base = base->left) {
        size_t fitting = 0;
        while (fitting < count && excess(type, items[fitting], base, MOST_SUMMANDS_ON_BOTH)) fitting++;
        if (fitting == count) {
            for (size_t i = 0; i < count; i++) items[i] = excess(type, items[i], base, MOST_SUMMANDS_ON_BOTH);
            return base;
        }
        if (!is_sum(base)) break;
    }
    return NULL;
}

/* `0 + x` is what adding to a total that is still zero gives. */
static Term *without_zero(Term *term) {
    return term->operation == TERM_ADD && is_number(term->left, 0) ? term->right : term;
}

static bool are_rows(Term *const *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (items[i]->operation != TERM_ELEMENT || items[i]->left != items[0]->left ||
            items[i]->right->list.count != items[0]->right->list.count)
            return false;
    }
    return count * items[0]->right->list.count <= LARGEST_FLAT_TABLE;
}

static Term *look_up(PrimitiveType type, Term *index, Term **items, size_t count) {
    if (!are_rows(items, count)) return term_element(term_list(type, items, count, NULL), index);
    size_t width = items[0]->right->list.count;
    Term **flat = gc_allocate(count * width * sizeof(Term *));
    for (size_t i = 0; i < count; i++)
        memcpy((void *)(flat + i * width), (const void *)items[i]->right->list.items, width * sizeof(Term *));
    Term *row = term_binary(TERM_MULTIPLY, TYPE_INT, index, term_constant(TYPE_INT, (Bits)width));
    return term_element(term_list(type, flat, count * width, NULL),
                        term_binary(TERM_ADD, TYPE_INT, row, items[0]->left));
}

Value choose_item(PrimitiveType type, Term *index, Term **items, size_t count) {
    type = type_promoted(type);
    size_t same = 1;
    while (same < count && terms_are_same(items[same], items[0])) same++;
    if (same == count) return value_of_term(items[0], type);
    if (type_is_floating(type)) return term_value(look_up(type, index, items, count));
    Term *base = take_out_base(type, items, count);
    for (size_t i = 0; i < count; i++) items[i] = without_zero(items[i]);
    Term *item = look_up(type, index, items, count);
    return value_of_term(base ? sum_of(TERM_ADD, type, base, item) : item, type);
}

Term *choose_order(Term *left, Term *right) {
    Term *differs = term_conditional(TYPE_INT, term_relation(RELATION_NOT_EQUAL, left, right),
                                     term_constant(TYPE_INT, 1), term_constant(TYPE_INT, 0));
    return term_conditional(TYPE_INT, term_relation(RELATION_LESS, left, right), term_constant(TYPE_INT, -1), differs);
}

/* `a < b ? -1 : a != b ? 1 : 0` */
static bool is_order(const Term *term) {
    if (term->operation != TERM_CONDITIONAL || !is_number(term->right, -1) || !term_is_indicator(term->third))
        return false;
    const Term *less = term->left, *differs = term->third->left;
    return less->operation == TERM_LESS && differs->operation == TERM_NOT_EQUAL &&
           !type_is_floating(less->left->type) && terms_are_same(less->left, differs->left) &&
           terms_are_same(less->right, differs->right);
}

Term *choose_relation(Relation relation, Term *left, Term *right) {
    if (relation <= RELATION_LESS_EQUAL && is_number(right, 0) && is_order(left))
        return term_relation(relation, left->left->left, left->left->right);
    return term_relation(relation, left, right);
}
