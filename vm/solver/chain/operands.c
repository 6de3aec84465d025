#include "vm/solver/chain/operands.h"

enum { PRODUCT_BITS = 96 };

void load_modular(Store *store, const Term *term, Form *form) {
    if (term->operation == TERM_CONSTANT)
        form_set_constant(form, rank_of_bits(term->type, term->constant));
    else
        form_load(store, form, store->forms.items[walk_position(&store->terms, term)]);
}

void load_exact(Store *store, const Term *term, Form *form) {
    load_modular(store, term, form);
    if (type_is_floating(term->type) || !term_is_compound(term)) return;
    form_wrap(store, form, -modulus_of(term->type) / 2, modulus_of(term->type), NULL);
}

CellId exact_cell(Store *store, const Term *term) {
    Form form;
    load_exact(store, term, &form);
    return cell_of_form(store, &form);
}

Operation operands_of(Store *store, const Term *term) {
    CellId left = exact_cell(store, term->left);
    return (Operation){left, term->right ? exact_cell(store, term->right) : left};
}

CellId opaque_cell(Store *store, const Term *term, CellKind kind) {
    Operation operation = operands_of(store, term);
    operation.operation = term->operation;
    operation.type = term->type;
    operation.operand_type = type_promoted(term->left->type);
    bool is_three_way = term->operation == TERM_COMPARE_L || term->operation == TERM_COMPARE_G;
    Range range = kind == CELL_OVERFLOW || term->is_boolean ? (Range){0, 1} : type_range(term->type);
    return cell_of_operation(store, kind, operation, is_three_way ? (Range){-1, 1} : range);
}

bool exact_product(Store *store, const Term *term, Form *form) {
    Operation factors = operands_of(store, term);
    if (factors.left > factors.right) factors = (Operation){factors.right, factors.left};
    Range one = range_meet(store_range(store, factors.left), type_range(TYPE_LONG));
    Range other = range_meet(store_range(store, factors.right), type_range(TYPE_LONG));
    Range range = range_multiply(one, other);
    if (wide_bit_length(range_magnitude(range)) > PRODUCT_BITS) return false;
    form_set_cell(form, cell_of_operation(store, CELL_PRODUCT, factors, range));
    return true;
}
