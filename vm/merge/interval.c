#include "vm/merge/interval.h"

#include "vm/solver/piecewise.h"

static const Range ANYTHING = {-WIDE_INFINITY, WIDE_INFINITY}, EITHER = {0, 1};

static Range exactly(Wide value) {
    return (Range){value, value};
}

static bool is_single(Range range) {
    return range.low == range.high;
}

Range interval_of_type(const Term *term) {
    if (term->operation == TERM_CONSTANT) return exactly(term->constant);
    return term->is_boolean ? EITHER : type_range(term->type);
}

Range interval_narrow(Range range, Relation relation, Range other) {
    switch (relation) {
    case RELATION_EQUAL: return range_meet(range, other);
    case RELATION_LESS: return (Range){range.low, wide_min(range.high, other.high - 1)};
    case RELATION_LESS_EQUAL: return (Range){range.low, wide_min(range.high, other.high)};
    case RELATION_GREATER: return (Range){wide_max(range.low, other.low + 1), range.high};
    case RELATION_GREATER_EQUAL: return (Range){wide_max(range.low, other.low), range.high};
    default:
        if (!is_single(other)) return range;
        return (Range){range.low + (range.low == other.low), range.high - (range.high == other.low)};
    }
}

static Range compared(Range left, Relation relation, Range right) {
    Range holds = interval_narrow(left, relation, right), fails = interval_narrow(left, relation ^ 1, right);
    return (Range){fails.low > fails.high, holds.low <= holds.high};
}

static Range quotient(Range dividend, Range divisor) {
    if (divisor.low <= 0) {
        Wide most = range_magnitude(dividend);
        return (Range){dividend.low >= 0 && divisor.low == 0 ? 0 : -most, most};
    }
    return (Range){wide_divide(dividend.low, dividend.low < 0 ? divisor.low : divisor.high),
                   wide_divide(dividend.high, dividend.high < 0 ? divisor.high : divisor.low)};
}

/* The term x % 0 is x, which a way that divides never sees but the term's other users might. */
static Range rest_of(Range dividend, Range divisor) {
    Range range = range_join(dividend, exactly(0));
    Wide most = range_magnitude(divisor) - 1;
    return range_contains(divisor, 0) ? range : range_meet(range, (Range){-most, most});
}

static Range shifted(TermOperator operation, PrimitiveType type, Range value, Range count) {
    unsigned width = type_width(type);
    if (is_single(count)) count = exactly(count.low & (width - 1));
    if (count.low < 0 || count.high >= width) count = (Range){0, width - 1};
    if (operation == TERM_SHIFT_LEFT)
        return range_multiply(value, (Range){(Wide)1 << count.low, (Wide)1 << count.high});
    if (operation == TERM_SHIFT_RIGHT_UNSIGNED && value.low < 0) value = (Range){0, ((Wide)1 << width) - 1};
    return (Range){value.low >> (value.low < 0 ? count.low : count.high),
                   value.high >> (value.high < 0 ? count.high : count.low)};
}

static Range bitwise(TermOperator operation, Range left, Range right) {
    if (is_single(left) && is_single(right))
        return exactly(operation == TERM_AND  ? left.low & right.low
                       : operation == TERM_OR ? left.low | right.low
                                              : left.low ^ right.low);
    if (operation != TERM_AND && is_single(right) && !right.low) return left;
    if (operation == TERM_AND && (left.low >= 0 || right.low >= 0))
        return (Range){0, wide_min(left.low < 0 ? right.high : left.high, right.low < 0 ? left.high : right.high)};
    if (left.low < 0 || right.low < 0) return ANYTHING;
    return (Range){operation == TERM_OR ? wide_max(left.low, right.low) : 0,
                   ((Wide)1 << wide_bit_length(wide_max(left.high, right.high))) - 1};
}

