/* Branch and bound over the simplex method. It decides linear constraints on wide domains, where trying values would
 * never end. */
#include "vm/solver/chain/simplex.h"

enum { BRANCH_LIMIT = 200, BRANCH_CREEP = 64, ENTRIES_PER_CHORE = 8 };

/* The half of a domain that is still to be tried. */
typedef struct Remainder {
    Range range;
    CellId cell;
    uint32_t mark;
} Remainder;

typedef struct Relaxation {
    Store *store;
    Tableau tableau;
    VECTOR(Remainder) remainders;
} Relaxation;

/* A row whose value is a hole, since others may force it there; else the narrowest whose value is a fraction, or NULL.
 */
static const Row *unfit_row(const Relaxation *relaxation) {
    const Row *best = NULL;
    Wide best_width = 0;
    VECTOR_EACH (row, &relaxation->tableau.rows) {
        Wide value = wide_floor(row->numerator, row->denominator);
        if (value * row->denominator == row->numerator) {
            if (domain_contains(relaxation->store, row->cell, value)) continue;
            return row;
        }
        Range range = store_range(relaxation->store, row->cell);
        if (best && range.high - range.low >= best_width) continue;
        best = row;
        best_width = range.high - range.low;
    }
    return best;
}

static bool impose(Store *store, CellId id, Range range) {
    return domain_narrow(store, id, range) && store_propagate(store, BRANCH_CREEP);
}

/* Takes the half nearer to zero first. */
static bool branch(Relaxation *relaxation, const Row *row) {
    Wide value = wide_floor(row->numerator, row->denominator);
    Range lower = {-WIDE_INFINITY, value}, upper = {value + 1, WIDE_INFINITY};
    Remainder remainder = {value < 0 ? lower : upper, row->cell, store_mark_domains(relaxation->store)};
    VECTOR_PUSH(&relaxation->remainders, remainder);
    return impose(relaxation->store, row->cell, value < 0 ? upper : lower);
}

static Verdict find_integers(Relaxation *relaxation) {
    bool is_possible = true;
    for (int step = 0; step < BRANCH_LIMIT; step++) {
        Verdict verdict = is_possible ? tableau_solve(&relaxation->tableau, relaxation->store) : VERDICT_INCONSISTENT;
        if (verdict == VERDICT_CONSISTENT) {
            const Row *row = unfit_row(relaxation);
            if (!row) return verdict;
            is_possible = branch(relaxation, row);
        } else if (verdict == VERDICT_INCONSISTENT && relaxation->remainders.count) {
            Remainder remainder = VECTOR_POP(&relaxation->remainders);
            store_rewind_domains(relaxation->store, remainder.mark);
            is_possible = impose(relaxation->store, remainder.cell, remainder.range);
        } else {
            return verdict;
        }
    }
    return VERDICT_UNDECIDED;
}

Verdict decide_by_relaxation(Store *store, Workspace *workspace, Patience *patience) {
    Relaxation relaxation = {.store = store};
    Tableau *tableau = &relaxation.tableau;
    uint32_t mark = store_mark_domains(store);
    Verdict verdict = VERDICT_UNDECIDED;
    if (tableau_build(tableau, store, &workspace->component)) verdict = find_integers(&relaxation);
    store_rewind_domains(store, mark);
    if (verdict == VERDICT_CONSISTENT) {
        VECTOR_EACH (row, &tableau->rows)
            VECTOR_PUSH(&tableau->columns, (SavedValue){wide_divide(row->numerator, row->denominator), row->cell});
        verdict = search_near(store, workspace, patience, tableau->columns.items, tableau->columns.count);
    }
    store->chores += tableau->work / ENTRIES_PER_CHORE;
    tableau_free(tableau);
    VECTOR_FREE(&relaxation.remainders);
    return verdict;
}
