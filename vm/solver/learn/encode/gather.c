/* Sums and multiples are gathered modulo the size of their type, and wrap around only once, where their value is used.
 * So a sum that cannot leave its type costs nothing for that, however it is nested. */
#include "vm/solver/learn/encode/meaning.h"

/* A longer sum gets a variable before it becomes part of another, or a loop that adds to it would be quadratic. */
enum { COPY_LIMIT = 32 };

Linear meaning_wrapped(Encoding *encoding, PrimitiveType type, Linear linear) {
    Range range = type_range(type);
    linear = linear_checked(&encoding->builder, linear);
    if (range_covers(range, linear_range(&encoding->builder, linear))) return linear;
    encoding->may_wrap = true;
    return build_wrapped(&encoding->builder, linear, (int64_t)range.low, (int64_t)(range.high - range.low + 1));
}

bool meaning_factors(const Term *term, uint64_t factors[2]) {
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
           meaning_factors(walk_term(&encoding->walk, position), factors);
}

/* Lists the parts of a sum, each before its own, and gives those that are no sums their values. */
static void list_parts(Encoding *encoding, const Term *sum) {
    encoding->gathered.count = 0;
    VECTOR_PUSH(&encoding->gathered, walk_position(&encoding->walk, sum));
    for (size_t i = 0; i < encoding->gathered.count; i++) {
        uint64_t factors[2];
        uint32_t position = encoding->gathered.items[i];
        const Term *term = walk_term(&encoding->walk, position);
        if (!is_open_sum(encoding, position, factors)) {
            Linear value = meaning_value(encoding, term);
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
    return meaning_wrapped(encoding, sum->type, join_summands(builder, sum->type, first, constant));
}

Linear meaning_value(Encoding *encoding, const Term *term) {
    Meaning *meaning = meaning_of(encoding, term);
    if (!meaning->has_value)
        meaning->value =
            meaning->truth ? linear_indicator(&encoding->builder, meaning->truth) : gather_sum(encoding, term);
    meaning->has_value = true;
    return meaning->value;
}
