#include "vm/solver/substitute.h"

#include <gc.h>

#include "vm/solver/logic.h"
#include "vm/solver/walk.h"

typedef struct Substitution {
    Walk walk;
    Term **results; /* on the collected heap, by position in the walk */
    Evaluation folding;
} Substitution;

static Term **allocate_terms(size_t count) {
    Term **terms = GC_MALLOC(count * sizeof(Term *));
    if (!terms) abort();
    return terms;
}

static Term *result_of(const Substitution *substitution, const Term *term) {
    return term ? substitution->results[walk_position(&substitution->walk, term)] : NULL;
}

static bool is_changed(const Substitution *substitution, const Term *term) {
    for (uint32_t i = 0; i < term_operand_count(term); i++)
        if (result_of(substitution, term_operand(term, i)) != term_operand(term, i)) return true;
    return false;
}

static Term *rebuild_list(const Substitution *substitution, const Term *list) {
    Term **items = allocate_terms(list->list.count);
    for (uint32_t i = 0; i < list->list.count; i++) items[i] = result_of(substitution, list->list.items[i]);
    return term_list(list->type, items, list->list.count, list->list.name);
}

static Term *rebuild_operation(const Substitution *substitution, const Term *term) {
    Term *left = result_of(substitution, term->left), *right = result_of(substitution, term->right);
    if (!right) return term_unary(term->operation, term->type, left);
    Term *result = term_binary(term->operation, term->type, left, right);
    result->notation = term->notation;
    return result;
}

static Term *rebuild(const Substitution *substitution, const Term *term) {
    if (term->operation == TERM_LIST) return rebuild_list(substitution, term);
    Term *left = result_of(substitution, term->left), *right = result_of(substitution, term->right);
    switch (term->operation) {
    case TERM_FMA: return term_fma(term->type, left, right, result_of(substitution, term->third));
    case TERM_CONDITIONAL: return term_conditional(term->type, left, right, result_of(substitution, term->third));
    /* Its operand's result may have been folded, and a constant does not say whether it overflowed. */
    case TERM_FITS: return term_relation(RELATION_NO_OVERFLOW, rebuild_operation(substitution, term->left), NULL);
    case TERM_PIECEWISE: return term_piecewise(term->pieces, left);
    case TERM_ELEMENT:
        if (left->operation != TERM_CONSTANT) return term_element(right, left);
        return right->list.items[nearest_index(left->constant, right->list.count)];
    default: return rebuild_operation(substitution, term);
    }
}

static Term *folded(Substitution *substitution, Term *term) {
    if (term->horizon || !term_is_compound(term) || term->operation == TERM_LIST) return term;
    evaluation_reset(&substitution->folding);
    return term_constant(term->type, evaluate_term(&substitution->folding, term));
}

void terms_substitute(Term **terms, size_t count, Term *(*replace)(void *context, Term *variable), void *context) {
    Substitution substitution = {0};
    for (size_t i = 0; i < count; i++) walk_add(&substitution.walk, terms[i]);
    substitution.results = allocate_terms(walk_count(&substitution.walk));
    for (uint32_t i = 0; i < walk_count(&substitution.walk); i++) {
        Term *term = walk_term(&substitution.walk, i);
        if (term->operation == TERM_VARIABLE)
            term = replace(context, term);
        else if (is_changed(&substitution, term))
            term = folded(&substitution, rebuild(&substitution, term));
        substitution.results[i] = term;
    }
    for (size_t i = 0; i < count; i++) terms[i] = result_of(&substitution, terms[i]);
    walk_free(&substitution.walk);
    evaluation_free(&substitution.folding);
}
