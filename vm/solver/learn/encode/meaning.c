/* What each term means. Sums and multiples are gathered modulo the size of their type, and wrap around only once, where
 * their value is used. So a sum that cannot leave its type costs nothing for that, however it is nested. */
#include "vm/solver/learn/encode/encoding.h"
#include "vm/solver/piecewise.h"

/* The most entries of a table: for an operator that has another encoding, and for one that has none. */
enum { HANDY_TABLE = 256, LARGE_TABLE = 1 << 16 };

enum { COPY_LIMIT = 32, PAIRS_LIMIT = 64 };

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

static Linear refuse(Encoding *encoding) {
    encoding_engine(encoding)->is_exhausted = true;
    return linear_constant(0);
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

static Meaning *meaning_of(const Encoding *encoding, const Term *term) {
    return &encoding->meanings.items[walk_position(&encoding->walk, term)];
}

static Linear wrapped(Encoding *encoding, PrimitiveType type, Linear linear) {
    Range range = type_range(type);
    linear = linear_checked(&encoding->builder, linear);
    if (range_covers(range, linear_range(&encoding->builder, linear))) return linear;
    encoding->may_wrap = true;
    return build_wrapped(&encoding->builder, linear, (int64_t)range.low, (int64_t)(range.high - range.low + 1));
}

static bool is_constant(const Term *term) {
    return term->operation == TERM_CONSTANT;
}

/* Whether a term is a sum of multiples of its operands, and then of which. */
static bool linear_factors(const Term *term, uint64_t factors[2]) {
    factors[0] = 1, factors[1] = 0;
    switch (term->operation) {
    case TERM_ADD: factors[1] = 1; return true;
    case TERM_SUBTRACT: factors[1] = UINT64_MAX; return true;
    case TERM_NEGATE: factors[0] = UINT64_MAX; return true;
    case TERM_SHIFT_LEFT:
        if (is_constant(term->right)) factors[0] <<= term->right->constant & (type_width(term->type) - 1);
        return is_constant(term->right);
    case TERM_MULTIPLY:
        if (is_constant(term->right))
            factors[0] = (uint64_t)term->right->constant;
        else if (is_constant(term->left))
            factors[0] = 0, factors[1] = (uint64_t)term->left->constant;
        return is_constant(term->left) || is_constant(term->right);
    default: return false;
    }
}

static int compare_descending(const void *one, const void *other) {
    uint32_t first = *(const uint32_t *)one, second = *(const uint32_t *)other;
    return (first < second) - (first > second);
}

static int compare_summands(const void *one, const void *other) {
    View first = ((const Summand *)one)->view, second = ((const Summand *)other)->view;
    return (first > second) - (first < second);
}

static bool is_open_sum(const Encoding *encoding, uint32_t position, uint64_t factors[2]) {
    return !encoding->meanings.items[position].has_value &&
           linear_factors(walk_term(&encoding->walk, position), factors);
}

static Linear value_of(Encoding *encoding, const Term *term);

/* Lists the parts of a sum, each before its own, and gives those that are no sums their values. */
static void list_parts(Encoding *encoding, const Term *sum) {
    encoding->gathered.count = 0;
    VECTOR_PUSH(&encoding->gathered, walk_position(&encoding->walk, sum));
    for (size_t i = 0; i < encoding->gathered.count; i++) {
        uint64_t factors[2];
        uint32_t position = encoding->gathered.items[i];
        const Term *term = walk_term(&encoding->walk, position);
        if (!is_open_sum(encoding, position, factors)) {
            Linear value = value_of(encoding, term);
            if (value.count > COPY_LIMIT && range_magnitude(linear_range(&encoding->builder, value)) < VALUE_LIMIT / 2)
                meaning_of(encoding, term)->value =
                    linear_of_affine(&encoding->builder, linear_affine(&encoding->builder, value));
            continue;
        }
        for (uint32_t side = 0; side < 2; side++) {
            Meaning *part = factors[side] ? meaning_of(encoding, term_operand(term, side)) : NULL;
            if (!part || part->is_gathered) continue;
            part->is_gathered = true;
            VECTOR_PUSH(&encoding->gathered, (uint32_t)(part - encoding->meanings.items));
        }
    }
    qsort(encoding->gathered.items, encoding->gathered.count, sizeof(uint32_t), compare_descending);
}

static int64_t reduced(PrimitiveType type, uint64_t number) {
    return type == TYPE_LONG ? (int64_t)number : (int32_t)number;
}

/* Sorts the summands from `first` on, and joins those of one variable. */
static Linear join_summands(Builder *builder, PrimitiveType type, size_t first, uint64_t constant) {
    size_t count = builder->summands.count - first, kept = 0;
    if (!count) return linear_constant(reduced(type, constant));
    Summand *summands = builder->summands.items + first;
    qsort(summands, count, sizeof *summands, compare_summands);
    for (size_t i = 0; i < count;) {
        uint64_t factor = 0;
        View view = summands[i].view;
        while (i < count && summands[i].view == view) factor += (uint64_t)summands[i++].factor;
        if (reduced(type, factor)) summands[kept++] = (Summand){view, reduced(type, factor)};
    }
    builder->summands.count = first + kept;
    return (Linear){(uint32_t)first, (uint32_t)kept, reduced(type, constant)};
}

static Linear gather_sum(Encoding *encoding, const Term *sum) {
    Builder *builder = &encoding->builder;
    list_parts(encoding, sum);
    meaning_of(encoding, sum)->factor = 1;
    size_t first = builder->summands.count;
    uint64_t constant = 0, factors[2];
    VECTOR_EACH (position, &encoding->gathered) {
        Meaning *meaning = &encoding->meanings.items[*position];
        uint64_t factor = meaning->factor;
        meaning->factor = meaning->is_gathered = 0;
        if (is_open_sum(encoding, *position, factors)) {
            const Term *term = walk_term(&encoding->walk, *position);
            for (uint32_t side = 0; side < 2; side++)
                if (factors[side]) meaning_of(encoding, term_operand(term, side))->factor += factor * factors[side];
            continue;
        }
        constant += factor * (uint64_t)meaning->value.constant;
        for (uint32_t i = 0; i < meaning->value.count; i++) {
            Summand summand = linear_summand(builder, meaning->value, i);
            VECTOR_PUSH(&builder->summands, (Summand){summand.view, (int64_t)(factor * (uint64_t)summand.factor)});
        }
    }
    return wrapped(encoding, sum->type, join_summands(builder, sum->type, first, constant));
}

/* These two are for terms that have been walked. */
static Linear value_of(Encoding *encoding, const Term *term) {
    Meaning *meaning = meaning_of(encoding, term);
    if (!meaning->has_value)
        meaning->value =
            meaning->truth ? linear_indicator(&encoding->builder, meaning->truth) : gather_sum(encoding, term);
    meaning->has_value = true;
    return meaning->value;
}

static Literal truth_of(Encoding *encoding, const Term *term) {
    Meaning *meaning = meaning_of(encoding, term);
    if (!meaning->truth) meaning->truth = negation(literal_equal(&encoding->builder, value_of(encoding, term)));
    return meaning->truth;
}

static Linear comparison_of(Encoding *encoding, Relation relation, const Term *left, const Term *right) {
    bool is_mirrored = relation == RELATION_GREATER || relation == RELATION_GREATER_EQUAL;
    Linear one = value_of(encoding, left), other = value_of(encoding, right);
    Linear gap = linear_combine(&encoding->builder, one, is_mirrored ? -1 : 1, other, is_mirrored ? 1 : -1);
    return linear_plus(gap, relation == RELATION_LESS || relation == RELATION_GREATER);
}

/* With a constant that the other side cannot reach, which may be too large to compute with. 0 if it is not so. */
static Literal foregone(Encoding *encoding, Relation relation, const Term *left, const Term *right) {
    if (!is_constant(left) && !is_constant(right)) return 0;
    Range one = linear_range(&encoding->builder, value_of(encoding, left));
    Range other = linear_range(&encoding->builder, value_of(encoding, right));
    if (one.high >= other.low && other.high >= one.low) return 0;
    return relation_holds(relation, one.low, other.low) ? LITERAL_TRUE : LITERAL_FALSE;
}

static Literal relation_of(Encoding *encoding, Relation relation, const Term *left, const Term *right) {
    if (relation <= RELATION_NOT_EQUAL && left->is_boolean && right->is_boolean) {
        Literal one = truth_of(encoding, left), other = truth_of(encoding, right);
        if (relation == RELATION_NOT_EQUAL) one = negation(one);
        return literal_choice(&encoding->builder, other, one, negation(one));
    }
    Literal known = foregone(encoding, relation, left, right);
    if (known) return known;
    Linear gap = comparison_of(encoding, relation, left, right);
    if (relation > RELATION_NOT_EQUAL) return literal_at_most(&encoding->builder, gap);
    Literal equal = literal_equal(&encoding->builder, gap);
    return relation == RELATION_EQUAL ? equal : negation(equal);
}

static Literal fits(Encoding *encoding, const Term *term) {
    Builder *builder = &encoding->builder;
    if (!term_can_overflow(term)) return LITERAL_TRUE;
    Linear left = value_of(encoding, term->left), right = term->right ? value_of(encoding, term->right) : left, exact;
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
                              relation_of(encoding, RELATION_NOT_EQUAL, list->list.items[i], list->list.items[j]));
    return all;
}

