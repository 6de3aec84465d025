/* A greedy cover. A method's own branches, and the ways in which it ends, are covered through the method itself where
 * that can be done, and by a call that returns sooner than by one that throws. One that breaks into an object is
 * only taken for a branch that no other has. */
#include "vm/cases/choose.h"

#include "vm/cases/variation/shorten.h"
#include "vm/cases/variation/variants.h"
#include "vm/runtime/pointer_map.h"

enum { MOST_ROUNDS = 6, MOST_TESTS = 5000 /* a class file has room for their constants */ };

typedef enum Pass { PASS_OWN_RETURNS, PASS_OWN, PASS_ANY_RETURNS, PASS_ANY, PASS_ASIDE, PASS_BY_FORCE } Pass;

typedef struct Cover {
    PointerMap edges, trials;
    Map outcomes;
} Cover;

static const char *outcome_key(const Trial *trial) {
    return gc_format("%s%s %s", trial->method->name, trial->method->descriptor, trial->outcome);
}

/* That a call changes nothing is only worth a test if another call of the method does change something. */
static Trials usable_trials(const Target *target) {
    Trials usable = {0}, all = target_trials(target);
    bool ever_changes = false;
    VECTOR_EACH (trial, &all) ever_changes |= !(*trial)->flaw && (*trial)->has_changed;
    VECTOR_EACH (trial, &all) {
        if (!(*trial)->flaw && (*trial)->shows_no_change && !ever_changes) (*trial)->flaw = FLAW_SILENT;
        if (!(*trial)->flaw) GC_PUSH(&usable, *trial);
    }
    return usable;
}

static size_t gain_of(const Cover *cover, const Trial *trial, Pass pass) {
    if (trial->call->breaks_in && pass != PASS_BY_FORCE) return 0;
    if (trial->has_thrown && (pass == PASS_OWN_RETURNS || pass == PASS_ANY_RETURNS)) return 0;
    size_t gain = pass != PASS_BY_FORCE && !map_get(&cover->outcomes, outcome_key(trial));
    VECTOR_EACH (edge, &trial->edges)
        gain += (pass >= PASS_ANY_RETURNS || (*edge)->flow->method == trial->method) &&
                !pointer_map_find(&cover->edges, *edge);
    VECTOR_EACH (edge, &trial->side_edges) gain += pass == PASS_ASIDE && !pointer_map_find(&cover->edges, *edge);
    return gain;
}

/* The most gain for its length, where a test costs a line or two beyond its text, and more without a condition. */
static Trial *best_of(const Cover *cover, Trials trials, Pass pass) {
    enum { OVERHEAD = 60 };
    Trial *best = NULL;
    double most = 0;
    VECTOR_EACH (trial, &trials) {
        double worth =
            (double)gain_of(cover, *trial, pass) / (double)(((*trial)->size + OVERHEAD) << (*trial)->call->is_varied);
        if (worth > most) best = *trial, most = worth;
    }
    return best;
}

/* Another method's test does not stand in for a method's own. */
static void take(Cover *cover, Trial *trial, Pass pass) {
    pointer_map_entry(&cover->trials, trial);
    map_put(&cover->outcomes, outcome_key(trial), trial);
    VECTOR_EACH (edge, &trial->edges) {
        if (pass >= PASS_ANY_RETURNS || (*edge)->flow->method == trial->method) pointer_map_entry(&cover->edges, *edge);
    }
    VECTOR_EACH (edge, &trial->side_edges) {
        if (pass >= PASS_ANY_RETURNS) pointer_map_entry(&cover->edges, *edge);
    }
}

static void cover_greedily(Cover *cover, Targets targets) {
    Trials all = {0};
    VECTOR_EACH (target, &targets) {
        Trials own = usable_trials(*target);
        VECTOR_EACH (trial, &own) GC_PUSH(&all, *trial);
        for (Pass pass = PASS_OWN_RETURNS; pass <= PASS_OWN; pass++) {
            for (Trial *best; (best = best_of(cover, own, pass));) take(cover, best, pass);
        }
    }
    VECTOR_EACH (trial, &all) {
        if (pointer_map_find(&cover->trials, *trial)) take(cover, *trial, PASS_ANY);
    }
    for (Pass pass = PASS_ANY_RETURNS; pass <= PASS_BY_FORCE; pass++) {
        for (Trial *best; (best = best_of(cover, all, pass));) take(cover, best, pass);
    }
}

static bool is_repeated(Trials chosen, const Trial *trial) {
    for (size_t i = chosen.count; i-- > 0 && chosen.items[i]->method == trial->method;) {
        if (chosen.items[i]->size == trial->size && trials_agree(chosen.items[i], trial)) return true;
    }
    return false;
}

/* Gives the calls that have nothing to assert the arguments of one that changes something. */
static void fill_silent_trials(const Bench *bench, Trials trials) {
    const Trial *model = NULL;
    VECTOR_EACH (trial, &trials) {
        if (!model && !(*trial)->flaw && (*trial)->has_changed) model = *trial;
    }
    VECTOR_EACH (trial, &trials) {
        const Call *call =
            model && (*trial)->flaw == FLAW_SILENT ? call_with_nulls_filled((*trial)->call, model->call) : NULL;
        const Trial *filled = call ? bench_try(bench, model->method, call) : NULL;
        if (filled && !filled->flaw && trials_take_same_path(filled, *trial)) **trial = *filled;
    }
}

static Trials choose_once(Targets targets, bool wants_every_path) {
    Cover cover = {0};
    Trials chosen = {0};
    cover_greedily(&cover, targets);
    VECTOR_EACH (target, &targets) {
        Trials own = target_trials(*target);
        VECTOR_EACH (trial, &own) {
            bool is_extra = wants_every_path && (size_t)(trial - own.items) < (*target)->plain.trials.count &&
                            !(*trial)->flaw && chosen.count < MOST_TESTS;
            if ((pointer_map_find(&cover.trials, *trial) || is_extra) && !is_repeated(chosen, *trial))
                GC_PUSH(&chosen, *trial);
        }
    }
    map_free(&cover.outcomes, NULL);
    return chosen;
}

Trials choose_trials(Targets targets, const CasesPlan *plan) {
    Trials chosen = {0};
    VECTOR_EACH (target, &targets) fill_silent_trials(&plan->bench, target_trials(*target));
    for (int round = 0;; round++) {
        Trials before = chosen;
        chosen = round < MOST_ROUNDS ? choose_once(targets, plan->request.wants_every_path) : (Trials){0};
        for (size_t i = 0; round >= MOST_ROUNDS && i < before.count; i++) {
            if (!before.items[i]->flaw) GC_PUSH(&chosen, before.items[i]);
        }
        if (!plan->request.wants_every_path && !plan->options.from) shorten_trials(&plan->bench, chosen);
        if (bench_try_together(&plan->bench, chosen)) return chosen;
    }
}
