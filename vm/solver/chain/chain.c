#include "vm/solver/chain/chain.h"

#include "vm/solver/chain/compile.h"
#include "vm/solver/chain/simplex.h"

/* Budgets, in propagations. A search gets about as long as Z3 would need, unless it is sure to do better. */
enum {
    IMPOSE_CREEP = 32,
    POLL_STEPS = 20000,
    BRIEF_WORK_PER_CELL = 20,
    PLAIN_BUDGET = 2000,
    WIDE_BUDGET = 30000,
    NARROW_BUDGET = 500000,
    SMALL_BUDGET = 30000000,
    SEARCH_PARTS_OF_SWEEP = 2,
    NARROW_BITS = 16,
    SMALL_SPACE_BITS = 24,
    TINY_SPACE_BITS = 12, /* trying every assignment is quicker than the simplex */
};

static bool push_level(Chain *chain, Condition *constraint) {
    Store *store = &chain->store;
    VECTOR_PUSH(&chain->levels, store_mark(store));
    chain->condition = constraint;
    compile_constraint(store, constraint->relation, constraint->left, constraint->right);
    if (store_propagate(store, IMPOSE_CREEP)) return true;
    store_rewind(store, &VECTOR_POP(&chain->levels));
    chain->condition = constraint->parent;
    return false;
}

/* The steps are counted across questions, so the clock is read about once a millisecond however they are spent. */
static inline bool is_interrupted(Chain *chain, Patience *patience) {
    uint64_t steps = chain->store.work + ++chain->store.chores;
    if (steps < chain->next_poll || !patience) return false;
    chain->next_poll = steps + POLL_STEPS;
    return patience_is_interrupted(patience);
}

/* VERDICT_CONSISTENT unless propagation alone refutes the condition. `patience` may be NULL. */
static Verdict move_to(Chain *chain, Condition *target, Patience *patience) {
    chain->descent.count = 0;
    for (Condition *here = chain->condition; here != target;) {
        if (condition_length(here) > condition_length(target)) {
            here = here->parent;
        } else {
            VECTOR_PUSH(&chain->descent, target);
            target = target->parent;
        }
    }
    if (chain->condition != target) {
        chain->levels.count = condition_length(target);
        store_rewind(&chain->store, &chain->levels.items[chain->levels.count]);
        chain->condition = target;
    }
    while (chain->descent.count) {
        if (is_interrupted(chain, patience)) return VERDICT_INTERRUPTED;
        if (!push_level(chain, VECTOR_POP(&chain->descent))) return VERDICT_INCONSISTENT;
    }
    return VERDICT_CONSISTENT;
}

/* Adds to `*space` the bits that it takes to number the assignments. */
static uint64_t budget_for(const Store *store, const Component *component, uint64_t *space) {
    unsigned widest = 0;
    VECTOR_EACH (id, &component->members) {
        const Cell *cell = store_cell(store, *id);
        if (cell->kind != CELL_VARIABLE) continue;
        unsigned bits = wide_bit_length(cell->domain.high - cell->domain.low);
        *space += bits;
        if (!cell_is_small(cell) && bits > widest) widest = bits;
    }
    if (!widest || *space <= SMALL_SPACE_BITS) return SMALL_BUDGET;
    return widest <= NARROW_BITS ? NARROW_BUDGET : WIDE_BUDGET;
}

/* Decides the linear part together with constraints that the component implies. */
static Verdict relax_with(void (*add_implied)(Store *, const Workspace *), Store *store, Workspace *workspace,
                          Patience *patience) {
    Component *component = &workspace->component;
    CellId start = component->members.items[0];
    StoreMark mark = store_mark(store);
    add_implied(store, workspace);
    component_close(component, store);
    Verdict verdict = VERDICT_INCONSISTENT;
    if (store_propagate(store, IMPOSE_CREEP)) {
        component_add(component, store, start);
        verdict = decide_by_relaxation(store, workspace, patience);
        component_close(component, store);
    }
    store_rewind(store, &mark);
    component_add(component, store, start);
    return verdict;
}

/* The totals of cliques are of use only beside other sums, as in a magic square. */
static Verdict relax_with_totals(Store *store, Workspace *workspace, Patience *patience) {
    if (!workspace->cliques.count || !tableau_is_worthwhile(store, &workspace->component)) return VERDICT_UNDECIDED;
    return relax_with(cliques_add_totals, store, workspace, patience);
}

static uint64_t capped(const Patience *patience, uint64_t budget) {
    return patience->handover && patience->handover < budget ? patience->handover : budget;
}

static Verdict search_small_domains(Store *store, Workspace *workspace, Patience *patience, uint64_t brief) {
    uint64_t start = store->work, budget = patience->effort < SMALL_BUDGET ? patience->effort : SMALL_BUDGET;
    Verdict verdict = search_component(store, workspace, patience, brief + PLAIN_BUDGET);
    if (verdict == VERDICT_UNDECIDED) {
        cliques_find(store, workspace);
        verdict = relax_with_totals(store, workspace, patience);
        if (verdict == VERDICT_UNDECIDED)
            verdict = search_with_restarts(store, workspace, patience, brief + capped(patience, budget));
        workspace->cliques.count = workspace->clique_cells.count = 0;
    }
    uint64_t spent = store->work - start > brief ? store->work - start - brief : 0;
    patience->effort -= spent < patience->effort ? spent : patience->effort;
    return verdict;
}

