/* Local search by fewest conflicts: a variable that is in conflict moves to the value that breaks the fewest of its
 * constraints, and those that it then conflicts with are next. It serves domains too wide for bit sets, where
 * propagation cannot take out the values that a disequality forbids. */
#include "vm/solver/chain/model.h"

enum { LEAST_RIVALS = 24, WIDTH_LIMIT = 1 << 14, STEP_BUDGET = 3000000, BOUND_WEIGHT = 4, RESTLESSNESS = 16 };

/* Variables that cannot move list each other for ever. */
enum { MOST_STALLS = 1000 };

typedef struct Mender {
    Store *store;
    Workspace *workspace;      /* `pending` has the variables that may be in conflict, marked by `is_listed` */
    VECTOR(int32_t) conflicts; /* for each value of the variable that is to move */
    Wide low;                  /* its first value */
    uint64_t dice;
    unsigned stalls; /* how many in conflict could not move, since the last that could */
} Mender;

static bool has_many_rivals(const Store *store, CellId id) {
    unsigned rivals = 0;
    EACH_LINK (use, store->uses, store_cell(store, id)->users) {
        rivals += cell_has_listed_holes(store_cell(store, use->user));
        if (rivals == LEAST_RIVALS) return true;
    }
    return false;
}

static Wide coefficient_in(const Store *store, const Cell *sum, CellId id) {
    const Monomial *monomial = sum_monomials(store, sum->sum);
    while (monomial->cell != id) monomial++;
    return monomial->coefficient;
}

static void list_variable(Mender *mender, CellId id) {
    Cell *cell = store_cell(mender->store, id);
    if (cell->kind != CELL_VARIABLE || cell->is_listed) return;
    cell->is_listed = true;
    VECTOR_PUSH(&mender->workspace->pending, id);
}

static void list_operands(Mender *mender, const Cell *cell) {
    for (uint32_t i = 0; i < cell_operand_count(cell); i++) list_variable(mender, cell_operand(mender->store, cell, i));
}

static inline void count_value(Mender *mender, Wide value, int32_t weight) {
    Wide place = value - mender->low;
    if (place >= 0 && place < (Wide)mender->conflicts.count) mender->conflicts.items[(size_t)place] += weight;
}

/* Counts the values v for which `rest` + `sign` * v is not in a cell's domain. */
static void count_outside(Mender *mender, const Cell *cell, Wide rest, int sign, int32_t weight) {
    const Domain *domain = &cell->domain;
    Range allowed = range_scale((Range){domain->low - rest, domain->high - rest}, sign);
    Wide high = mender->low + (Wide)mender->conflicts.count - 1;
    for (Wide value = mender->low; value < allowed.low && value <= high; value++)
        count_value(mender, value, BOUND_WEIGHT * weight);
    for (Wide value = high; value > allowed.high && value >= mender->low; value--)
        count_value(mender, value, BOUND_WEIGHT * weight);
    if (!domain->bits) {
        EACH_LINK (hole, mender->store->holes, cell->holes) count_value(mender, (hole->value - rest) * sign, weight);
        return;
    }
    EACH_BIT (bit, ~domain->bits & UINT64_MAX >> __builtin_clzll(domain->bits))
        count_value(mender, (domain->low + bit - rest) * sign, weight);
}

/* False unless the variable occurs only with unit coefficients, in sums that nothing else is built on. */
static bool count_conflicts(Mender *mender, CellId id) {
    Store *store = mender->store;
    const Cell *cell = store_cell(store, id);
    if (cell->domain.high - cell->domain.low >= WIDTH_LIMIT) return false;
    mender->low = cell->domain.low;
    mender->conflicts.count = 0;
    for (int64_t i = (int64_t)(cell->domain.high - mender->low); i >= 0; i--) VECTOR_PUSH(&mender->conflicts, 0);
    count_outside(mender, cell, 0, 1, INT16_MAX);
    EACH_LINK (use, store->uses, cell->users) {
        const Cell *sum = store_cell(store, use->user);
        if (sum->kind != CELL_SUM || sum->users != TABLE_NONE || sum->edges != TABLE_NONE) return false;
        Wide sign = coefficient_in(store, sum, id);
        if (wide_abs(sign) != 1) return false;
        count_outside(mender, sum, sum->value - sign * cell->value, (int)sign, 1);
        store->chores++;
    }
    EACH_LINK (edge, store->edges, cell->edges)
        EACH_BIT (bit, edge->mask) count_value(mender, store_cell(store, edge->other)->value - edge->offset - bit, 1);
    store->chores += 1 + mender->conflicts.count / SMALL_WIDTH;
    return true;
}

