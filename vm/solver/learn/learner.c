#include "vm/solver/learn/learner.h"

#include <gc.h>

#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/holder.h"

/* Budgets, in conflicts. */
enum {
    EASY_CONFLICTS = 40, /* before a question counts as hard */
    UNRELAXED_CONFLICTS = 2000,
    WIDE_CONFLICTS = 5000,
    PROBE_CONFLICTS = 50,
    LABEL_CONFLICTS = 200,
    PASSING_CONFLICTS = 10, /* for a solution that the next improvement may replace */
};

/* A wide condition gets this much of the engine's work for one question. */
enum { WIDE_WORK = 4000000, WIDE_ROUND = 10 };

struct Learner {
    Holder holder;
    Assignment witness, label;
    Condition *labelled;
    Condition *refused;
    Condition *optimised; /* the condition under which the improving began */
    Term *cost;
    bool is_maximum, can_go_on;
};

Learner *learner_new(void) {
    Learner *learner = GC_MALLOC_UNCOLLECTABLE(sizeof *learner);
    if (!learner) memory_exhausted();
    return learner;
}

void learner_free(Learner *learner) {
    if (!learner) return;
    holder_free(&learner->holder);
    assignment_free(&learner->witness);
    assignment_free(&learner->label);
    GC_FREE(learner);
}

static bool descends_from(const Condition *condition, const Condition *ancestor) {
    while (condition_length(condition) > condition_length(ancestor)) condition = condition->parent;
    return ancestor && condition == ancestor;
}

/* A refusal holds for the next few constraints, so that no question walks a long list for it. */
static bool is_near_below(const Condition *condition, const Condition *ancestor) {
    enum { NEAR = 64 };
    return condition_length(condition) <= condition_length(ancestor) + NEAR && descends_from(condition, ancestor);
}

bool learner_is_for(const Learner *learner, Condition *condition) {
    if (!condition || !learner) return condition && condition->is_model;
    if (is_near_below(condition, learner->refused)) return false;
    return condition->is_model || is_near_below(condition, learner->optimised);
}

bool learner_can_go_on(const Learner *learner) {
    return learner->can_go_on;
}

Assignment *learner_witness(Learner *learner) {
    return &learner->witness;
}

static Searcher *searcher_of(Learner *learner) {
    return &learner->holder.encoding.searcher;
}

/* While optimising, the search looks near the best solution. */
static void aim_at_solution(Searcher *searcher) {
    searcher->order.targets.count = 0;
    for (uint32_t i = 0; i < searcher->engine.variable_count; i++)
        VECTOR_PUSH(&searcher->order.targets, view_low(&searcher->engine, 2 * i));
}

static Verdict search(Learner *learner, uint64_t conflicts, Patience *patience) {
    Holder *holder = &learner->holder;
    Verdict verdict = searcher_run(searcher_of(learner), conflicts, patience);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    assignment_read(&learner->witness, &holder->encoding, holder->tip, holder->kept);
    if (descends_from(holder->tip, learner->optimised)) aim_at_solution(searcher_of(learner));
    return verdict;
}

static void strengthen(Learner *learner) {
    holder_strengthen(&learner->holder, &learner->witness);
    if (descends_from(learner->holder.tip, learner->optimised))
        holder_relax(&learner->holder, learner->cost, learner->is_maximum);
}

/* Without a cost the relaxation seldom pays, so it comes late. */
static Verdict search_on(Learner *learner, uint64_t conflicts, Patience *patience) {
    uint64_t before = searcher_of(learner)->conflicts;
    if (before > UNRELAXED_CONFLICTS) holder_relax(&learner->holder, NULL, false);
    if (learner->holder.is_relaxed || conflicts <= UNRELAXED_CONFLICTS) return search(learner, conflicts, patience);
    Verdict verdict = search(learner, UNRELAXED_CONFLICTS, patience);
    if (verdict != VERDICT_UNDECIDED || searcher_of(learner)->conflicts - before <= UNRELAXED_CONFLICTS) return verdict;
    return search_on(learner, conflicts - UNRELAXED_CONFLICTS, patience);
}

static Verdict search_briefly(Learner *learner, Patience *patience) {
    const Searcher *searcher = searcher_of(learner);
    uint64_t work = searcher->engine.work, conflicts = searcher->conflicts;
    Verdict verdict = VERDICT_UNDECIDED;
    while (verdict == VERDICT_UNDECIDED && !searcher->engine.is_exhausted && searcher->engine.work - work < WIDE_WORK &&
           searcher->conflicts - conflicts < WIDE_CONFLICTS &&
           (verdict = patience_check(patience)) == VERDICT_CONSISTENT)
        verdict = search(learner, WIDE_ROUND, patience);
    return verdict;
}

