/* Bounds alone cannot show that x * y >= x for positive numbers, or that x % y < y. Linear constraints between such an
 * operation and its operands can, through the simplex. */
#include "vm/solver/chain/form.h"
#include "vm/solver/chain/model.h"

enum { DEFINITION_LIMIT = 200, BOUND_BITS = 48 };

static bool has_envelope(const Store *store, const Cell *cell) {
    return cell->kind >= CELL_PRODUCT && cell->kind <= CELL_REMAINDER &&
           !cell_is_fixed(store_cell(store, cell->operation.right));
}

bool envelopes_exist(const Store *store, const Workspace *workspace) {
    if (workspace->component.definitions.count > DEFINITION_LIMIT) return false;
    VECTOR_EACH (id, &workspace->component.definitions)
        if (has_envelope(store, store_cell(store, *id))) return true;
    return false;
}

/* That a constant plus multiples of three cells is not negative. */
static void require_sum(Store *store, Wide constant, const Monomial parts[3]) {
    Form sum, part;
    form_set_constant(&sum, constant);
    for (int i = 0; i < 3; i++) {
        form_set_cell(&part, parts[i].cell);
        form_scale(&part, parts[i].coefficient);
        form_add(&sum, &part, 1);
    }
    if (!store->has_failed && form_fits(store, &sum, 1)) form_restrict(store, &sum, (Range){0, WIDE_INFINITY});
}

/* At each corner (a, b) of the factors' bounds, (x - a) * (y - b) has a known sign. */
static void envelop_product(Store *store, CellId id, Operation factors) {
    Range one = store_range(store, factors.left), other = store_range(store, factors.right);
    for (int corner = 0; corner < 4; corner++) {
        Wide a = corner & 1 ? one.high : one.low, b = corner & 2 ? other.high : other.low;
        if (wide_bit_length(wide_abs(a)) > BOUND_BITS || wide_bit_length(wide_abs(b)) > BOUND_BITS) continue;
        Wide sign = corner == 0 || corner == 3 ? 1 : -1;
        require_sum(store, sign * a * b,
                    (Monomial[]){{sign, id}, {-sign * b, factors.left}, {-sign * a, factors.right}});
    }
}

/* 0 if the range has both signs. */
static int sign_of(Range range) {
    return range.low >= 0 ? 1 : -(range.high <= 0);
}

static void envelop_division(Store *store, CellId id, Operation operands) {
    Range divisors = store_range(store, operands.right);
    int sign = sign_of(store_range(store, operands.left)), divisor_sign = sign_of(divisors);
    Wide least = wide_min(wide_max(divisors.low, -divisors.high), INT32_MAX);
    if (store_cell(store, id)->kind == CELL_QUOTIENT) {
        if (sign && divisor_sign)
            require_sum(store, 0,
                        (Monomial[]){{-wide_max(least, 1) * sign * divisor_sign, id}, {sign, operands.left}, {0, id}});
        return;
    }
    if (sign) require_sum(store, 0, (Monomial[]){{-sign, id}, {sign, operands.left}, {0, id}});
    for (int side = -1; side <= 1 && least > 0; side += 2)
        require_sum(store, -1, (Monomial[]){{side, id}, {divisor_sign, operands.right}, {0, id}});
}

void envelopes_add(Store *store, const Workspace *workspace) {
    VECTOR_EACH (id, &workspace->component.definitions) {
        const Cell *cell = store_cell(store, *id);
        if (has_envelope(store, cell))
            (cell->kind == CELL_PRODUCT ? envelop_product : envelop_division)(store, *id, cell->operation);
    }
}