/* Of several, a random one. Now and then it leaves the present value out, to get away from a local minimum. */
static Wide least_conflicted(Mender *mender, Wide present) {
    if (!dice_roll(&mender->dice, RESTLESSNESS)) count_value(mender, present, BOUND_WEIGHT * BOUND_WEIGHT);
    const int32_t *conflicts = mender->conflicts.items;
    uint32_t best = 0, ties = 1;
    for (uint32_t i = 1; i < mender->conflicts.count; i++) {
        if (conflicts[i] > conflicts[best]) continue;
        ties = conflicts[i] < conflicts[best] ? 1 : ties + 1;
        if (ties == 1 || !dice_roll(&mender->dice, ties)) best = i;
    }
    return mender->low + best;
}

static void move(Store *store, CellId id, Wide value) {
    Cell *cell = store_cell(store, id);
    EACH_LINK (use, store->uses, cell->users) {
        Cell *sum = store_cell(store, use->user);
        sum->value += coefficient_in(store, sum, id) * (value - cell->value);
    }
    cell->value = value;
}

static bool is_broken(const Store *store, const Cell *sum) {
    if (sum->value < sum->domain.low || sum->value > sum->domain.high) return true;
    if (cell_is_small(sum)) return !(sum->domain.bits >> (int)(sum->value - sum->domain.low) & 1);
    EACH_LINK (hole, store->holes, sum->holes)
        if (hole->value == sum->value) return true;
    return false;
}

/* Lists the variables that one is in conflict with, and says whether there is a conflict. */
static bool list_rivals(Mender *mender, CellId id) {
    const Store *store = mender->store;
    const Cell *cell = store_cell(store, id);
    bool has_conflict = !model_accepts(store, id);
    if (has_conflict)
        EACH_LINK (edge, store->edges, cell->edges) list_variable(mender, edge->other);
    EACH_LINK (use, store->uses, cell->users) {
        if (!is_broken(store, store_cell(store, use->user))) continue;
        list_operands(mender, store_cell(store, use->user));
        has_conflict = true;
    }
    return has_conflict;
}

/* False once the variable is out of conflict, or if it cannot move: then no conflict is its doing. */
static bool step(Mender *mender, CellId id) {
    if (!list_rivals(mender, id)) return false;
    mender->stalls = count_conflicts(mender, id) ? 0 : mender->stalls + 1;
    if (mender->stalls) return false;
    Wide present = store_cell(mender->store, id)->value;
    VECTOR_PUSH(&mender->workspace->old_values, (SavedValue){present, id});
    move(mender->store, id, least_conflicted(mender, present));
    return list_rivals(mender, id);
}

bool model_mend(Store *store, Workspace *workspace, CellId suspect) {
    const Cell *cell = store_cell(store, suspect);
    bool is_sum = cell->kind == CELL_SUM && cell->sum.count;
    if (!has_many_rivals(store, is_sum ? cell_operand(store, cell, 0) : suspect)) return false;
    Mender mender = {store, workspace, .dice = suspect};
    CellList *pending = &workspace->pending;
    pending->count = workspace->old_values.count = 0;
    list_variable(&mender, suspect);
    list_operands(&mender, cell);
    for (uint64_t end = store->chores + STEP_BUDGET;
         pending->count && store->chores < end && mender.stalls < MOST_STALLS;) {
        uint32_t place = dice_roll(&mender.dice, (uint32_t)pending->count);
        if (step(&mender, pending->items[place])) continue;
        store_cell(store, pending->items[place])->is_listed = false;
        pending->items[place] = VECTOR_LAST(pending);
        pending->count--;
    }
    bool is_mended = !pending->count && model_accepts(store, suspect);
    VECTOR_EACH (id, pending) store_cell(store, *id)->is_listed = false;
    while (!is_mended && workspace->old_values.count) {
        SavedValue old = VECTOR_POP(&workspace->old_values);
        move(store, old.cell, old.value);
    }
    VECTOR_FREE(&mender.conflicts);
    return is_mended;
}