static Verdict decide_component(Store *store, Workspace *workspace, Patience *patience) {
    const Component *component = &workspace->component;
    uint64_t brief = BRIEF_WORK_PER_CELL * component->members.count;
    /* Only small cells have edges, and a cell with neither edges nor definitions is soon decided. */
    if (!component->definitions.count) return search_small_domains(store, workspace, patience, brief);
    uint64_t space = 0, budget = budget_for(store, component, &space);
    bool is_small = budget == SMALL_BUDGET;
    Verdict verdict = is_small ? VERDICT_UNDECIDED : decide_by_differences(store, workspace, patience);
    /* On wide domains a first try ends at its first failure, since the next value would most likely fail too. */
    if (verdict == VERDICT_UNDECIDED) verdict = search_component(store, workspace, patience, is_small ? brief : 0);
    if (verdict == VERDICT_UNDECIDED && space > TINY_SPACE_BITS)
        verdict = decide_by_relaxation(store, workspace, patience);
    if (verdict != VERDICT_UNDECIDED) return verdict;
    uint64_t cost = patience->is_for_label ? 0 : sweep_cost(store, component);
    if (cost) {
        verdict = search_component(store, workspace, patience, brief + cost / SEARCH_PARTS_OF_SWEEP);
        return verdict == VERDICT_UNDECIDED ? decide_by_sweep(store, workspace, patience) : verdict;
    }
    if (is_small) return search_small_domains(store, workspace, patience, brief);
    if (envelopes_exist(store, workspace)) verdict = relax_with(envelopes_add, store, workspace, patience);
    if (verdict == VERDICT_UNDECIDED)
        verdict = search_component(store, workspace, patience, brief + capped(patience, budget));
    return verdict == VERDICT_UNDECIDED ? decide_by_guessing(store, workspace, patience) : verdict;
}

static Verdict clear_suspect(Chain *chain, CellId suspect, Patience *patience, TermList *hard) {
    Store *store = &chain->store;
    Workspace *workspace = &chain->workspace;
    /* A suspect can outlive its cell, when older ones were cleared in between. */
    if (suspect >= store->cells.count || model_accepts(store, suspect)) return VERDICT_CONSISTENT;
    if (model_repair(store, workspace, suspect) || model_mend(store, workspace, suspect)) return VERDICT_CONSISTENT;
    /* This is empty for a settled cell. Then an edge is at fault, and its other end is a suspect too. */
    component_add(&workspace->component, store, suspect);
    Verdict verdict = decide_component(store, workspace, patience);
    if (verdict == VERDICT_UNDECIDED) {
        hard->count = 0;
        VECTOR_EACH (id, &workspace->component.members)
            if (store_cell(store, *id)->kind == CELL_VARIABLE) VECTOR_PUSH(hard, store_cell(store, *id)->variable);
    }
    component_close(&workspace->component, store);
    return verdict;
}

Verdict chain_decide(Chain *chain, Condition *condition, Patience *patience, TermList *hard) {
    chain->store.is_for_label = patience->is_for_label;
    Verdict verdict = move_to(chain, condition, patience);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    for (CellList *suspects = &chain->store.suspects; suspects->count; suspects->count--) {
        if (is_interrupted(chain, patience)) return VERDICT_INTERRUPTED;
        verdict = clear_suspect(chain, VECTOR_LAST(suspects), patience, hard);
        if (verdict != VERDICT_CONSISTENT) return verdict;
    }
    return VERDICT_CONSISTENT;
}

static void take_values(Chain *chain, bool (*value_of)(void *context, const Term *variable, Bits *value),
                        void *context) {
    VECTOR_EACH (cell, &chain->store.cells) {
        Bits value;
        if (cell->kind == CELL_VARIABLE && value_of(context, cell->variable, &value))
            cell->value = rank_of_bits(cell->variable->type, value);
    }
    model_recompute(&chain->store);
}

void chain_adopt(Chain *chain, bool (*value_of)(void *context, const Term *variable, Bits *value), void *context) {
    take_values(chain, value_of, context);
    chain->store.suspects.count--;
}

void chain_follow(Chain *chain, Condition *condition,
                  bool (*value_of)(void *context, const Term *variable, Bits *value), void *context) {
    if (move_to(chain, condition, NULL) != VERDICT_CONSISTENT) return;
    take_values(chain, value_of, context);
    chain->store.suspects.count = 0;
}

void chain_learn(Chain *chain, Condition *condition, Term *term, Bits least) {
    Store *store = &chain->store;
    if (move_to(chain, condition, NULL) != VERDICT_CONSISTENT) return;
    /* Only the condition keeps terms alive, so one that it does not mention cannot stay in the store. */
    if (term_is_compound(term) ? walk_position(&store->terms, term) == TABLE_NONE
                               : cell_find_variable(store, term) == TABLE_NONE)
        return;
    if (term_is_compound(term)) {
        Form form;
        compile_term(store, term, &form);
        form_restrict(store, &form, relation_range(RELATION_GREATER_EQUAL, least));
    } else {
        cell_restrict(store, cell_find_variable(store, term), relation_range(RELATION_GREATER_EQUAL, least));
    }
    store_propagate(store, IMPOSE_CREEP);
}

void chain_free(Chain *chain) {
    Workspace *workspace = &chain->workspace;
    store_free(&chain->store);
    VECTOR_FREE(&workspace->component.members);
    VECTOR_FREE(&workspace->component.definitions);
    VECTOR_FREE(&workspace->open);
    VECTOR_FREE(&workspace->pending);
    VECTOR_FREE(&workspace->old_values);
    VECTOR_FREE(&workspace->splits);
    VECTOR_FREE(&workspace->cliques);
    VECTOR_FREE(&workspace->clique_cells);
    VECTOR_FREE(&chain->levels);
    VECTOR_FREE(&chain->descent);
}
