/* Unbounded integers are exact if every term is linear and, within the bounds of the variables, either cannot overflow
 * or is forbidden to by a constraint. */
#include "vm/solver/z3/choice.h"

#include "vm/solver/piecewise.h"

typedef struct Estimate {
    Range range;
    bool is_guarded; /* by RELATION_NO_OVERFLOW */
    bool wraps;
} Estimate;

static bool is_arithmetic(const Term *term) {
    if (term->operation >= TERM_BIT_COUNT && term->operation <= TERM_TRAILING_ZEROS) return false;
    return term->operation < TERM_SHIFT_LEFT || term->operation > TERM_XOR || term->is_boolean;
}

static bool is_linear(const Term *term) {
    switch (term->operation) {
    case TERM_MULTIPLY: return term->left->operation == TERM_CONSTANT || term->right->operation == TERM_CONSTANT;
    case TERM_DIVIDE:
    case TERM_REMAINDER: return term->right->operation == TERM_CONSTANT && term->right->constant;
    default: return true;
    }
}

static Range exact_range(const Term *term, Range left, Range right) {
    if (term->operation == TERM_DIVIDE && !is_linear(term))
        return range_join(range_multiply(left, (Range){-(right.low < 0), right.high > 0}), (Range){0, 0});
    if (term->operation == TERM_REMAINDER && !is_linear(term)) return range_join(left, (Range){0, 0});
    switch (term->operation) {
    case TERM_NEGATE: return range_scale(left, -1);
    case TERM_CONVERT: return left;
    case TERM_ADD: return (Range){left.low + right.low, left.high + right.high};
    case TERM_SUBTRACT: return (Range){left.low - right.high, left.high - right.low};
    case TERM_MULTIPLY: return range_multiply(left, right);
    case TERM_DIVIDE: {
        Wide one = wide_divide(left.low, right.low), other = wide_divide(left.high, right.low);
        return (Range){wide_min(one, other), wide_max(one, other)};
    }
    case TERM_REMAINDER: return (Range){1 - wide_abs(right.low), wide_abs(right.low) - 1};
    case TERM_ABS: return (Range){0, range_magnitude(left)};
    case TERM_MIN:
    case TERM_MAX: return range_join(left, right);
    case TERM_PIECEWISE: return piecewise_range(term->pieces, left);
    case TERM_ELEMENT: return right;
    default: return (Range){term->is_boolean ? 0 : -1, 1};
    }
}

static bool estimate_term(Question question, const Walk *terms, Estimate *estimates, uint32_t position) {
    const Term *term = walk_term(terms, position);
    Estimate *estimate = &estimates[position];
    if (!term_is_compound(term)) {
        estimate->range = term->operation == TERM_CONSTANT ? (Range){term->constant, term->constant}
                                                           : question.range_of(question.context, term);
        return true;
    }
    if (term->operation == TERM_LIST || term->operation == TERM_CONDITIONAL) {
        estimate->range = (Range){WIDE_INFINITY, -WIDE_INFINITY};
        for (uint32_t i = term->operation == TERM_CONDITIONAL; i < term_operand_count(term); i++)
            estimate->range = range_join(estimate->range, estimates[walk_position(terms, term_operand(term, i))].range);
        return true;
    }
    if (!is_arithmetic(term)) return false;
    Range left = estimates[walk_position(terms, term->left)].range;
    Range exact = exact_range(term, left, term->right ? estimates[walk_position(terms, term->right)].range : left);
    estimate->wraps = !estimate->is_guarded && !range_covers(type_range(term->type), exact);
    estimate->range = estimate->wraps ? type_range(term->type) : range_meet(exact, type_range(term->type));
    return estimate->range.low <= estimate->range.high;
}

/* NULL if some term is no arithmetic. The caller frees them. */
static Estimate *estimate_terms(Question question, const Walk *terms) {
    if (!question.range_of) return NULL;
    Estimate *estimates = memory_allocate(walk_count(terms) * sizeof *estimates);
    VECTOR_EACH (constraint, question.constraints) {
        if ((*constraint)->relation == RELATION_NO_OVERFLOW && term_can_overflow((*constraint)->left))
            estimates[walk_position(terms, (*constraint)->left)].is_guarded = true;
    }
    for (uint32_t i = 0; i < walk_count(terms); i++) {
        if (estimate_term(question, terms, estimates, i)) continue;
        free(estimates);
        return NULL;
    }
    return estimates;
}

Encoding encoding_for(Question question, const Walk *terms) {
    for (uint32_t i = 0; i < walk_count(terms); i++)
        if (type_is_floating(walk_term(terms, i)->type)) return ENCODING_FLOATS;
    Estimate *estimates = estimate_terms(question, terms);
    bool is_exact = estimates;
    for (uint32_t i = 0; i < walk_count(terms) && is_exact; i++)
        is_exact = !estimates[i].wraps && is_linear(walk_term(terms, i));
    free(estimates);
    return is_exact ? ENCODING_INTEGERS : ENCODING_BITS;
}

bool *wraps_for_polynomials(Question question, const Walk *terms) {
    bool is_all_linear = true;
    for (uint32_t i = 0; i < walk_count(terms) && is_all_linear; i++) is_all_linear = is_linear(walk_term(terms, i));
    Estimate *estimates = is_all_linear ? NULL : estimate_terms(question, terms);
    bool *wraps = estimates ? memory_allocate(walk_count(terms)) : NULL;
    for (uint32_t i = 0; wraps && i < walk_count(terms); i++) wraps[i] = estimates[i].wraps;
    free(estimates);
    return wraps;
}

bool has_floating(const Walk *terms, TermOperator operation) {
    for (uint32_t i = 0; i < walk_count(terms); i++)
        if (walk_term(terms, i)->operation == operation && type_is_floating(walk_term(terms, i)->type)) return true;
    return false;
}
