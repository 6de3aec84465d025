/* The terms that are true or false. */
#include "vm/solver/learn/encode/meaning.h"

/* The most items of an all-different that is not simply required, and so needs a literal for each pair. */
enum { PAIRS_LIMIT = 64 };

Literal meaning_truth(Encoding *encoding, const Term *term) {
    Meaning *meaning = meaning_of(encoding, term);
    if (!meaning->truth) meaning->truth = negation(literal_equal(&encoding->builder, meaning_value(encoding, term)));
    return meaning->truth;
}

Linear meaning_comparison(Encoding *encoding, Relation relation, const Term *left, const Term *right) {
    bool is_mirrored = relation == RELATION_GREATER || relation == RELATION_GREATER_EQUAL;
    Linear one = meaning_value(encoding, left), other = meaning_value(encoding, right);
    Linear gap = linear_combine(&encoding->builder, one, is_mirrored ? -1 : 1, other, is_mirrored ? 1 : -1);
    return linear_plus(gap, relation == RELATION_LESS || relation == RELATION_GREATER);
}

Literal meaning_foregone(Encoding *encoding, Relation relation, const Term *left, const Term *right) {
    if (!is_constant(left) && !is_constant(right)) return 0;
    Range one = linear_range(&encoding->builder, meaning_value(encoding, left));
    Range other = linear_range(&encoding->builder, meaning_value(encoding, right));
    if (one.high >= other.low && other.high >= one.low) return 0;
    return relation_holds(relation, one.low, other.low) ? LITERAL_TRUE : LITERAL_FALSE;
}

Literal meaning_relation(Encoding *encoding, Relation relation, const Term *left, const Term *right) {
    if (relation <= RELATION_NOT_EQUAL && left->is_boolean && right->is_boolean) {
        Literal one = meaning_truth(encoding, left), other = meaning_truth(encoding, right);
        if (relation == RELATION_NOT_EQUAL) one = negation(one);
        return literal_choice(&encoding->builder, other, one, negation(one));
    }
    Literal known = meaning_foregone(encoding, relation, left, right);
    if (known) return known;
    Linear gap = meaning_comparison(encoding, relation, left, right);
    if (relation > RELATION_NOT_EQUAL) return literal_at_most(&encoding->builder, gap);
    Literal equal = literal_equal(&encoding->builder, gap);
    return relation == RELATION_EQUAL ? equal : negation(equal);
}

Literal meaning_fits(Encoding *encoding, const Term *term) {
    Builder *builder = &encoding->builder;
    if (!term_can_overflow(term)) return LITERAL_TRUE;
    Linear left = meaning_value(encoding, term->left),
           right = term->right ? meaning_value(encoding, term->right) : left, exact;
    Range range = type_range(term->type);
    if (term->operation != TERM_MULTIPLY)
        exact =
            linear_combine(builder, left, term->operation != TERM_NEGATE, right, term->operation == TERM_ADD ? 1 : -1);
    else if (range_covers(range, range_multiply(linear_range(builder, left), linear_range(builder, right))))
        return LITERAL_TRUE;
    else
        exact = build_product(builder, left, right);
    if (range_covers(range, linear_range(builder, exact))) return LITERAL_TRUE;
    Literal is_high_enough = negation(literal_at_most(builder, linear_plus(exact, 1 - (int64_t)range.low)));
    return literal_and(builder, is_high_enough, literal_at_most(builder, linear_plus(exact, (int64_t)-range.high)));
}

static Literal are_distinct(Encoding *encoding, const Term *list) {
    Literal all = LITERAL_TRUE;
    if (list->list.count > PAIRS_LIMIT) refuse(encoding);
    for (uint32_t i = 0; i < list->list.count && list->list.count <= PAIRS_LIMIT; i++)
        for (uint32_t j = 0; j < i; j++)
            all = literal_and(&encoding->builder, all,
                              meaning_relation(encoding, RELATION_NOT_EQUAL, list->list.items[i], list->list.items[j]));
    return all;
}

static Literal connective(Encoding *encoding, const Term *term) {
    if (!term->is_boolean || !term->left->is_boolean || !term->right->is_boolean) return 0;
    if (term->operation == TERM_XOR) return meaning_relation(encoding, RELATION_NOT_EQUAL, term->left, term->right);
    Literal one = meaning_truth(encoding, term->left), other = meaning_truth(encoding, term->right);
    return (term->operation == TERM_AND ? literal_and : literal_or)(&encoding->builder, one, other);
}

Literal meaning_new_truth(Encoding *encoding, const Term *term) {
    switch (term->operation) {
    case TERM_EQUAL: return meaning_relation(encoding, RELATION_EQUAL, term->left, term->right);
    case TERM_NOT_EQUAL: return meaning_relation(encoding, RELATION_NOT_EQUAL, term->left, term->right);
    case TERM_LESS: return meaning_relation(encoding, RELATION_LESS, term->left, term->right);
    case TERM_LESS_EQUAL: return meaning_relation(encoding, RELATION_LESS_EQUAL, term->left, term->right);
    case TERM_AND:
    case TERM_OR:
    case TERM_XOR: return connective(encoding, term);
    case TERM_FITS: return meaning_fits(encoding, term->left);
    case TERM_DISTINCT: return are_distinct(encoding, term->left);
    case TERM_CONDITIONAL: {
        if (term_is_indicator(term)) return meaning_truth(encoding, term->left);
        if (!term->right->is_boolean || !term->third->is_boolean) return 0;
        Literal test = meaning_truth(encoding, term->left), then = meaning_truth(encoding, term->right);
        return literal_choice(&encoding->builder, test, then, meaning_truth(encoding, term->third));
    }
    default: return 0;
    }
}