/* Before any wrap-around. */
static Range exact_range(const Term *term, Range left, Range right) {
    switch (term->operation) {
    case TERM_CONVERT: return left;
    case TERM_NEGATE: return range_scale(left, -1);
    case TERM_ADD: return (Range){left.low + right.low, left.high + right.high};
    case TERM_SUBTRACT: return (Range){left.low - right.high, left.high - right.low};
    case TERM_MULTIPLY: return range_multiply(left, right);
    case TERM_DIVIDE: return quotient(left, right);
    case TERM_REMAINDER: return rest_of(left, right);
    case TERM_SHIFT_LEFT:
    case TERM_SHIFT_RIGHT:
    case TERM_SHIFT_RIGHT_UNSIGNED: return shifted(term->operation, term->type, left, right);
    case TERM_AND:
    case TERM_OR:
    case TERM_XOR: return bitwise(term->operation, left, right);
    case TERM_EQUAL: return compared(left, RELATION_EQUAL, right);
    case TERM_NOT_EQUAL: return compared(left, RELATION_NOT_EQUAL, right);
    case TERM_LESS: return compared(left, RELATION_LESS, right);
    case TERM_LESS_EQUAL: return compared(left, RELATION_LESS_EQUAL, right);
    case TERM_ABS: return (Range){wide_max(0, wide_max(left.low, -left.high)), range_magnitude(left)};
    case TERM_MIN: return (Range){wide_min(left.low, right.low), wide_min(left.high, right.high)};
    case TERM_MAX: return (Range){wide_max(left.low, right.low), wide_max(left.high, right.high)};
    case TERM_BIT_COUNT:
    case TERM_LEADING_ZEROS:
    case TERM_TRAILING_ZEROS: return (Range){0, type_width(term->left->type)};
    case TERM_PIECEWISE: return piecewise_range(term->pieces, left);
    case TERM_ELEMENT: return right;
    default: return ANYTHING;
    }
}

typedef struct Operands {
    Range (*range)(void *context, const Term *term);
    void *context;
} Operands;

static Range operation_range(const Term *term, Operands of) {
    return exact_range(term, of.range(of.context, term->left),
                       term->right ? of.range(of.context, term->right) : ANYTHING);
}

static bool negates(const Term *term, const Term *operand) {
    return term->operation == TERM_NEGATE && term->left == operand;
}

/* An arm that is a side of the test, or its negation, is narrowed by the test. That bounds min, max and abs. */
static Range arm_range(const Term *test, bool holds, const Term *arm, Operands of) {
    Range range = of.range(of.context, arm);
    if ((test->operation != TERM_LESS && test->operation != TERM_LESS_EQUAL) || type_is_floating(test->left->type))
        return range;
    bool is_strict = test->operation == TERM_LESS;
    Range left = of.range(of.context, test->left), right = of.range(of.context, test->right);
    Range sides[] = {interval_narrow(left, (is_strict ? RELATION_LESS : RELATION_LESS_EQUAL) ^ !holds, right),
                     interval_narrow(right, (is_strict ? RELATION_GREATER : RELATION_GREATER_EQUAL) ^ !holds, left)};
    for (uint32_t i = 0; i < 2; i++) {
        Range negated = range_scale(sides[i], -1);
        if (sides[i].low > sides[i].high) continue;
        if (arm == term_operand(test, i)) return sides[i];
        if (negates(arm, term_operand(test, i)) && range_covers(type_range(arm->type), negated)) return negated;
    }
    return range;
}

static Range conditional_range(const Term *term, Operands of) {
    Range test = of.range(of.context, term->left);
    Range then = arm_range(term->left, true, term->right, of),
          otherwise = arm_range(term->left, false, term->third, of);
    return !is_single(test) ? range_join(then, otherwise) : test.low ? then : otherwise;
}

static Range unwrapped_range(const Term *term, Operands of) {
    if (term->operation == TERM_LIST) {
        Range range = of.range(of.context, term->list.items[0]);
        for (uint32_t i = 1; i < term->list.count; i++)
            range = range_join(range, of.range(of.context, term->list.items[i]));
        return range;
    }
    if (term->operation == TERM_COMPARE_L || term->operation == TERM_COMPARE_G) return (Range){-1, 1};
    if (type_is_floating(term->left->type)) return ANYTHING;
    if (term->operation == TERM_CONDITIONAL) return conditional_range(term, of);
    if (term->operation != TERM_FITS) return operation_range(term, of);
    return range_covers(type_range(term->left->type), operation_range(term->left, of)) ? exactly(1) : EITHER;
}

Range interval_of_term(const Term *term, Range (*operand)(void *context, const Term *term), void *context) {
    Range whole = interval_of_type(term);
    if (!term_is_compound(term) || type_is_floating(term->type)) return whole;
    Range range = unwrapped_range(term, (Operands){operand, context});
    return range_covers(whole, range) ? range : whole;
}
