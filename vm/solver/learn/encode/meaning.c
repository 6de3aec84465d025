/* Walks terms, and gives each its meaning: the variables, and the operators that are neither sums nor truths. */
#include "vm/solver/learn/encode/meaning.h"

#include "vm/solver/learn/core/values.h"
#include "vm/solver/piecewise.h"

/* The most entries of a table: for an operator that has another encoding, and for one that has none. */
enum { HANDY_TABLE = 256, LARGE_TABLE = 1 << 16 };

void encoding_create(Encoding *encoding, bool is_explaining) {
    *encoding = (Encoding){.builder.engine = encoding_engine(encoding)};
    engine_create(encoding_engine(encoding), is_explaining);
}

void encoding_free(Encoding *encoding) {
    searcher_free(&encoding->searcher);
    builder_free(&encoding->builder);
    walk_free(&encoding->walk);
    VECTOR_FREE(&encoding->meanings);
    VECTOR_FREE(&encoding->gathered);
    table_free(&encoding->unknown_index);
    VECTOR_FREE(&encoding->unknowns);
    table_free(&encoding->opened);
    *encoding = (Encoding){0};
}

Unknown *encoding_unknown(Encoding *encoding, Term *variable) {
    uint32_t place = table_find(&encoding->unknown_index, (uintptr_t)variable);
    if (place != TABLE_NONE) return &encoding->unknowns.items[place];
    table_push(&encoding->unknown_index, (uintptr_t)variable);
    VECTOR_PUSH(&encoding->unknowns, (Unknown){variable, type_range(variable->type)});
    return &VECTOR_LAST(&encoding->unknowns);
}

static Linear variable_value(Encoding *encoding, Term *variable) {
    Unknown *unknown = encoding_unknown(encoding, variable);
    if (!unknown->has_affine) {
        if (unknown->range.low > unknown->range.high) {
            engine_assert(encoding_engine(encoding), LITERAL_FALSE);
            unknown->range = (Range){0, 0};
        }
        View view =
            engine_variable(encoding_engine(encoding), (int64_t)unknown->range.low, (int64_t)unknown->range.high);
        *unknown = (Unknown){variable, unknown->range, {view}, true};
        VECTOR_PUSH(&encoding->searcher.order.primary, view);
    }
    return linear_of_affine(&encoding->builder, unknown->affine);
}

static Term *item_at(const Term *list, int64_t index) {
    return list->list.items[index < 0 ? 0 : index < list->list.count ? index : list->list.count - 1];
}

static int64_t apply_term(const void *context, int64_t left, int64_t right) {
    const Term *term = context;
    if (term->operation == TERM_PIECEWISE) return piecewise_apply(term->pieces, left);
    if (term->operation != TERM_ELEMENT) return term_apply(term->operation, term->type, term->left->type, left, right);
    return item_at(term->right, left)->constant;
}

static bool has_only_constants(const Term *list) {
    for (uint32_t i = 0; i < list->list.count; i++)
        if (!is_constant(list->list.items[i])) return false;
    return true;
}

static Linear element_value(Encoding *encoding, const Term *term) {
    Builder *builder = &encoding->builder;
    Linear index = meaning_value(encoding, term->left), result;
    const Term *list = term->right;
    if (has_only_constants(list) &&
        build_table(builder, index, linear_constant(0), apply_term, term, LARGE_TABLE, &result))
        return result;
    Range range = linear_range(builder, index);
    int64_t last = (int64_t)wide_max(0, wide_min(range.high, list->list.count - 1));
    int64_t first = (int64_t)wide_min(last, wide_max(range.low, 0));
    if (first == last) return meaning_value(encoding, item_at(list, first));
    if (last - first >= VALUES_LIMIT) return refuse(encoding);
    index = linear_of_affine(builder, linear_affine(builder, index));
    Option *options = memory_allocate((size_t)(last - first + 1) * sizeof *options);
    for (int64_t i = first; i <= last; i++) {
        Literal is_chosen = i == first && range.low < first ? literal_at_most(builder, linear_plus(index, -i))
                            : i == last && range.high > last
                                ? negation(literal_at_most(builder, linear_plus(index, 1 - i)))
                                : literal_equal(builder, linear_plus(index, -i));
        options[i - first] = (Option){is_chosen, linear_affine(builder, meaning_value(encoding, item_at(list, i)))};
    }
    result = build_selection(builder, options, (size_t)(last - first + 1));
    free(options);
    return result;
}

