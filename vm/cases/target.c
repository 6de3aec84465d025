#include "vm/cases/target.h"

#include <math.h>

#include "vm/runtime/pointer_map.h"
#include "vm/search/clock.h"

enum { BARREN_TRIES = 6000 /* after which breeding gives up */ };

Target *target_new(Method *method) {
    Target *target = gc_allocate(sizeof *target);
    *target = (Target){method, {method}, {method, .is_wide = true}};
    return target;
}

static bool has_plain_test(Trials trials) {
    VECTOR_EACH (trial, &trials) {
        if (!(*trial)->flaw && !(*trial)->has_thrown && !(*trial)->shows_no_change && !(*trial)->call->breaks_in)
            return true;
    }
    return false;
}

bool target_lacks_plain_test(const Target *target) {
    return !has_plain_test(target->plain.trials) && !has_plain_test(target->wide.trials);
}

static bool needs_width(const Target *target, const CasesPlan *plan) {
    const Exploration *plain = &target->plain;
    if (plan->options.from || plan->options.limit) return false;
    return plain->misses_identity ||
           (plain->could_take_steps && !(plain->has_covered && has_plain_test(plain->trials)));
}

/* A path that a search has covered may still have given no test, where an input was pinned or too long. */
static bool misses_branches(const Target *target) {
    PointerMap taken = {0};
    const Trials both[] = {target->plain.trials, target->wide.trials};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        VECTOR_EACH (trial, &both[i]) {
            VECTOR_EACH (edge, &(*trial)->edges) {
                if (!(*trial)->flaw) pointer_map_entry(&taken, *edge);
            }
        }
    }
    VECTOR_EACH (flow, &target->method->flow->closure) {
        VECTOR_EACH (edge, &(*flow)->edges) {
            if (!pointer_map_find(&taken, edge)) return true;
        }
    }
    return false;
}

static bool may_breed(const Target *target, const CasesPlan *plan) {
    const MuliOptions *options = &plan->options;
    const char *const *fixed = plan->request.arguments;
    return target->plain.trials.count && !options->from && !options->limit && !options->exclude_overflow &&
           !(fixed && *fixed);
}

static void add_parents(Breeding *breeding, Trials trials, size_t *given) {
    for (; *given < trials.count; ++*given) breeding_add_parent(breeding, trials.items[*given]);
}

/* False once it has given up. */
static bool breed(Target *target, const CasesPlan *plan) {
    double began = clock_now();
    if (!target->breeding) target->breeding = breeding_new(plan, target->method);
    Breeding *breeding = target->breeding;
    add_parents(breeding, target->plain.trials, &target->plain_parents);
    add_parents(breeding, target->wide.trials, &target->wide_parents);
    while (clock_now() < began + plan->slice_seconds && !(target->is_bred_anew && breeding->barren >= BARREN_TRIES))
        breeding_try_one(breeding, &plan->bench);
    /* The longer it finds nothing, the less it gets. */
    target->breeding_seconds += (clock_now() - began) * (1 + 2 * (double)breeding->barren / BARREN_TRIES);
    return breeding->barren < BARREN_TRIES;
}

static void forget_breeding(Target *target) {
    target->breeding = NULL;
    target->plain_parents = target->wide_parents = 0;
}

/* A search only passes an ArrayList for it. */
static bool takes_list(const Method *method) {
    const char *list = strstr(method->descriptor, "Ljava/util/List;");
    return list && list < strchr(method->descriptor, ')');
}

/* What it found beside the searches depends on the clock, so it starts again from what they have found. */
static void breed_last(Target *target, const CasesPlan *plan) {
    if (!target->is_bred_anew) {
        if (target->breeding) target->bred_before = target->breeding->trials;
        forget_breeding(target);
        target->is_bred_anew = true;
        bool is_settled = target->plain.is_exhausted && !target->plain.has_unwritable && !target->wide.nodes &&
                          !takes_list(target->method) && !target->plain.has_sampled;
        target->is_finished = is_settled || !may_breed(target, plan) || !misses_branches(target);
    }
    if (!target->is_finished) target->is_finished = !breed(target, plan);
    if (target->is_finished) target->bred_before = (Trials){0};
}

static bool has_left_undecided(const Exploration *exploration, const CasesPlan *plan) {
    return exploration->reason && strcmp(exploration->reason, "undecided") == 0 && !exploration->has_covered &&
           !exploration->is_patient && plan->first_solver_timeout < plan->options.solver_timeout;
}

static void search_plainly(Target *target, const CasesPlan *plan, double most_seconds) {
    Exploration *plain = &target->plain;
    exploration_go_on(plain, plan, most_seconds);
    if (!plain->is_finished) return;
    if (has_left_undecided(plain, plan))
        *plain = (Exploration){plain->method, .trials = plain->trials, .seconds = plain->seconds, .is_patient = true};
    if (!plain->is_finished || (needs_width(target, plan) && target->wide.misses_identity == plain->misses_identity))
        return;
    /* A wide search that was begun early is the wrong one. */
    exploration_finish(&target->wide);
    target->wide = (Exploration){target->method, .is_wide = true};
    target->wide_parents = 0;
}

static void search_widely(Target *target, const CasesPlan *plan, double most_seconds) {
    if (!target->wide.explorer) target->wide.misses_identity = target->plain.misses_identity;
    exploration_go_on(&target->wide, plan, most_seconds);
}

void target_go_on(Target *target, const CasesPlan *plan, double most_seconds) {
    double began = clock_now();
    const Exploration *plain = &target->plain, *wide = &target->wide;
    /* Most searches are done within their first turn. */
    bool is_ahead = plain->is_finished || plain->seconds > plan->slice_seconds;
    double for_plain = plain->is_finished ? INFINITY : plain->seconds,
           for_wide = is_ahead && !wide->is_finished && needs_width(target, plan) ? wide->seconds : INFINITY,
           for_breeding =
               is_ahead && may_breed(target, plan) && !plain->has_covered && (!plain->is_exhausted || wide->nodes)
                   ? target->breeding_seconds
                   : INFINITY;
    if (isinf(for_plain) && isinf(for_wide))
        breed_last(target, plan);
    else if (for_breeding <= for_plain && for_breeding <= for_wide)
        breed(target, plan);
    else if (for_wide < for_plain)
        search_widely(target, plan, most_seconds);
    else
        search_plainly(target, plan, most_seconds);
    target->seconds += clock_now() - began;
}

Trials target_trials(const Target *target) {
    const Trials parts[] = {target->plain.trials, target->wide.trials, target->bred_before,
                            target->breeding ? target->breeding->trials : (Trials){0}};
    Trials all = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        VECTOR_EACH (trial, &parts[i]) GC_PUSH(&all, *trial);
    }
    return all;
}

void target_finish(Target *target) {
    exploration_finish(&target->plain);
    exploration_finish(&target->wide);
}
