/* Sums and products are computed modulo 2^32 or 2^64, and brought into range only where a value is needed. */
#include "vm/solver/chain/compile.h"

enum { PRODUCT_BITS = 96, FEW_WRAPS = 3 };

static Wide modulus_of(PrimitiveType type) {
    return (Wide)1 << type_width(type);
}

/* The form of a term that the store has compiled, or of a constant. */
static void load_modular(Store *store, const Term *term, Form *form) {
    if (term->operation == TERM_CONSTANT)
        form_set_constant(form, rank_of_bits(term->type, term->constant));
    else
        form_load(store, form, store->forms.items[walk_position(&store->terms, term)]);
}

static void load_exact(Store *store, const Term *term, Form *form) {
    load_modular(store, term, form);
    if (type_is_floating(term->type) || !term_is_compound(term)) return;
    form_wrap(store, form, -modulus_of(term->type) / 2, modulus_of(term->type), NULL);
}

static CellId exact_cell(Store *store, const Term *term) {
    Form form;
    load_exact(store, term, &form);
    return cell_of_form(store, &form);
}

static Operation operands_of(Store *store, const Term *term) {
    CellId left = exact_cell(store, term->left);
    return (Operation){left, term->right ? exact_cell(store, term->right) : left};
}

static CellId opaque_cell(Store *store, const Term *term, CellKind kind) {
    Operation operation = operands_of(store, term);
    operation.operation = term->operation;
    operation.type = term->type;
    operation.operand_type = type_promoted(term->left->type);
    bool is_three_way = term->operation == TERM_COMPARE_L || term->operation == TERM_COMPARE_G;
    Range range = kind == CELL_OVERFLOW || term->is_boolean ? (Range){0, 1} : type_range(term->type);
    return cell_of_operation(store, kind, operation, is_three_way ? (Range){-1, 1} : range);
}

/* Each of the following compiles some operators, and returns false if it has nothing better than an opaque cell. */

static bool compile_sum(Store *store, const Term *term, Form *form) {
    load_modular(store, term->left, form);
    if (term->right) {
        Form other;
        load_modular(store, term->right, &other);
        form_add(form, &other, term->operation == TERM_ADD ? 1 : -1);
    }
    form_scale_modulo(form, term->right ? 1 : -1, type_width(term->type));
    return form_fits(store, form, 1);
}

static bool exact_product(Store *store, const Term *term, Form *form) {
    Operation factors = operands_of(store, term);
    if (factors.left > factors.right) factors = (Operation){factors.right, factors.left};
    Range one = range_meet(store_range(store, factors.left), type_range(TYPE_LONG));
    Range other = range_meet(store_range(store, factors.right), type_range(TYPE_LONG));
    Range range = range_multiply(one, other);
    if (wide_bit_length(range_magnitude(range)) > PRODUCT_BITS) return false;
    form_set_cell(form, cell_of_operation(store, CELL_PRODUCT, factors, range));
    return true;
}

static bool compile_product(Store *store, const Term *term, Form *form) {
    Form factor;
    load_modular(store, term->left, form);
    load_modular(store, term->right, &factor);
    if (form->count && factor.count) return exact_product(store, term, form);
    if (factor.count) {
        load_modular(store, term->right, form);
        load_modular(store, term->left, &factor);
    }
    form_scale_modulo(form, factor.constant, type_width(term->type));
    return form_fits(store, form, 1);
}

/* With a constant divisor, dividend = divisor * quotient + remainder ties both to linear reasoning. */
static bool compile_division(Store *store, const Term *term, Form *form) {
    Operation operands = operands_of(store, term);
    Wide most = range_magnitude(store_range(store, operands.left));
    Range range = {-most, most}, divisors = store_range(store, operands.right);
    bool is_quotient = term->operation == TERM_DIVIDE, is_constant = divisors.low == divisors.high && divisors.low;
    if (!is_constant) {
        form_set_cell(form, cell_of_operation(store, is_quotient ? CELL_QUOTIENT : CELL_REMAINDER, operands, range));
        return true;
    }
    Wide step = wide_abs(divisors.low);
    Range dividends = range_scale(store_range(store, operands.left), divisors.low < 0 ? -1 : 1);
    Range quotients = {wide_divide(dividends.low, step), wide_divide(dividends.high, step)};
    CellId quotient = cell_of_operation(store, CELL_QUOTIENT, operands, quotients);
    CellId remainder = cell_of_operation(store, CELL_REMAINDER, operands, (Range){1 - step, step - 1});
    Form identity;
    form_set_cell(&identity, quotient);
    form_scale(&identity, divisors.low);
    form_set_cell(form, remainder);
    form_add(&identity, form, 1);
    form_set_cell(form, operands.left);
    form_add(&identity, form, -1);
    form_restrict(store, &identity, (Range){0, 0});
    form_set_cell(form, is_quotient ? quotient : remainder);
    return true;
}

