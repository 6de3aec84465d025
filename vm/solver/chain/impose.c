/* Constraints on compiled terms. A boolean that must be true is taken apart as far as it is a conjunction. */
#include "vm/solver/chain/compile.h"
#include "vm/solver/chain/operands.h"

enum { FEW_WRAPS = 3 };

Range relation_range(Relation relation, Wide value) {
    switch (relation) {
    case RELATION_LESS: return (Range){-WIDE_INFINITY, value - 1};
    case RELATION_GREATER_EQUAL: return (Range){value, WIDE_INFINITY};
    case RELATION_GREATER: return (Range){value + 1, WIDE_INFINITY};
    case RELATION_LESS_EQUAL: return (Range){-WIDE_INFINITY, value};
    default: return (Range){value, value};
    }
}

/* Multiplying by an odd number keeps a form zero or not zero. This one leaves a power of two as the coefficient. */
static void cancel_odd_factor(Form *form, unsigned width) {
    uint64_t coefficient = (uint64_t)form->items[0].coefficient;
    if (!coefficient) return;
    form_scale_modulo(form, odd_inverse(coefficient >> __builtin_ctzll(coefficient)), width);
}

/* The multiples of the modulus that a form can reach. */
static Range multiples_in_reach(const Store *store, const Form *form, Wide modulus) {
    Range range = form_range(store, form);
    if (range_magnitude(range) < modulus) return (Range){0, 0};
    return (Range){wide_ceiling(range.low, modulus), wide_floor(range.high, modulus)};
}

/* Two values are equal if their forms differ by a multiple of the modulus. Mostly only one multiple is in reach. */
static void compile_equality(Store *store, bool is_equal, const Term *left, const Term *right) {
    Form difference, other;
    load_modular(store, left, &difference);
    load_modular(store, right, &other);
    form_add(&difference, &other, -1);
    Wide modulus = modulus_of(left->type);
    Range multiples = multiples_in_reach(store, &difference, modulus);
    if (difference.count == 1 && multiples.high - multiples.low >= FEW_WRAPS) {
        cancel_odd_factor(&difference, type_width(left->type));
        multiples = multiples_in_reach(store, &difference, modulus);
    }
    if (multiples.high - multiples.low >= (is_equal ? 1 : FEW_WRAPS)) {
        form_wrap(store, &difference, -modulus / 2, modulus, NULL);
        multiples = (Range){0, 0};
    }
    if (is_equal) form_restrict(store, &difference, (Range){multiples.low * modulus, multiples.high * modulus});
    for (Wide i = multiples.low; !is_equal && i <= multiples.high; i++) form_exclude(store, &difference, i * modulus);
}

static bool exact_result(Store *store, const Term *term, Form *form) {
    Form other;
    load_exact(store, term->left, form);
    if (term->right)
        load_exact(store, term->right, &other);
    else
        form_set_constant(&other, -1);
    if (term->operation == TERM_ADD || term->operation == TERM_SUBTRACT) {
        form_add(form, &other, term->operation == TERM_ADD ? 1 : -1);
        return true;
    }
    if (form->count && other.count) return exact_product(store, term, form);
    if (other.count) {
        load_exact(store, term->right, form);
        load_exact(store, term->left, &other);
    }
    if (other.count || !form_fits(store, form, other.constant)) return false;
    form_scale(form, other.constant);
    return true;
}

static void compile_no_overflow(Store *store, const Term *term) {
    if (!term_can_overflow(term)) return;
    compile_subterms(store, term->left);
    if (term->right) compile_subterms(store, term->right);
    Form result;
    if (exact_result(store, term, &result))
        form_restrict(store, &result, type_range(term->type));
    else
        cell_restrict(store, opaque_cell(store, term, CELL_OVERFLOW), (Range){0, 0});
}

static void compile_order(Store *store, Relation relation, const Term *left, const Term *right) {
    Form form, other;
    load_exact(store, left, &form);
    load_exact(store, right, &other);
    if (relation == RELATION_OUTSIDE) {
        /* As an unsigned number, a negative index is beyond every length. */
        form_wrap(store, &form, 0, modulus_of(left->type), NULL);
        if (other.constant > 0) form_restrict(store, &form, (Range){other.constant, WIDE_INFINITY});
        return;
    }
    form_add(&form, &other, -1);
    form_restrict(store, &form, relation_range(relation, 0));
}