static Linear minimum(Builder *builder, Linear one, Linear other) {
    one = linear_scale(builder, one, -1);
    return linear_scale(builder, build_maximum(builder, one, linear_scale(builder, other, -1)), -1);
}

static bool is_multiple(Builder *builder, Linear gain, Linear gap, int64_t factor) {
    Linear rest = linear_combine(builder, gain, 1, gap, -factor);
    return !rest.count && !rest.constant;
}

/* Sees a minimum, a maximum or a magnitude in `a < b ? c : d` where c - d is a multiple of a - b. */
static Linear conditional_value(Encoding *encoding, const Term *term) {
    Builder *builder = &encoding->builder;
    Linear then = meaning_value(encoding, term->right), otherwise = meaning_value(encoding, term->third);
    const Term *test = term->left;
    if (test->operation == TERM_LESS || test->operation == TERM_LESS_EQUAL) {
        Linear gap = meaning_comparison(encoding, RELATION_LESS_EQUAL, test->left, test->right);
        Linear gain = linear_subtract(builder, then, otherwise);
        bool is_alike = gap.count && gain.count == gap.count;
        int64_t factor =
            is_alike ? linear_summand(builder, gain, 0).factor / linear_summand(builder, gap, 0).factor : 0;
        if (factor && llabs(factor) <= 2 && is_multiple(builder, gain, gap, factor)) {
            if (is_multiple(builder, then, otherwise, -1))
                return linear_scale(builder, build_magnitude(builder, then), factor < 0 ? 1 : -1);
            return factor < 0 ? build_maximum(builder, then, otherwise) : minimum(builder, then, otherwise);
        }
    }
    return build_choice(builder, meaning_truth(encoding, test), then, otherwise);
}

static Linear three_way(Builder *builder, Linear gap) {
    Linear above = linear_indicator(builder, negation(literal_at_most(builder, gap)));
    return linear_subtract(builder, above, linear_indicator(builder, literal_at_most(builder, linear_plus(gap, 1))));
}

/* The operators that are linear for some operands. False for others. */
static bool mask_or_shift(Encoding *encoding, const Term *term, Linear left, Linear right, Linear *result) {
    Builder *builder = &encoding->builder;
    if (right.count) return false;
    int64_t mask = right.constant, distance = mask & (type_width(term->type) - 1);
    bool is_signed = term->operation == TERM_SHIFT_RIGHT ||
                     (term->operation == TERM_SHIFT_RIGHT_UNSIGNED && linear_range(builder, left).low >= 0);
    if (is_signed && distance < 37)
        *result = build_floor(builder, left, INT64_C(1) << distance);
    else if (term->operation == TERM_AND && mask >= 0 && mask < VALUE_LIMIT && !(mask & (mask + 1)))
        *result = build_wrapped(builder, left, 0, mask + 1);
    else if (term->operation == TERM_XOR && mask == -1)
        *result = linear_plus(linear_scale(builder, left, -1), -1);
    else
        return false;
    return true;
}

