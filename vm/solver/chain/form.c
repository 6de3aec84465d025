#include "vm/solver/chain/form.h"

enum { MAGNITUDE_BITS = 98, CHAINED_HEIGHT = 8 };

void form_set_constant(Form *form, Wide constant) {
    form->constant = constant;
    form->count = 0;
}

void form_set_cell(Form *form, CellId id) {
    form->constant = 0;
    form->count = 1;
    form->items[0] = (Monomial){1, id};
}

void form_load(const Store *store, Form *form, Sum sum) {
    form_set_constant(form, sum.constant);
    for (uint32_t i = 0; i < sum.count; i++) {
        Monomial monomial = sum_monomials(store, sum)[i];
        const Cell *cell = store_cell(store, monomial.cell);
        if (cell_is_fixed(cell))
            form->constant += monomial.coefficient * cell->domain.low;
        else
            form->items[form->count++] = monomial;
    }
}

static Sum save_monomials(Store *store, const Form *form) {
    Sum sum = {form->constant, (uint32_t)store->monomials.count, form->count};
    for (uint32_t i = 0; i < form->count; i++) VECTOR_PUSH(&store->monomials, form->items[i]);
    return sum;
}

void form_add(Form *form, const Form *other, int sign) {
    Monomial merged[COUNT_OF(form->items)];
    uint32_t count = 0;
    for (uint32_t i = 0, j = 0; i < form->count || j < other->count;) {
        CellId one = i < form->count ? form->items[i].cell : TABLE_NONE;
        CellId two = j < other->count ? other->items[j].cell : TABLE_NONE;
        Monomial monomial = {0, one < two ? one : two};
        if (one <= two) monomial.coefficient += form->items[i++].coefficient;
        if (two <= one) monomial.coefficient += sign * other->items[j++].coefficient;
        if (monomial.coefficient) merged[count++] = monomial;
    }
    memcpy(form->items, merged, count * sizeof *merged);
    form->count = count;
    form->constant += sign * other->constant;
}

static Wide product_modulo(Wide one, Wide other, unsigned width) {
    uint64_t product = (uint64_t)one * (uint64_t)other;
    return width == 32 ? (int32_t)product : (int64_t)product;
}

void form_scale_modulo(Form *form, Wide factor, unsigned width) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < form->count; i++) {
        Wide coefficient = product_modulo(form->items[i].coefficient, factor, width);
        if (coefficient) form->items[count++] = (Monomial){coefficient, form->items[i].cell};
    }
    form->count = count;
    form->constant = product_modulo(form->constant, factor, width);
}

void form_scale(Form *form, Wide factor) {
    for (uint32_t i = 0; i < form->count; i++) form->items[i].coefficient *= factor;
    form->constant *= factor;
    if (!factor) form->count = 0;
}

bool form_fits(const Store *store, const Form *form, Wide factor) {
    unsigned room = MAGNITUDE_BITS - wide_bit_length(wide_abs(factor));
    for (uint32_t i = 0; i < form->count; i++) {
        Wide magnitude = range_magnitude(store_range(store, form->items[i].cell));
        if (wide_bit_length(wide_abs(form->items[i].coefficient)) + wide_bit_length(magnitude) > room) return false;
    }
    return wide_bit_length(wide_abs(form->constant)) <= room;
}

Range form_range_of_parts(const Store *store, const Form *form) {
    Range range = {form->constant, form->constant};
    for (uint32_t i = 0; i < form->count; i++) {
        Range part = range_scale(store_range(store, form->items[i].cell), form->items[i].coefficient);
        range = (Range){range.low + part.low, range.high + part.high};
    }
    return range;
}

static uint64_t form_hash(const Form *form) {
    uint64_t hash = hash_mix(CELL_SUM, (uint64_t)form->constant);
    for (uint32_t i = 0; i < form->count; i++)
        hash = hash_mix(hash_mix(hash, form->items[i].cell), (uint64_t)form->items[i].coefficient);
    return hash;
}

