#include "vm/merge/known.h"

#include "vm/merge/choose.h"

/* The first also bounds the recursion. */
enum { MOST_SUBTERMS = 200, MOST_KEYS = 4, MOST_COMBINATIONS = 1024 };

static const Guard *fixing(const Guard *guard, const Term *term) {
    for (guard = guard->fixed; guard; guard = guard->parent->fixed) {
        if (guard->known == term) return guard;
    }
    return NULL;
}

static bool is_computed(const Term *term) {
    bool is_plain =
        (term->operation >= TERM_NEGATE && term->operation <= TERM_LESS_EQUAL) || term->operation == TERM_CONDITIONAL;
    return is_plain && !type_is_floating(term->type) && !type_is_floating(term->left->type);
}

static bool evaluate(const Guard *guard, const Term *term, int *budget, Bits *value) {
    const Guard *fixed = term_is_constant(term) ? NULL : fixing(guard, term);
    if (fixed || term_is_constant(term)) {
        *value = fixed ? fixed->key : term->constant;
        return true;
    }
    Bits left = 0, right = 0;
    if (--*budget < 0 || !is_computed(term) || !evaluate(guard, term->left, budget, &left)) return false;
    if (term->operation == TERM_CONDITIONAL) return evaluate(guard, left ? term->right : term->third, budget, value);
    if (term->right && !evaluate(guard, term->right, budget, &right)) return false;
    *value = term_apply(term->operation, term->type, term->left->type, left, right);
    return true;
}

Term *known_term(const Guard *guard, Term *term) {
    Bits value = 0;
    int budget = MOST_SUBTERMS;
    if (!guard->fixed || term_is_constant(term) || !evaluate(guard, term, &budget, &value)) return term;
    return term_constant(type_promoted(term->type), value);
}

Value known_value(const Guard *guard, Value value, PrimitiveType type) {
    return is_symbolic(value.first) ? value_of_term(known_term(guard, slot_term(value.first)), type) : value;
}

typedef struct Keys {
    Term *terms[MOST_KEYS];
    size_t count;
    int budget;
} Keys;

static bool collect(const Guard *guard, Term *term, Keys *keys) {
    if (term_is_constant(term) || fixing(guard, term)) return true;
    if (--keys->budget < 0) return false;
    if (is_computed(term)) {
        for (uint32_t i = 0; i < term_operand_count(term); i++) {
            if (!collect(guard, term_operand(term, i), keys)) return false;
        }
        return true;
    }
    for (size_t i = 0; i < keys->count; i++) {
        if (keys->terms[i] == term) return true;
    }
    if (keys->count == MOST_KEYS || term->type > TYPE_INT) return false;
    keys->terms[keys->count++] = term;
    return true;
}

Term *known_next_key(const Merge *merge, Term *index) {
    Keys keys = {.budget = MOST_SUBTERMS};
    if (!collect(merge->way->guard, index, &keys) || !keys.count) return NULL;
    Wide combinations = 1;
    for (size_t i = 0; i < keys.count && combinations <= MOST_COMBINATIONS; i++) {
        Range range = merge_range(merge, keys.terms[i]);
        if (range.low == range.high) return NULL;
        combinations *= range.high - range.low + 1;
    }
    return combinations <= MOST_COMBINATIONS ? keys.terms[0] : NULL;
}