static Literal connective(Encoding *encoding, const Term *term) {
    if (!term->is_boolean || !term->left->is_boolean || !term->right->is_boolean) return 0;
    if (term->operation == TERM_XOR) return relation_of(encoding, RELATION_NOT_EQUAL, term->left, term->right);
    Literal one = truth_of(encoding, term->left), other = truth_of(encoding, term->right);
    return (term->operation == TERM_AND ? literal_and : literal_or)(&encoding->builder, one, other);
}

/* 0 for a term that is better seen as a number. */
static Literal new_truth(Encoding *encoding, const Term *term) {
    switch (term->operation) {
    case TERM_EQUAL: return relation_of(encoding, RELATION_EQUAL, term->left, term->right);
    case TERM_NOT_EQUAL: return relation_of(encoding, RELATION_NOT_EQUAL, term->left, term->right);
    case TERM_LESS: return relation_of(encoding, RELATION_LESS, term->left, term->right);
    case TERM_LESS_EQUAL: return relation_of(encoding, RELATION_LESS_EQUAL, term->left, term->right);
    case TERM_AND:
    case TERM_OR:
    case TERM_XOR: return connective(encoding, term);
    case TERM_FITS: return fits(encoding, term->left);
    case TERM_DISTINCT: return are_distinct(encoding, term->left);
    case TERM_CONDITIONAL: {
        if (term_is_indicator(term)) return truth_of(encoding, term->left);
        if (!term->right->is_boolean || !term->third->is_boolean) return 0;
        Literal test = truth_of(encoding, term->left), then = truth_of(encoding, term->right);
        return literal_choice(&encoding->builder, test, then, truth_of(encoding, term->third));
    }
    default: return 0;
    }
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
    Linear index = value_of(encoding, term->left), result;
    const Term *list = term->right;
    if (has_only_constants(list) &&
        build_table(builder, index, linear_constant(0), apply_term, term, LARGE_TABLE, &result))
        return result;
    Range range = linear_range(builder, index);
    int64_t last = (int64_t)wide_max(0, wide_min(range.high, list->list.count - 1));
    int64_t first = (int64_t)wide_min(last, wide_max(range.low, 0));
    if (first == last) return value_of(encoding, item_at(list, first));
    index = linear_of_affine(builder, linear_affine(builder, index));
    Option *options = memory_allocate((size_t)(last - first + 1) * sizeof *options);
    for (int64_t i = first; i <= last; i++) {
        Literal is_chosen = i == first && range.low < first ? literal_at_most(builder, linear_plus(index, -i))
                            : i == last && range.high > last
                                ? negation(literal_at_most(builder, linear_plus(index, 1 - i)))
                                : literal_equal(builder, linear_plus(index, -i));
        options[i - first] = (Option){is_chosen, linear_affine(builder, value_of(encoding, item_at(list, i)))};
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
    Linear then = value_of(encoding, term->right), otherwise = value_of(encoding, term->third);
    const Term *test = term->left;
    if (test->operation == TERM_LESS || test->operation == TERM_LESS_EQUAL) {
        Linear gap = comparison_of(encoding, RELATION_LESS_EQUAL, test->left, test->right);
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
    return build_choice(builder, truth_of(encoding, test), then, otherwise);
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
    Linear left = linear_checked(builder, value_of(encoding, term->left)), result;
    Linear right = term->right ? linear_checked(builder, value_of(encoding, term->right)) : linear_constant(0);
    switch (term->operation) {
    case TERM_CONVERT: return wrapped(encoding, term->type, left);
    case TERM_MULTIPLY: return wrapped(encoding, term->type, build_product(builder, left, right));
    case TERM_ABS: return wrapped(encoding, term->type, build_magnitude(builder, left));
    case TERM_MAX: return build_maximum(builder, left, right);
    case TERM_MIN: return minimum(builder, left, right);
    case TERM_COMPARE_L:
    case TERM_COMPARE_G: return three_way(builder, linear_subtract(builder, left, right));
    case TERM_DIVIDE:
    case TERM_REMAINDER:
        if (build_table(builder, left, right, apply_term, term, HANDY_TABLE, &result)) return result;
        return wrapped(encoding, term->type, build_division(builder, left, right, term->operation == TERM_REMAINDER));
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
    if (linear_factors(term, factors)) return (Meaning){0};
    Literal truth = new_truth(encoding, term);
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
    return linear_checked(&encoding->builder, value_of(encoding, term));
}

Literal encode_truth(Encoding *encoding, Term *term) {
    prepare(encoding, term);
    return truth_of(encoding, term);
}

Linear encode_comparison(Encoding *encoding, Relation relation, Term *left, Term *right) {
    prepare(encoding, left);
    prepare(encoding, right);
    Literal known = foregone(encoding, relation, left, right);
    if (!known) return comparison_of(encoding, relation, left, right);
    return linear_constant(relation <= RELATION_NOT_EQUAL || known == LITERAL_FALSE);
}

Literal encode_relation(Encoding *encoding, Relation relation, Term *left, Term *right) {
    prepare(encoding, left);
    if (relation == RELATION_NO_OVERFLOW) return fits(encoding, left);
    prepare(encoding, right);
    if (relation != RELATION_OUTSIDE) return relation_of(encoding, relation, left, right);
    Literal is_below = literal_at_most(&encoding->builder, linear_plus(value_of(encoding, left), 1));
    return literal_or(&encoding->builder, is_below, relation_of(encoding, RELATION_GREATER_EQUAL, left, right));
}