static bool is_defined_as(const Store *store, const Cell *cell, const Form *form) {
    if (cell->kind != CELL_SUM || cell->sum.count != form->count || cell->sum.constant != form->constant) return false;
    for (uint32_t i = 0; i < form->count; i++) {
        const Monomial *monomial = &sum_monomials(store, cell->sum)[i];
        if (monomial->cell != form->items[i].cell || monomial->coefficient != form->items[i].coefficient) return false;
    }
    return true;
}

static CellId find_sum(const Store *store, const Form *form) {
    if (form->count == 1 && form->items[0].coefficient == 1 && !form->constant) return form->items[0].cell;
    CellId id = table_find(&store->definitions, form_hash(form));
    while (id != TABLE_NONE && !is_defined_as(store, store_cell(store, id), form))
        id = table_next(&store->definitions, id);
    return id;
}

static bool is_difference(const Form *form) {
    return form->count == 2 && form->items[0].coefficient == 1 && form->items[1].coefficient == -1 && !form->constant;
}

/* So that x == y after x != y fails without a search. */
static void inherit_edges(Store *store, CellId difference, CellId minuend, CellId subtrahend) {
    EACH_LINK (edge, store->edges, store_cell(store, subtrahend)->edges) {
        if (edge->other != minuend) continue;
        EACH_BIT (bit, edge->mask) cell_exclude(store, difference, (Wide)edge->offset + bit);
    }
}

static CellId define_sum(Store *store, const Form *form) {
    CellId id = find_sum(store, form);
    if (id != TABLE_NONE) return id;
    Cell definition = {.kind = CELL_SUM, .sum = save_monomials(store, form)};
    id = store_add_cell(store, definition, form_hash(form), form_range_of_parts(store, form));
    if (is_difference(form)) inherit_edges(store, id, form->items[0].cell, form->items[1].cell);
    return id;
}

/* All multiples of a form, with any constant, have one core, so what is known of one is known of all. Returns the
 * factor that gives the form back. The form has a monomial. */
static Wide form_core(const Form *form, Form *core) {
    Wide divisor = 0;
    for (uint32_t i = 0; i < form->count; i++) divisor = wide_gcd(form->items[i].coefficient, divisor);
    if (form->items[0].coefficient < 0) divisor = -divisor;
    form_set_constant(core, 0);
    for (uint32_t i = 0; i < form->count; i++)
        core->items[core->count++] = (Monomial){wide_divide(form->items[i].coefficient, divisor), form->items[i].cell};
    return divisor;
}

void form_collapse(Store *store, Form *form) {
    if (form->count < 2) return;
    Form core;
    Wide factor = form_core(form, &core);
    form->items[0] = (Monomial){factor, define_sum(store, &core)};
    form->count = 1;
}

static void form_copy(Form *copy, const Form *form) {
    memcpy(copy, form, offsetof(Form, items) + form->count * sizeof(Monomial));
}

static uint8_t height_of(const Store *store, Monomial monomial) {
    return store_cell(store, monomial.cell)->height;
}

/* The height up to which monomials are put into one cell. The first parts of a long sum form a chain. From then on only
 * the lower half is taken, so that the depth grows slowly and a change in one operand touches few cells. */
static unsigned height_to_collapse(const Store *store, const Form *form) {
    uint8_t counts[UINT8_MAX + 1] = {0};
    unsigned highest = 0, height = 0;
    for (uint32_t i = 0; i < form->count; i++) {
        counts[height_of(store, form->items[i])]++;
        if (height_of(store, form->items[i]) > highest) highest = height_of(store, form->items[i]);
    }
    if (highest < CHAINED_HEIGHT) return highest;
    for (uint32_t rest = form->count - counts[0]; rest > FORM_LENGTH / 2;) rest -= counts[++height];
    return height;
}

static void shorten(Store *store, Form *form) {
    unsigned height = height_to_collapse(store, form);
    Form lower = {0};
    for (uint32_t i = 0; i < form->count; i++)
        if (height_of(store, form->items[i]) <= height) lower.items[lower.count++] = form->items[i];
    form_add(form, &lower, -1);
    form_collapse(store, &lower);
    store_cell(store, lower.items[0].cell)->height = height < UINT8_MAX ? height + 1 : height;
    form_add(form, &lower, 1);
}

Sum form_save(Store *store, Form *form) {
    if (form->count > FORM_LENGTH) shorten(store, form);
    return save_monomials(store, form);
}

