/* Finding a model of the store, or showing that there is none, from the cheapest means to the dearest. */
#pragma once

#include "vm/solver/chain/store.h"
#include "vm/solver/patience.h"

/* The part of the store that may have to change along with some cells. It ends at settled cells: those that are fixed
 * at their value in the model. What lies beyond them is independent of it. */
typedef struct Component {
    CellList members;     /* the cells that are not settled, nearest to the start first */
    CellList definitions; /* the defined cells that are members or have one as an operand */
} Component;

typedef struct SavedValue {
    Wide value;
    CellId cell;
} SavedValue;

typedef struct Split {
    Wide value;
    CellId cell;
    uint32_t mark, first_open;
    uint8_t next; /* alternative */
} Split;

/* Cells that must all differ, as a part of Workspace.clique_cells. */
typedef struct Clique {
    uint32_t first, count;
} Clique;

/* A number below `bound` from a seeded sequence. */
static inline uint32_t dice_roll(uint64_t *dice, uint32_t bound) {
    *dice = *dice * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(*dice >> 32) % bound;
}

/* Arrays that keep their memory from one question to the next. */
typedef struct Workspace {
    Component component;
    CellList open, pending;
    VECTOR(SavedValue) old_values;
    VECTOR(Split) splits;
    VECTOR(Clique) cliques; /* empty except during a hard search */
    CellList clique_cells;
} Workspace;

/* component.c. Between these two, cells say whether they are in the component. */
void component_add(Component *component, Store *store, CellId start);
void component_close(Component *component, Store *store);

/* Puts each definition after those of its operands. */
void component_sort(Component *component);

/* Puts the values of the variables into `old_values`, and takes them back. The latter needs a sorted component. */
void component_save_variables(const Store *store, Workspace *workspace);
void component_restore_variables(Store *store, const Workspace *workspace);

/* envelope.c. Adds the linear constraints that bound the component's products, quotients and remainders, for the
 * caller to rewind. */
void envelopes_add(Store *store, const Workspace *workspace);
bool envelopes_exist(const Store *store, const Workspace *workspace);

/* clique.c */

void cliques_find(Store *store, Workspace *workspace);

/* A clique with as many values as cells has a known total. Adds these as constraints, for the caller to rewind. */
void cliques_add_totals(Store *store, const Workspace *workspace);
bool cliques_propagate(Store *store, const Workspace *workspace, unsigned creep);

/* model.c */

/* Whether a cell's value is in its domain and meets its edges. */
bool model_accepts(const Store *store, CellId id);

/* Tries to make the model accept a suspect by changing one variable, and changes nothing if it cannot. */
bool model_repair(Store *store, Workspace *workspace, CellId suspect);

/* mend.c: the same by moving many, where each must differ from many others. It leaves the model no worse. */
bool model_mend(Store *store, Workspace *workspace, CellId suspect);

/* Computes the values of defined cells again, after those of variables have changed. */
void model_recompute(Store *store);

/* The following decide the workspace's component, and if it is consistent leave its solution in the model. Otherwise
 * they change nothing. When their means or their budget run out, they return VERDICT_UNDECIDED. */

/* search.c: complete, but for the budget, which counts propagations. */
Verdict search_component(Store *store, Workspace *workspace, Patience *patience, uint64_t budget);
Verdict search_with_restarts(Store *store, Workspace *workspace, Patience *patience, uint64_t budget);

/* Looks briefly for a solution near these values of some cells. */
Verdict search_near(Store *store, Workspace *workspace, Patience *patience, const SavedValue *hints, size_t count);

/* difference.c: considers only constraints on x - y. */
Verdict decide_by_differences(Store *store, Workspace *workspace, Patience *patience);

/* relaxation.c: considers only linear constraints. */
Verdict decide_by_relaxation(Store *store, Workspace *workspace, Patience *patience);

/* guess.c: tries values for a component with floating-point operations, and so never finds it inconsistent. */
Verdict decide_by_guessing(Store *store, Workspace *workspace, Patience *patience);

/* sweep.c: tries every assignment. The cost is in propagations, and 0 where that is out of the question. */
uint64_t sweep_cost(const Store *store, const Component *component);
Verdict decide_by_sweep(Store *store, Workspace *workspace, Patience *patience);
