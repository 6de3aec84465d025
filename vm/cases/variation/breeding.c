#include "vm/cases/variation/breeding.h"

enum { LONGEST = 64, TRIES_PER_GOAL = 3, DRAWS_PER_PARENT = 6, FEW_PARENTS = 8 };

Breeding *breeding_new(const CasesPlan *plan, Method *method) {
    Vm *vm = plan->bench.vm;
    size_t longest = vm->options.has_max_length && vm->options.max_length < LONGEST ? vm->options.max_length : LONGEST;
    Breeding *breeding = gc_allocate(sizeof *breeding);
    *breeding =
        (Breeding){method, {vm, names_face(names_new(vm, plan->bench.tested), method), hints_of(vm, method), longest}};
    return breeding;
}

static uint64_t *tries_of(Breeding *breeding, const void *what, bool has_thrown) {
    return &pointer_map_entry(&breeding->goals[has_thrown], what)->number;
}

static bool count_goal(Breeding *breeding, const void *what, bool has_thrown, unsigned more) {
    uint64_t *tries = tries_of(breeding, what, has_thrown);
    if (*tries >= TRIES_PER_GOAL) return false;
    *tries += more;
    return true;
}

/* Whether any of the trial's goals was still open. */
static bool count_goals(Breeding *breeding, const Trial *trial, unsigned more) {
    bool is_new = count_goal(breeding, trial->has_thrown ? trial->outcome : (const void *)breeding, false, more);
    VECTOR_EACH (edge, &trial->edges) is_new |= count_goal(breeding, *edge, trial->has_thrown, more);
    VECTOR_EACH (edge, &trial->side_edges) is_new |= count_goal(breeding, *edge, false, more);
    return is_new;
}

void breeding_add_parent(Breeding *breeding, Trial *trial) {
    bool is_new = count_goals(breeding, trial, trial->flaw ? 1 : TRIES_PER_GOAL);
    if (is_new || breeding->parents.count < FEW_PARENTS) GC_PUSH(&breeding->parents, trial);
    if (is_new) breeding->barren = 0;
}

static bool is_untried(Breeding *breeding, const Edge *edge) {
    return !*tries_of(breeding, edge, false) && !*tries_of(breeding, edge, true);
}

/* Whether it passes a branch that nothing has taken. */
static bool comes_close(Breeding *breeding, const Trial *trial) {
    VECTOR_EACH (each, &trial->edges) {
        const Flow *flow = (*each)->flow;
        const Edge *end = flow->edges.items + flow->edges.count;
        for (const Edge *edge = &flow->edges.items[flow->first_edge[(*each)->pc]];
             edge < end && edge->pc == (*each)->pc; edge++) {
            if (is_untried(breeding, edge)) return true;
        }
    }
    return false;
}

/* Of a few, the one that gets furthest among those that come close. */
static const Trial *draw_parent(Breeding *breeding) {
    const Trial *best = NULL;
    size_t most = 0;
    for (size_t i = 1 + mutator_draw(&breeding->mutator, DRAWS_PER_PARENT); i-- > 0;) {
        const Trial *trial = breeding->parents.items[mutator_draw(&breeding->mutator, breeding->parents.count)];
        size_t worth = comes_close(breeding, trial) ? 1 + trial->edges.count : 0;
        if (!best || worth > most) best = trial, most = worth;
    }
    return best;
}

void breeding_try_one(Breeding *breeding, const Bench *bench) {
    enum { TRIES_FOR_A_LONG_RUN = 30 };
    const Trial *parent = draw_parent(breeding), *other = draw_parent(breeding);
    const Call *call = call_mutated(&breeding->mutator, parent->call, other->call);
    const Trial *glance = bench_glance(bench, breeding->method, call);
    breeding->barren += glance->flaw && glance->edges.count ? TRIES_FOR_A_LONG_RUN : 1;
    if (glance->flaw || !count_goals(breeding, glance, 0)) return;
    Trial *trial = bench_try(bench, breeding->method, call);
    GC_PUSH(&breeding->trials, trial);
    breeding_add_parent(breeding, trial);
    count_goals(breeding, glance, 1);
}