CellId cell_of_form(Store *store, const Form *form) {
    Form collapsed;
    form_copy(&collapsed, form);
    form_collapse(store, &collapsed);
    return define_sum(store, &collapsed);
}

Range form_range(const Store *store, const Form *form) {
    Range range = form_range_of_parts(store, form);
    if (form->count < 2 || range_covers(type_range(TYPE_SHORT), range)) return range;
    Form core;
    Wide factor = form_core(form, &core);
    CellId id = find_sum(store, &core);
    if (id == TABLE_NONE) return range;
    Range known = range_scale(store_range(store, id), factor);
    known = range_meet(range, (Range){known.low + form->constant, known.high + form->constant});
    return known.low <= known.high ? known : range;
}

void form_wrap(Store *store, Form *form, Wide low, Wide modulus, Form *multiple) {
    Form wraps, part;
    Range range = form_range(store, form), window = {low, low + modulus - 1}, counts = {0, 0};
    if (!range_covers(window, range))
        counts = (Range){wide_floor(range.low - low, modulus), wide_floor(range.high - low, modulus)};
    form_set_constant(&wraps, counts.low);
    if (counts.low != counts.high) {
        form->constant -= low;
        CellId dividend = cell_of_form(store, form);
        form->constant += low;
        form_set_constant(&part, modulus);
        Operation operation = {dividend, cell_of_form(store, &part)};
        form_set_cell(&wraps, cell_of_operation(store, CELL_FLOOR, operation, counts));
    }
    if (multiple) form_copy(multiple, &wraps);
    form_scale(&wraps, modulus);
    form_add(form, &wraps, -1);
    if (wraps.count) form_restrict(store, form, window);
}

static void test_core(Store *store, Form *form, const Form *core, TermOperator operation, Wide bound) {
    form_set_constant(form, bound);
    Operation test = {define_sum(store, core), define_sum(store, form), operation};
    form_set_cell(form, cell_of_operation(store, CELL_TEST, test, (Range){0, 1}));
}

/* The test is on the core, so that it shares its cell with the constraints on the same sum, and with its negation. */
void form_test(Store *store, Form *form, bool is_equality) {
    Range range = form_range_of_parts(store, form), passing = {is_equality ? 0 : -WIDE_INFINITY, 0};
    if (range_covers(passing, range) || range.low > 0 || range.high < passing.low) {
        form_set_constant(form, range_covers(passing, range));
        return;
    }
    Form core;
    Wide factor = form_core(form, &core), bound = wide_floor(-form->constant, factor);
    if (is_equality && bound * factor != -form->constant) {
        form_set_constant(form, 0);
    } else if (is_equality || factor > 0) {
        test_core(store, form, &core, is_equality ? TERM_EQUAL : TERM_LESS_EQUAL, bound);
    } else {
        test_core(store, form, &core, TERM_LESS_EQUAL, wide_ceiling(-form->constant, factor) - 1);
        form_scale(form, -1);
        form->constant++;
    }
}

void cell_restrict(Store *store, CellId id, Range range) {
    if (!range_contains(range, store_cell(store, id)->value)) VECTOR_PUSH(&store->suspects, id);
    domain_narrow(store, id, range);
}

void cell_exclude(Store *store, CellId id, Wide value) {
    if (store_cell(store, id)->value == value) VECTOR_PUSH(&store->suspects, id);
    domain_remove(store, id, value);
}

void form_restrict(Store *store, const Form *form, Range range) {
    if (range_covers(range, form_range_of_parts(store, form))) return;
    if (!form->count) {
        store->has_failed = true;
        return;
    }
    Form core;
    Wide factor = form_core(form, &core), step = wide_abs(factor);
    range = range_scale((Range){range.low - form->constant, range.high - form->constant}, factor < 0 ? -1 : 1);
    cell_restrict(store, define_sum(store, &core),
                  (Range){wide_ceiling(range.low, step), wide_floor(range.high, step)});
}

static bool can_have_edge(const Store *store, CellId id) {
    return cell_is_small(store_cell(store, id)) && range_covers(type_range(TYPE_INT), store_range(store, id));
}

