/* Floating-point conditions mostly have many solutions, which Z3 is slow to find and evaluation quick to recognise.
 * This changes one variable at a time, and keeps a change unless it leaves the constraints further from holding. */
#include <math.h>
#include <stdio.h>

#include "vm/solver/chain/model.h"

enum { WORK_BUDGET = 600000, TRIES_PER_START = 12000, TRIES_PER_POLL = 256, MOST_DIGITS = 17 };

typedef struct Guesser {
    Store *store;
    const Component *component;
    CellList variables;
    VECTOR(double) constants;
    double cost;
    uint64_t dice;
} Guesser;

static bool is_floating_operation(const Cell *cell) {
    return cell->kind == CELL_FMA || (cell->kind == CELL_OPERATION && (type_is_floating(cell->operation.type) ||
                                                                       type_is_floating(cell->operation.operand_type)));
}

/* Z3 takes seconds or minutes over a remainder of doubles, a root or a rounding. */
static bool is_worth_guessing(const Store *store, const Component *component, bool is_for_label) {
    VECTOR_EACH (id, &component->definitions) {
        const Cell *cell = store_cell(store, *id);
        if (!is_floating_operation(cell)) continue;
        if (!is_for_label || cell->kind == CELL_FMA ||
            (cell->operation.operation == TERM_REMAINDER && cell->operation.type == TYPE_DOUBLE) ||
            (cell->operation.operation >= TERM_SQRT && cell->operation.operation <= TERM_CEIL))
            return true;
    }
    return false;
}

static void collect_constants(Guesser *guesser) {
    VECTOR_PUSH(&guesser->constants, 1);
    VECTOR_EACH (id, &guesser->component->definitions) {
        const Cell *cell = store_cell(guesser->store, *id);
        for (uint32_t i = 0; i < 2 && cell->kind == CELL_OPERATION; i++) {
            const Cell *operand = store_cell(guesser->store, cell_operand(guesser->store, cell, i));
            if (cell_is_fixed(operand) && type_is_floating(cell->operation.operand_type))
                VECTOR_PUSH(&guesser->constants, real_of_rank(cell->operation.operand_type, operand->domain.low));
        }
    }
}

/* How far a cell is from its domain, or for a comparison how far its operands are apart, in binary digits. */
static double cell_cost(const Store *store, CellId id) {
    const Cell *cell = store_cell(store, id);
    if (model_accepts(store, id)) return 0;
    Wide distance = wide_max(0, wide_max(cell->domain.low - cell->value, cell->value - cell->domain.high));
    if (cell->kind == CELL_OPERATION && operator_compares(cell->operation.operation))
        distance = store_cell(store, cell->operation.left)->value - store_cell(store, cell->operation.right)->value;
    return 1 + log2(1 + fabs((double)distance));
}

static double evaluate(const Guesser *guesser) {
    Store *store = guesser->store;
    double cost = 0;
    VECTOR_EACH (id, &guesser->component->definitions) {
        store_cell(store, *id)->value = cell_compute(store, store_cell(store, *id));
        cost += cell_cost(store, *id);
    }
    VECTOR_EACH (id, &guesser->variables) cost += cell_cost(store, *id);
    store->chores += guesser->component->definitions.count + guesser->variables.count;
    return cost;
}

static void try_value(Guesser *guesser, CellId id, Wide value) {
    Cell *cell = store_cell(guesser->store, id);
    Wide before = cell->value;
    cell->value = domain_nearest(guesser->store, id, value);
    double cost = cell->value == before ? guesser->cost : evaluate(guesser);
    if (cost <= guesser->cost)
        guesser->cost = cost;
    else
        cell->value = before;
}

static Wide rank_of_real(PrimitiveType type, double real) {
    return rank_of_bits(type, term_apply(TERM_CONVERT, type, TYPE_DOUBLE, bits_of_real(TYPE_DOUBLE, real), 0));
}

