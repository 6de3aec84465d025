#include "vm/solver/chain/selection.h"

#include "vm/solver/chain/operands.h"
#include "vm/solver/piecewise.h"

static CellId choice_cell(Store *store, const CellId *operands, size_t count) {
    Range range = store_range(store, operands[1]);
    for (size_t i = 2; i < count; i++) range = range_join(range, store_range(store, operands[i]));
    return cell_of_list(store, CELL_CHOICE, operands, count, TYPE_LONG, range);
}

/* `test ? total + x : total` is total + (test ? x : 0), and linear if x is a constant. So a count stays one sum. */
static bool compile_increment(Store *store, const Term *term, const Form *test, Form *form) {
    Form step, zero;
    load_modular(store, term->right, &step);
    load_modular(store, term->third, form);
    uint32_t unshared = step.count + form->count;
    form_add(&step, form, -1);
    form_scale_modulo(&step, 1, type_width(term->type));
    if (step.count && (step.count + 2 > unshared || !form_fits(store, &step, 1))) return false;
    Wide factor = step.count ? 1 : step.constant;
    if (step.count) {
        form_set_constant(&zero, 0);
        CellId operands[] = {cell_of_form(store, test), cell_of_form(store, &zero), cell_of_form(store, &step)};
        form_set_cell(&step, choice_cell(store, operands, COUNT_OF(operands)));
    } else {
        form_set_cell(&step, cell_of_form(store, test));
    }
    form_scale(&step, factor);
    form_add(form, &step, 1);
    return form_fits(store, form, 1);
}

static void compile_conditional(Store *store, const Term *term, Form *form) {
    Form test;
    load_exact(store, term->left, &test);
    if (!test.count) {
        load_modular(store, test.constant ? term->right : term->third, form);
    } else if (type_is_floating(term->type) || !compile_increment(store, term, &test, form)) {
        CellId operands[] = {cell_of_form(store, &test), exact_cell(store, term->third),
                             exact_cell(store, term->right)};
        form_set_cell(form, choice_cell(store, operands, COUNT_OF(operands)));
    }
}

static void compile_piecewise(Store *store, const Term *term, Form *form) {
    load_exact(store, term->left, form);
    Range operands = range_meet(form_range(store, form), type_range(TYPE_INT));
    Piece piece = piecewise_find(term->pieces, (int32_t)operands.low);
    if (operands.high <= piece.high) {
        if (!piece.is_shift) form_set_constant(form, 0);
        form->constant += piece.value;
        return;
    }
    Function function = {cell_of_form(store, form), .pieces = term->pieces};
    form_set_cell(form, cell_of_function(store, function, type_range(term->type)));
}

static bool has_only_constants(const Term *list) {
    for (uint32_t i = 0; i < list->list.count; i++)
        if (list->list.items[i]->operation != TERM_CONSTANT) return false;
    return true;
}

static void add_operands(Store *store, const Term *term, CellList *cells) {
    for (uint32_t i = 0; i < term_operand_count(term); i++) {
        CellId id = exact_cell(store, term_operand(term, i));
        VECTOR_PUSH(cells, id);
    }
}

static void compile_element(Store *store, const Term *term, Form *form) {
    const Term *list = term->right;
    load_exact(store, term->left, form);
    if (!form->count) {
        load_modular(store, list->list.items[nearest_index(form->constant, list->list.count)], form);
        return;
    }
    CellId index = cell_of_form(store, form);
    if (has_only_constants(list)) {
        form_set_cell(form, cell_of_function(store, (Function){index, .constants = list}, type_range(term->type)));
        return;
    }
    CellList operands = {0};
    VECTOR_PUSH(&operands, index);
    add_operands(store, list, &operands);
    form_set_cell(form, choice_cell(store, operands.items, operands.count));
    VECTOR_FREE(&operands);
}

/* A cell of `kind` over the operands of `holder`. */
static void compile_listed(Store *store, CellKind kind, const Term *holder, PrimitiveType type, Form *form) {
    CellList operands = {0};
    add_operands(store, holder, &operands);
    form_set_cell(form, cell_of_list(store, kind, operands.items, operands.count, type, type_range(type)));
    VECTOR_FREE(&operands);
}

static void compile_fits(Store *store, const Term *operation, Form *form) {
    form_set_constant(form, 0);
    if (term_can_overflow(operation)) form_set_cell(form, opaque_cell(store, operation, CELL_OVERFLOW));
    form_scale(form, -1);
    form->constant++;
}

void compile_selection(Store *store, const Term *term, Form *form) {
    switch (term->operation) {
    case TERM_FMA: compile_listed(store, CELL_FMA, term, term->type, form); break;
    case TERM_CONDITIONAL: compile_conditional(store, term, form); break;
    case TERM_FITS: compile_fits(store, term->left, form); break;
    case TERM_PIECEWISE: compile_piecewise(store, term, form); break;
    case TERM_ELEMENT: compile_element(store, term, form); break;
    case TERM_DISTINCT: compile_listed(store, CELL_DISTINCT, term->left, TYPE_BOOLEAN, form); break;
    default: form_set_constant(form, 0);
    }
}