/* Decides the tip. */
static Verdict decide(Learner *learner, uint64_t conflicts, Patience *patience) {
    Holder *holder = &learner->holder;
    uint64_t before = searcher_of(learner)->conflicts;
    Verdict verdict = search(learner, conflicts < EASY_CONFLICTS ? conflicts : EASY_CONFLICTS, patience);
    bool is_hard = searcher_of(learner)->conflicts - before > EASY_CONFLICTS;
    learner->can_go_on = true;
    if (verdict == VERDICT_UNDECIDED && (is_hard || holder_engine(holder)->is_exhausted)) {
        strengthen(learner);
        learner->can_go_on = !holder_is_wide(holder);
        verdict = learner->can_go_on ? search_on(learner, conflicts, patience) : search_briefly(learner, patience);
    }
    if (!holder_engine(holder)->is_exhausted) return verdict;
    learner->can_go_on = false;
    learner->refused = holder->tip;
    return VERDICT_UNDECIDED;
}

/* A bound on the cost only ever gets tighter, so it can hold at the root, where it costs no literal in any clause. */
static bool bounds_cost(const Learner *learner, const Condition *condition) {
    return condition && condition->left == learner->cost && condition->parent == learner->holder.base &&
           (condition->relation == RELATION_LESS || condition->relation == RELATION_GREATER);
}

Verdict learner_satisfy(Learner *learner, Condition *condition, uint64_t conflicts, Patience *patience) {
    if (assignment_satisfies(&learner->witness, condition)) return VERDICT_CONSISTENT;
    Holder *holder = &learner->holder;
    if (bounds_cost(learner, condition))
        holder_settle(holder, learner->optimised = condition, &learner->witness);
    else if (!holder->is_built || condition != holder->tip || holder_engine(holder)->is_exhausted)
        holder_move(holder, condition, &learner->witness);
    return decide(learner, conflicts, patience);
}

static Bits witness_value(Learner *learner, Term *term) {
    Bits value;
    assignment_evaluate(&learner->witness, &term, 1, &value);
    return value;
}

/* Looks for a solution of the tip in which a literal holds. */
static Verdict probe(Learner *learner, Literal literal, uint64_t conflicts, Patience *patience) {
    Literals *assumptions = &searcher_of(learner)->assumptions;
    VECTOR_PUSH(assumptions, literal);
    Verdict verdict = search(learner, conflicts, patience);
    assumptions->count--;
    return verdict;
}

/* Halves the gap between the objective's bound and the witness's value, while that is easy. */
static Verdict descend(Learner *learner, Term *cost, bool is_maximum, Patience *patience, Bits *value) {
    Engine *engine = holder_engine(&learner->holder);
    Affine objective = holder_affine(&learner->holder, cost);
    if (is_maximum) objective = affine_negated(objective);
    *value = witness_value(learner, cost);
    int64_t bound = affine_low(engine, objective);
    for (unsigned misses = 0; misses < 2 && !engine->is_exhausted && bound < view_signed(is_maximum, *value);) {
        int64_t middle = bound + (view_signed(is_maximum, *value) - 1 - bound) / 2;
        Verdict verdict = probe(learner, affine_at_most(objective, middle), PROBE_CONFLICTS, patience);
        if (verdict == VERDICT_INTERRUPTED) return verdict;
        if (verdict == VERDICT_CONSISTENT)
            *value = witness_value(learner, cost);
        else
            bound = middle + 1;
        misses += verdict == VERDICT_UNDECIDED;
    }
    return VERDICT_CONSISTENT;
}

Verdict learner_improve(Learner *learner, Condition *condition, Term *cost, bool is_maximum, Patience *patience,
                        Bits *value) {
    Holder *holder = &learner->holder;
    learner->optimised = condition;
    learner->cost = cost;
    bool was_hard = searcher_of(learner)->conflicts > EASY_CONFLICTS && holder_can_reach(holder, condition);
    holder->is_piecemeal |= holder->is_relaxed && holder->relaxed_cost != cost;
    holder_settle(holder, condition, &learner->witness);
    learner->is_maximum = is_maximum;
    holder_affine(holder, cost);
    if (was_hard) strengthen(learner);
    if (holder_engine(holder)->is_exhausted) {
        learner->refused = condition;
        return VERDICT_UNDECIDED;
    }
    Verdict verdict =
        assignment_satisfies(&learner->witness, condition) ? VERDICT_CONSISTENT : decide(learner, UINT64_MAX, patience);
    return verdict == VERDICT_CONSISTENT ? descend(learner, cost, is_maximum, patience, value) : verdict;
}

Verdict learner_least(Learner *learner, Condition *condition, Term *term, Patience *patience, Bits *least) {
    Verdict verdict = learner_satisfy(learner, condition, UINT64_MAX, patience);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    Holder *holder = &learner->holder;
    *least = witness_value(learner, term);
    holder_move(holder, condition, &learner->witness);
    Affine affine = holder_affine(holder, term);
    if (holder_engine(holder)->is_exhausted) return VERDICT_UNDECIDED;
    for (int64_t bound = affine_low(holder_engine(holder), affine); bound < *least;) {
        int64_t middle = bound + (*least - 1 - bound) / 2;
        Term *limit = term_constant(type_promoted(term->type), middle);
        Condition *below = condition_extend(condition, RELATION_LESS_EQUAL, term, limit);
        verdict = learner_satisfy(learner, below, UINT64_MAX, patience);
        if (verdict > VERDICT_CONSISTENT) return verdict;
        if (verdict == VERDICT_CONSISTENT)
            *least = witness_value(learner, term);
        else
            bound = middle + 1;
    }
    return VERDICT_CONSISTENT;
}

