#include "vm/solver/logic.h"

#include "vm/solver/number.h"

static bool is_constant(const Term *term) {
    return term->operation == TERM_CONSTANT;
}

static Term *written(Notation notation, TermOperator operation, Term *left, Term *right) {
    Term *term = term_binary(operation, TYPE_BOOLEAN, left, right);
    term->notation = notation;
    return term;
}

static Term *zero_for(const Term *term) {
    return term_constant(type_promoted(term->type), 0);
}

static bool is_negation(const Term *term) {
    return term->operation == TERM_EQUAL && term->notation == NOTATION_LOGICAL;
}

static bool compares_integers(const Term *term) {
    return term->operation >= TERM_EQUAL && term->operation <= TERM_LESS_EQUAL && !type_is_floating(term->left->type);
}

Term *term_boolean(bool value) {
    static Term constants[] = {{.type = TYPE_BOOLEAN, .is_boolean = true, .constant = 0},
                               {.type = TYPE_BOOLEAN, .is_boolean = true, .constant = 1}};
    return &constants[value];
}

Term *term_truth(Term *term) {
    if (is_constant(term)) return term_boolean(term->constant);
    if (term_is_indicator(term)) return term->left;
    return term->is_boolean ? term : written(NOTATION_PLAIN, TERM_NOT_EQUAL, term, zero_for(term));
}

Term *term_not(Term *term) {
    term = term_truth(term);
    if (is_constant(term)) return term_boolean(!term->constant);
    if (is_negation(term)) return term->left;
    if (term->operation == TERM_EQUAL || term->operation == TERM_NOT_EQUAL)
        return written(NOTATION_PLAIN, term->operation == TERM_EQUAL ? TERM_NOT_EQUAL : TERM_EQUAL, term->left,
                       term->right);
    if (!compares_integers(term)) return written(NOTATION_LOGICAL, TERM_EQUAL, term, zero_for(term));
    return written(term->notation == NOTATION_MIRRORED ? NOTATION_PLAIN : NOTATION_MIRRORED,
                   term->operation == TERM_LESS ? TERM_LESS_EQUAL : TERM_LESS, term->right, term->left);
}

static Term *connect(TermOperator operation, Term *one, Term *other) {
    bool decisive = operation == TERM_OR;
    one = term_truth(one);
    other = term_truth(other);
    if (is_constant(one)) return one->constant == decisive ? one : other;
    if (is_constant(other)) return other->constant == decisive ? other : one;
    return one == other ? one : written(NOTATION_LOGICAL, operation, one, other);
}

Term *term_and(Term *one, Term *other) {
    return connect(TERM_AND, one, other);
}

Term *term_or(Term *one, Term *other) {
    return connect(TERM_OR, one, other);
}

static Term *choose_boolean(Term *test, Term *then, Term *otherwise) {
    if (is_constant(then)) return then->constant ? term_or(test, otherwise) : term_and(term_not(test), otherwise);
    if (is_constant(otherwise)) return otherwise->constant ? term_or(term_not(test), then) : term_and(test, then);
    return term_ternary(TERM_CONDITIONAL, TYPE_BOOLEAN, test, then, otherwise);
}

/* The JVM's booleans are ints. Writing every choice between zeros and ones as `test ? 1 : 0` keeps its logic in sight.
 */
Term *term_conditional(PrimitiveType type, Term *test, Term *then, Term *otherwise) {
    test = term_truth(test);
    if (is_constant(test)) return test->constant ? then : otherwise;
    if (then == otherwise || (is_constant(then) && is_constant(otherwise) && then->constant == otherwise->constant))
        return then;
    if (type != TYPE_BOOLEAN && (type > TYPE_INT || !then->is_boolean || !otherwise->is_boolean))
        return term_ternary(TERM_CONDITIONAL, type, test, then, otherwise);
    test = choose_boolean(test, term_truth(then), term_truth(otherwise));
    if (type == TYPE_BOOLEAN) return test;
    return term_ternary(TERM_CONDITIONAL, type, test, term_constant(TYPE_INT, 1), term_constant(TYPE_INT, 0));
}

static Term *comparison(Relation relation, Term *one, Term *other) {
    switch (relation) {
    case RELATION_NOT_EQUAL: return written(NOTATION_PLAIN, TERM_NOT_EQUAL, one, other);
    case RELATION_LESS: return written(NOTATION_PLAIN, TERM_LESS, one, other);
    case RELATION_GREATER_EQUAL: return written(NOTATION_MIRRORED, TERM_LESS_EQUAL, other, one);
    case RELATION_GREATER: return written(NOTATION_MIRRORED, TERM_LESS, other, one);
    case RELATION_LESS_EQUAL: return written(NOTATION_PLAIN, TERM_LESS_EQUAL, one, other);
    default: return written(NOTATION_PLAIN, TERM_EQUAL, one, other);
    }
}

/* No ordering of Java's holds for NaN, so a relation that does is the negation of the opposite one. */
static Term *three_way_comparison(Relation relation, const Term *order) {
    int on_nan = order->operation == TERM_COMPARE_L ? -1 : 1;
    bool is_negated = relation != RELATION_NOT_EQUAL && relation_holds(relation, on_nan, 0);
    Term *test = comparison(relation ^ is_negated, order->left, order->right);
    return is_negated ? term_not(test) : test;
}

static Term *raw_bits(Term *term) {
    return term_unary(TERM_REINTERPRET, term->type == TYPE_FLOAT ? TYPE_INT : TYPE_LONG, term);
}

static Term *identity(Term *left, Term *right) {
    if (!type_is_floating(left->type)) return comparison(RELATION_EQUAL, left, right);
    if (rank_of_bits(left->type, right->constant) == type_range(left->type).high)
        return comparison(RELATION_NOT_EQUAL, left, left);
    return comparison(RELATION_EQUAL, raw_bits(left), raw_bits(right));
}

Term *term_relation(Relation relation, Term *left, Term *right) {
    if (relation == RELATION_NO_OVERFLOW)
        return term_can_overflow(left) ? term_unary(TERM_FITS, TYPE_BOOLEAN, left) : term_boolean(true);
    if (is_constant(left) && is_constant(right))
        return term_boolean(relation_holds(relation, rank_of_bits(left->type, left->constant),
                                           rank_of_bits(left->type, right->constant)));
    if (relation == RELATION_IDENTICAL) return identity(left, right);
    if (relation == RELATION_OUTSIDE)
        return term_or(comparison(RELATION_LESS, left, zero_for(left)),
                       comparison(RELATION_GREATER_EQUAL, left, right));
    if (!is_constant(right)) return comparison(relation, left, right);
    if (!right->constant && (left->operation == TERM_COMPARE_L || left->operation == TERM_COMPARE_G))
        return three_way_comparison(relation, left);
    if (relation > RELATION_NOT_EQUAL || !left->is_boolean || !right->is_boolean)
        return comparison(relation, left, right);
    return relation_holds(relation, 1, right->constant) ? term_truth(left) : term_not(left);
}

/* A plain comparison becomes the constraint that a choice would have made of it. */
Condition *condition_require(Condition *parent, Term *test, void *origin) {
    test = term_truth(test);
    if (!compares_integers(test))
        return condition_extend_from(parent, RELATION_NOT_EQUAL, test, zero_for(test), origin);
    if (test->notation != NOTATION_MIRRORED)
        return condition_extend_from(parent, comparison_relation(test->operation), test->left, test->right, origin);
    return condition_extend_from(parent, test->operation == TERM_LESS ? RELATION_GREATER : RELATION_GREATER_EQUAL,
                                 test->right, test->left, origin);
}
