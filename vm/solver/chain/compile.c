/* Sums and products are computed modulo 2^32 or 2^64, and brought into range only where a value is needed. */
#include "vm/solver/chain/compile.h"

#include <math.h>

#include "vm/solver/chain/operands.h"
#include "vm/solver/chain/selection.h"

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

/* A mask of low bits is a remainder, x ^ -1 is -1 - x, and x ^ 0 and x | 0 are x. */
static bool compile_mask(Store *store, const Term *term, Form *form) {
    Form mask;
    load_modular(store, term->right, &mask);
    load_modular(store, mask.count ? term->right : term->left, form);
    if (mask.count) load_modular(store, term->left, &mask);
    if (mask.count) return false;
    form_scale_modulo(&mask, 1, type_width(term->type));
    if (!mask.constant && term->operation != TERM_AND) return true;
    Wide power = mask.constant + 1;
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

static bool compile_comparison(Store *store, const Term *term, Form *form) {
    Form other;
    load_exact(store, term->left, form);
    load_exact(store, term->right, &other);
    form_add(form, &other, -1);
    form->constant += term->operation == TERM_LESS;
    Range range = form_range_of_parts(store, form);
    bool is_equality = term->operation <= TERM_NOT_EQUAL, is_negated = term->operation == TERM_NOT_EQUAL;
    /* A boolean is its own test. */
    if (is_equality && range.low == 0 && range.high == 1)
        is_negated = !is_negated;
    else
        form_test(store, form, is_equality);
    if (is_negated) form_scale(form, -1);
    form->constant += is_negated;
    return true;
}

/* The divisor of a floating-point remainder of `dividend` by a constant, or else NaN. */
static double constant_divisor(const Store *store, CellId id, CellId dividend, PrimitiveType type) {
    const Cell *cell = store_cell(store, id);
    if (cell->kind != CELL_OPERATION || cell->operation.operation != TERM_REMAINDER || cell->operation.type != type ||
        cell->operation.left != dividend || !cell_is_fixed(store_cell(store, cell->operation.right)))
        return NAN;
    return real_of_rank(type, store_range(store, cell->operation.right).low);
}

/* a % 3 is a % 6 % 3, which bounds alone never show. */
static void tie_remainders(Store *store, CellId newest) {
    Operation operation = store_cell(store, newest)->operation;
    double own = constant_divisor(store, newest, operation.left, operation.type);
    for (uint32_t use = store_cell(store, operation.left)->users; use != TABLE_NONE;
         use = store->uses.items[use].next) {
        CellId id = store->uses.items[use].user;
        double other = constant_divisor(store, id, operation.left, operation.type);
        bool is_finer = fabs(own) < fabs(other);
        if (id == newest || (is_finer ? fmod(other, own) : fmod(own, other)) != 0) continue;
        Operation nested = store_cell(store, is_finer ? newest : id)->operation;
        nested.left = is_finer ? id : newest;
        Form difference, finer;
        form_set_cell(&difference, cell_of_operation(store, CELL_OPERATION, nested, type_range(operation.type)));
        form_set_cell(&finer, is_finer ? newest : id);
        form_add(&difference, &finer, -1);
        form_restrict(store, &difference, (Range){0, 0});
    }
}

static void compile_compound(Store *store, const Term *term, Form *form) {
    static bool (*const COMPILERS[TERM_OPERATOR_COUNT])(Store *, const Term *, Form *) = {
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
        [TERM_OR] = compile_mask,
        [TERM_XOR] = compile_mask,
        [TERM_EQUAL] = compile_comparison,
        [TERM_NOT_EQUAL] = compile_comparison,
        [TERM_LESS] = compile_comparison,
        [TERM_LESS_EQUAL] = compile_comparison,
    };
    if (term->operation >= TERM_FMA) {
        compile_selection(store, term, form);
        return;
    }
    store->arithmetic_count += term_can_overflow(term);
    if (term->has_shortcut) {
        load_modular(store, term->shortcut, form);
        return;
    }
    bool is_integral = !type_is_floating(term->type) && !type_is_floating(term->left->type);
    if (!is_integral || !COMPILERS[term->operation] || !COMPILERS[term->operation](store, term, form))
        form_set_cell(form, opaque_cell(store, term, CELL_OPERATION));
    if (!is_integral && term->operation == TERM_REMAINDER && !store->is_for_label)
        tie_remainders(store, form->items[0].cell);
}

void compile_subterms(Store *store, Term *root) {
    if (root->operation == TERM_CONSTANT) return;
    store->terms.takes_shortcuts = true;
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
        store->chores++;
    }
}

void compile_term(Store *store, Term *term, Form *form) {
    compile_subterms(store, term);
    load_exact(store, term, form);
}