static void compile_relation(Store *store, Relation relation, Term *left, Term *right) {
    if (relation == RELATION_NO_OVERFLOW) {
        compile_no_overflow(store, left);
    } else if (left->operation == TERM_VARIABLE && right->operation == TERM_CONSTANT && relation != RELATION_OUTSIDE) {
        CellId id = cell_of_variable(store, left);
        Wide rank = type_is_floating(left->type) ? rank_of_bits(left->type, right->constant) : right->constant;
        if (relation == RELATION_NOT_EQUAL)
            cell_exclude(store, id, rank);
        else
            cell_restrict(store, id, relation_range(relation, rank));
    } else {
        compile_subterms(store, left);
        compile_subterms(store, right);
        if (relation <= RELATION_NOT_EQUAL || (relation == RELATION_IDENTICAL && !type_is_floating(left->type)))
            compile_equality(store, relation != RELATION_NOT_EQUAL, left, right);
        else
            compile_order(store, relation, left, right);
    }
}

/* Pairs suit small domains: they become edges, which the search follows quickly and finds cliques among. */
static bool compile_pairs(Store *store, Term *list) {
    if (list->list.count > SMALL_WIDTH) return false;
    compile_subterms(store, list);
    for (uint32_t i = 0; i < list->list.count; i++) {
        Form form;
        load_exact(store, list->list.items[i], &form);
        if (form.count > 1) return false;
        if (form.count && (form.items[0].coefficient != 1 || !cell_is_small(store_cell(store, form.items[0].cell))))
            return false;
    }
    for (uint32_t i = 0; i < list->list.count; i++)
        for (uint32_t j = 0; j < i; j++) compile_equality(store, false, list->list.items[j], list->list.items[i]);
    return true;
}

typedef struct Claim {
    Term *boolean;
    bool is_true;
} Claim;

typedef VECTOR(Claim) ClaimList;

static bool is_claim(Relation relation, const Term *left, const Term *right) {
    return relation <= RELATION_NOT_EQUAL && left->is_boolean && term_is_compound(left) &&
           right->operation == TERM_CONSTANT && right->is_boolean;
}

static void add_relation(Store *store, Relation relation, Term *left, Term *right, ClaimList *claims) {
    if (is_claim(relation, left, right))
        VECTOR_PUSH(claims, (Claim){left, relation_holds(relation, 1, right->constant)});
    else
        compile_relation(store, relation, left, right);
}

static void compile_claim(Store *store, Claim claim, ClaimList *claims) {
    Term *term = claim.boolean;
    if (term->operation == (claim.is_true ? TERM_AND : TERM_OR) && term->left->is_boolean && term->right->is_boolean) {
        VECTOR_PUSH(claims, (Claim){term->right, claim.is_true});
        VECTOR_PUSH(claims, (Claim){term->left, claim.is_true});
    } else if (term_is_indicator(term)) {
        VECTOR_PUSH(claims, (Claim){term->left, claim.is_true});
    } else if (operator_compares(term->operation) && !type_is_floating(term->left->type)) {
        add_relation(store, comparison_relation(term->operation) ^ !claim.is_true, term->left, term->right, claims);
    } else if (term->operation == TERM_FITS && claim.is_true) {
        compile_no_overflow(store, term->left);
    } else if (term->operation != TERM_DISTINCT || !claim.is_true || !compile_pairs(store, term->left)) {
        Form form;
        compile_term(store, term, &form);
        form_restrict(store, &form, (Range){claim.is_true, claim.is_true});
    }
}

void compile_constraint(Store *store, Relation relation, Term *left, Term *right) {
    ClaimList claims = {0};
    add_relation(store, relation, left, right, &claims);
    if (!claims.count) return;
    Table seen = {0};
    while (claims.count && !store->has_failed) {
        Claim claim = VECTOR_POP(&claims);
        uint64_t key = (uintptr_t)claim.boolean | claim.is_true;
        if (table_find(&seen, key) != TABLE_NONE) continue;
        table_push(&seen, key);
        compile_claim(store, claim, &claims);
    }
    table_free(&seen);
    VECTOR_FREE(&claims);
}