static bool compile_shift(Store *store, const Term *term, Form *form) {
    Form operand;
    load_modular(store, term->right, &operand);
    if (operand.count) return false;
    unsigned width = type_width(term->type);
    Wide power = (Wide)1 << (operand.constant & (width - 1));
    if (term->operation == TERM_SHIFT_LEFT) {
        load_modular(store, term->left, form);
        form_scale_modulo(form, power, width);
        return form_fits(store, form, 1);
    }
    load_modular(store, term->left, &operand);
    Wide modulus = modulus_of(term->type);
    form_wrap(store, &operand, term->operation == TERM_SHIFT_RIGHT ? -modulus / 2 : 0, modulus, NULL);
    form_wrap(store, &operand, 0, power, form);
    return true;
}

/* A mask of low bits is a remainder, and x ^ -1 is -1 - x. */
static bool compile_mask(Store *store, const Term *term, Form *form) {
    bool is_left = term->left->operation == TERM_CONSTANT;
    const Term *mask = is_left ? term->left : term->right;
    if (mask->operation != TERM_CONSTANT) return false;
    load_modular(store, is_left ? term->right : term->left, form);
    Wide power = (Wide)mask->constant + 1;
    if (term->operation == TERM_XOR && !power) {
        form_scale(form, -1);
        form->constant--;
        return true;
    }
    if (term->operation != TERM_AND || power <= 0 || power & (power - 1)) return false;
    form_wrap(store, form, 0, power, NULL);
    return true;
}

static bool compile_conversion(Store *store, const Term *term, Form *form) {
    Range range = type_range(term->type == TYPE_LONG ? type_promoted(term->left->type) : term->type);
    load_modular(store, term->left, form);
    if (term->type == TYPE_INT)
        form_scale_modulo(form, 1, 32);
    else
        form_wrap(store, form, range.low, range.high - range.low + 1, NULL);
    return true;
}

static void compile_compound(Store *store, const Term *term, Form *form) {
    static bool (*const COMPILERS[TERM_LESS_EQUAL + 1])(Store *, const Term *, Form *) = {
        [TERM_NEGATE] = compile_sum,
        [TERM_CONVERT] = compile_conversion,
        [TERM_ADD] = compile_sum,
        [TERM_SUBTRACT] = compile_sum,
        [TERM_MULTIPLY] = compile_product,
        [TERM_DIVIDE] = compile_division,
        [TERM_REMAINDER] = compile_division,
        [TERM_SHIFT_LEFT] = compile_shift,
        [TERM_SHIFT_RIGHT] = compile_shift,
        [TERM_SHIFT_RIGHT_UNSIGNED] = compile_shift,
        [TERM_AND] = compile_mask,
        [TERM_XOR] = compile_mask,
    };
    store->arithmetic_count += term_can_overflow(term);
    bool is_integral = !type_is_floating(term->type) && !type_is_floating(term->left->type);
    if (!is_integral || !COMPILERS[term->operation] || !COMPILERS[term->operation](store, term, form))
        form_set_cell(form, opaque_cell(store, term, CELL_OPERATION));
}

static void compile_subterms(Store *store, Term *root) {
    if (root->operation == TERM_CONSTANT) return;
    walk_add(&store->terms, root);
    while (store->forms.count < walk_count(&store->terms)) {
        Term *term = walk_term(&store->terms, (uint32_t)store->forms.count);
        Form form;
        if (term->operation == TERM_VARIABLE)
            form_set_cell(&form, cell_of_variable(store, term));
        else if (term->operation == TERM_CONSTANT)
            load_modular(store, term, &form);
        else
            compile_compound(store, term, &form);
        Sum sum = form_save(store, &form);
        VECTOR_PUSH(&store->forms, sum);
    }
}

void compile_term(Store *store, Term *term, Form *form) {
    compile_subterms(store, term);
    load_exact(store, term, form);
}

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
    uint64_t odd = coefficient >> __builtin_ctzll(coefficient), inverse = odd;
    for (int correct_bits = 3; correct_bits < 64; correct_bits *= 2) inverse *= 2 - odd * inverse;
    form_scale_modulo(form, inverse, width);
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

void compile_constraint(Store *store, Relation relation, Term *left, Term *right) {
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