void form_exclude(Store *store, const Form *form, Wide value) {
    if (!range_contains(form_range_of_parts(store, form), value)) return;
    if (!form->count) {
        store->has_failed = true;
        return;
    }
    Form core;
    Wide factor = form_core(form, &core), excluded = wide_divide(value - form->constant, factor);
    if (excluded * factor != value - form->constant) return;
    if (!is_difference(&core) || !can_have_edge(store, core.items[0].cell) ||
        !can_have_edge(store, core.items[1].cell) || find_sum(store, &core) != TABLE_NONE) {
        cell_exclude(store, define_sum(store, &core), excluded);
        return;
    }
    CellId minuend = core.items[0].cell, subtrahend = core.items[1].cell;
    store_add_edge(store, subtrahend, minuend, (int64_t)excluded);
    if (store_cell(store, minuend)->value != store_cell(store, subtrahend)->value + excluded) return;
    VECTOR_PUSH(&store->suspects, minuend);
    VECTOR_PUSH(&store->suspects, subtrahend);
}

CellId cell_of_operation(Store *store, CellKind kind, Operation operation, Range range) {
    uint64_t hash = hash_mix(hash_mix(hash_mix(kind, operation.operation), operation.left), operation.right);
    for (CellId id = table_find(&store->definitions, hash); id != TABLE_NONE;
         id = table_next(&store->definitions, id)) {
        const Operation *other = &store_cell(store, id)->operation;
        if (store_cell(store, id)->kind == kind && other->left == operation.left && other->right == operation.right &&
            other->operation == operation.operation && other->type == operation.type &&
            other->operand_type == operation.operand_type)
            return id;
    }
    return store_add_cell(store, (Cell){.kind = kind, .operation = operation}, hash, range);
}

CellId cell_of_function(Store *store, Function function, Range range) {
    uint64_t hash = hash_mix(hash_mix((uintptr_t)function.pieces, (uintptr_t)function.constants), function.operand);
    for (CellId id = table_find(&store->definitions, hash); id != TABLE_NONE;
         id = table_next(&store->definitions, id)) {
        const Function *other = &store_cell(store, id)->function;
        if (store_cell(store, id)->kind == CELL_FUNCTION && other->operand == function.operand &&
            other->pieces == function.pieces && other->constants == function.constants)
            return id;
    }
    return store_add_cell(store, (Cell){.kind = CELL_FUNCTION, .function = function}, hash, range);
}

static bool lists_operands(const Store *store, const Cell *cell, const CellId *operands) {
    for (uint32_t i = 0; i < cell->sum.count; i++)
        if (cell_operand(store, cell, i) != operands[i]) return false;
    return true;
}

CellId cell_of_list(Store *store, CellKind kind, const CellId *operands, size_t count, PrimitiveType type,
                    Range range) {
    uint64_t hash = kind;
    for (size_t i = 0; i < count; i++) hash = hash_mix(hash, operands[i]);
    for (CellId id = table_find(&store->definitions, hash); id != TABLE_NONE;
         id = table_next(&store->definitions, id)) {
        const Cell *cell = store_cell(store, id);
        if (cell->kind == kind && cell->sum.count == count && cell->sum.constant == type &&
            lists_operands(store, cell, operands))
            return id;
    }
    Sum list = {type, (uint32_t)store->monomials.count, (uint32_t)count};
    for (size_t i = 0; i < count; i++) VECTOR_PUSH(&store->monomials, (Monomial){1, operands[i]});
    return store_add_cell(store, (Cell){.kind = kind, .sum = list}, hash, range);
}

CellId cell_find_variable(const Store *store, const Term *variable) {
    CellId id = table_find(&store->definitions, (uintptr_t)variable);
    while (id != TABLE_NONE && store_cell(store, id)->kind != CELL_VARIABLE) id = table_next(&store->definitions, id);
    return id;
}

CellId cell_of_variable(Store *store, Term *variable) {
    CellId id = cell_find_variable(store, variable);
    if (id != TABLE_NONE) return id;
    Cell definition = {.kind = CELL_VARIABLE, .variable = variable};
    return store_add_cell(store, definition, (uintptr_t)variable, type_range(variable->type));
}