/* It leaves the witness as it is, since that is about to be labelled. */
Verdict learner_is_plainly(Learner *learner, Condition *condition, Term *term, Bits value, Patience *patience,
                           bool *is_so) {
    Holder *holder = &learner->holder;
    *is_so = false;
    if (!holder_can_reach(holder, condition) && searcher_of(learner)->conflicts > EASY_CONFLICTS)
        return VERDICT_CONSISTENT;
    holder_move(holder, condition, &learner->witness);
    Affine affine = holder_affine(holder, term);
    if (holder_engine(holder)->is_exhausted) return VERDICT_UNDECIDED;
    Verdict verdict = VERDICT_INCONSISTENT;
    for (int side = 0; side < 2 && verdict == VERDICT_INCONSISTENT; side++) {
        Literals *assumptions = &searcher_of(learner)->assumptions;
        VECTOR_PUSH(assumptions, side ? affine_at_least(affine, value + 1) : affine_at_most(affine, value - 1));
        verdict = searcher_run(searcher_of(learner), PASSING_CONFLICTS, patience);
        assumptions->count--;
    }
    *is_so = verdict == VERDICT_INCONSISTENT;
    return verdict == VERDICT_INTERRUPTED ? verdict : VERDICT_CONSISTENT;
}

static int compare_declarations(const void *one, const void *other) {
    uint32_t first = (*(const Unknown *const *)one)->term->variable.index;
    uint32_t second = (*(const Unknown *const *)other)->term->variable.index;
    return (first > second) - (first < second);
}

/* Lists views whose least values, in this order, put each variable nearest to zero, and the positive side first. */
static void list_distances(Encoding *encoding) {
    Builder *builder = &encoding->builder;
    Views *listed = &encoding->searcher.order.listed;
    VECTOR(const Unknown *) unknowns = {0};
    VECTOR_EACH (unknown, &encoding->unknowns) VECTOR_PUSH(&unknowns, unknown);
    if (unknowns.count) qsort(unknowns.items, unknowns.count, sizeof *unknowns.items, compare_declarations);
    listed->count = 0;
    VECTOR_EACH (each, &unknowns) {
        Unknown *unknown = (Unknown *)*each;
        if (!unknown->has_distance) {
            Linear magnitude = build_magnitude(builder, linear_of_affine(builder, unknown->affine));
            unknown->distance = linear_affine(builder, magnitude).view;
            unknown->has_distance = true;
        }
        VECTOR_PUSH(listed, unknown->distance);
        VECTOR_PUSH(listed, unknown->affine.view ^ 1);
    }
    VECTOR_FREE(&unknowns);
}

static Verdict search_nearest(Learner *learner, uint64_t conflicts, Patience *patience) {
    Holder *holder = &learner->holder;
    Searcher *searcher = searcher_of(learner);
    uint64_t next_restart = searcher->next_restart;
    list_distances(&holder->encoding);
    Style style = searcher->order.style;
    order_set_style(&searcher->order, &searcher->engine, STYLE_LISTED);
    Verdict verdict = searcher_run(searcher, conflicts, patience);
    if (verdict == VERDICT_CONSISTENT) assignment_read(&learner->label, &holder->encoding, holder->tip, holder->kept);
    searcher_rewind(searcher);
    order_set_style(&searcher->order, &searcher->engine, style);
    searcher->next_restart = next_restart;
    return verdict;
}

static bool has_plain_labels(const Encoding *encoding) {
    VECTOR_EACH (unknown, &encoding->unknowns)
        if (variable_default(unknown->term)) return false;
    return !encoding->may_wrap && !encoding->searcher.engine.is_exhausted;
}

static Verdict find_label(Learner *learner, Condition *condition, Patience *patience) {
    Verdict verdict = learner_satisfy(learner, condition, UINT64_MAX, patience);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    Holder *holder = &learner->holder;
    bool is_passing = descends_from(condition, learner->optimised);
    holder_move(holder, condition, &learner->witness);
    if (!has_plain_labels(&holder->encoding)) return VERDICT_UNDECIDED;
    verdict = search_nearest(learner, is_passing ? PASSING_CONFLICTS : LABEL_CONFLICTS, patience);
    if (verdict == VERDICT_INTERRUPTED) return verdict;
    if (verdict != VERDICT_CONSISTENT) assignment_copy(&learner->label, &learner->witness);
    learner->labelled = condition;
    return VERDICT_CONSISTENT;
}

Verdict learner_label(Learner *learner, Condition *condition, Term *const *terms, size_t count, Patience *patience,
                      Bits *values) {
    Verdict verdict = condition == learner->labelled ? VERDICT_CONSISTENT : find_label(learner, condition, patience);
    if (verdict == VERDICT_CONSISTENT) assignment_evaluate(&learner->label, terms, count, values);
    return verdict;
}