static Linear operator_value(Encoding *encoding, const Term *term) {
    Builder *builder = &encoding->builder;
    Linear left = linear_checked(builder, meaning_value(encoding, term->left)), result;
    Linear right = term->right ? linear_checked(builder, meaning_value(encoding, term->right)) : linear_constant(0);
    switch (term->operation) {
    case TERM_CONVERT: return meaning_wrapped(encoding, term->type, left);
    case TERM_MULTIPLY: return meaning_wrapped(encoding, term->type, build_product(builder, left, right));
    case TERM_ABS: return meaning_wrapped(encoding, term->type, build_magnitude(builder, left));
    case TERM_MAX: return build_maximum(builder, left, right);
    case TERM_MIN: return minimum(builder, left, right);
    case TERM_COMPARE_L:
    case TERM_COMPARE_G: return three_way(builder, linear_subtract(builder, left, right));
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        if (build_table(builder, left, right, apply_term, term, HANDY_TABLE, &result)) return result;
        return meaning_wrapped(encoding, term->type,
                               build_division(builder, left, right, term->operation == TERM_REMAINDER));
    default:
        return build_table(builder, left, right, apply_term, term, HANDY_TABLE, &result) ||
                       (term->right && mask_or_shift(encoding, term, left, right, &result)) ||
                       build_table(builder, left, right, apply_term, term, LARGE_TABLE, &result)
                   ? result
                   : refuse(encoding);
    }
}

static Meaning new_meaning(Encoding *encoding, Term *term) {
    uint64_t factors[2];
    Engine *engine = encoding_engine(encoding);
    if (type_is_floating(term->type) || engine->is_exhausted) return (Meaning){refuse(encoding), .has_value = true};
    if (is_constant(term) || term->operation == TERM_LIST || engine->is_refuted)
        return (Meaning){linear_constant(is_constant(term) ? term->constant : 0), .has_value = true};
    if (meaning_factors(term, factors)) return (Meaning){0};
    Literal truth = meaning_new_truth(encoding, term);
    if (truth) return (Meaning){.truth = truth};
    Linear value = term->operation == TERM_VARIABLE      ? variable_value(encoding, term)
                   : term->operation == TERM_ELEMENT     ? element_value(encoding, term)
                   : term->operation == TERM_CONDITIONAL ? conditional_value(encoding, term)
                                                         : operator_value(encoding, term);
    return (Meaning){value, .has_value = true};
}

static void prepare(Encoding *encoding, Term *term) {
    walk_add(&encoding->walk, term);
    while (encoding->meanings.count < walk_count(&encoding->walk)) {
        Meaning meaning = new_meaning(encoding, walk_term(&encoding->walk, (uint32_t)encoding->meanings.count));
        VECTOR_PUSH(&encoding->meanings, meaning);
    }
}

Linear encode_value(Encoding *encoding, Term *term) {
    prepare(encoding, term);
    return linear_checked(&encoding->builder, meaning_value(encoding, term));
}

Affine encode_affine(Encoding *encoding, Term *term) {
    Affine affine = linear_affine(&encoding->builder, encode_value(encoding, term));
    meaning_of(encoding, term)->value = linear_of_affine(&encoding->builder, affine);
    return affine;
}

Linear encode_comparison(Encoding *encoding, Relation relation, Term *left, Term *right) {
    prepare(encoding, left);
    prepare(encoding, right);
    Literal known = meaning_foregone(encoding, relation, left, right);
    if (!known) return meaning_comparison(encoding, relation, left, right);
    return linear_constant(relation <= RELATION_NOT_EQUAL || known == LITERAL_FALSE);
}

Literal encode_relation(Encoding *encoding, Relation relation, Term *left, Term *right) {
    prepare(encoding, left);
    if (relation == RELATION_NO_OVERFLOW) return meaning_fits(encoding, left);
    prepare(encoding, right);
    if (relation != RELATION_OUTSIDE) return meaning_relation(encoding, relation, left, right);
    Literal is_below = literal_at_most(&encoding->builder, linear_plus(meaning_value(encoding, left), 1));
    return literal_or(&encoding->builder, is_below, meaning_relation(encoding, RELATION_GREATER_EQUAL, left, right));
}