static double some_constant(Guesser *guesser) {
    uint32_t place = dice_roll(&guesser->dice, (uint32_t)guesser->constants.count + 1);
    return place < guesser->constants.count ? guesser->constants.items[place] : dice_roll(&guesser->dice, 40) / 4.0;
}

static Wide plausible_value(Guesser *guesser, PrimitiveType type, double present) {
    double one = some_constant(guesser), other = some_constant(guesser);
    double choices[] = {
        one,           one + other,   one - other,   one * other,    one / other, -one,     -present,  present + one,
        present - one, present * one, rint(present), ldexp(one, 60), one * 1e300, INFINITY, -INFINITY, NAN};
    return rank_of_real(type, choices[dice_roll(&guesser->dice, COUNT_OF(choices))]);
}

static Wide next_value(Guesser *guesser, CellId id) {
    const Cell *cell = store_cell(guesser->store, id);
    PrimitiveType type = cell->variable->type;
    if (!dice_roll(&guesser->dice, 4))
        return plausible_value(guesser, type,
                               type_is_floating(type) ? real_of_rank(type, cell->value) : (double)cell->value);
    Wide stride = (Wide)1 << dice_roll(&guesser->dice, wide_bit_length(cell->domain.high - cell->domain.low) + 1);
    return cell->value + (dice_roll(&guesser->dice, 2) ? stride : -stride);
}

static void start_afresh(Guesser *guesser) {
    VECTOR_EACH (id, &guesser->variables) {
        Cell *cell = store_cell(guesser->store, *id);
        cell->value = domain_nearest(guesser->store, *id, plausible_value(guesser, cell->variable->type, 1));
    }
    guesser->cost = evaluate(guesser);
}

static Verdict climb(Guesser *guesser, Patience *patience) {
    uint64_t end = guesser->store->chores + WORK_BUDGET;
    for (unsigned tries = 0; guesser->cost > 0; tries++) {
        if (++guesser->store->chores > end) return VERDICT_UNDECIDED;
        Verdict verdict = tries % TRIES_PER_POLL ? VERDICT_CONSISTENT : patience_check(patience);
        if (verdict != VERDICT_CONSISTENT) return verdict;
        CellId id = guesser->variables.items[dice_roll(&guesser->dice, (uint32_t)guesser->variables.count)];
        if (tries % TRIES_PER_START)
            try_value(guesser, id, next_value(guesser, id));
        else
            start_afresh(guesser);
    }
    return VERDICT_CONSISTENT;
}

/* Takes as few decimal digits as keep the solution. */
static void shorten_value(Guesser *guesser, CellId id) {
    const Cell *cell = store_cell(guesser->store, id);
    PrimitiveType type = cell->variable->type;
    for (int digits = 0; digits < MOST_DIGITS && type_is_floating(type); digits++) {
        char text[32];
        snprintf(text, sizeof text, "%.*e", digits, real_of_rank(type, cell->value));
        Wide rounded = rank_of_real(type, strtod(text, NULL));
        if (domain_contains(guesser->store, id, rounded)) try_value(guesser, id, rounded);
        if (cell->value == rounded) return;
    }
}

Verdict decide_by_guessing(Store *store, Workspace *workspace, Patience *patience) {
    Component *component = &workspace->component;
    if (!is_worth_guessing(store, component, patience->is_for_label)) return VERDICT_UNDECIDED;
    Guesser guesser = {store, component, .cost = INFINITY};
    component_sort(component);
    collect_constants(&guesser);
    component_save_variables(store, workspace);
    VECTOR_EACH (old, &workspace->old_values) VECTOR_PUSH(&guesser.variables, old->cell);
    Verdict verdict = guesser.variables.count ? climb(&guesser, patience) : VERDICT_UNDECIDED;
    if (verdict == VERDICT_CONSISTENT) {
        VECTOR_EACH (id, &guesser.variables) shorten_value(&guesser, *id);
        evaluate(&guesser);
    } else {
        component_restore_variables(store, workspace);
    }
    VECTOR_FREE(&guesser.variables);
    VECTOR_FREE(&guesser.constants);
    return verdict;
}
