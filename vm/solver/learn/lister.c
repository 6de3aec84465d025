#include "vm/solver/learn/lister.h"

#include <gc.h>

#include "vm/solver/learn/core/propagate.h"
#include "vm/solver/learn/core/values.h"
#include "vm/solver/learn/encode/encoding.h"
#include "vm/solver/learn/encode/structure.h"
#include "vm/solver/learn/learner.h"

/* Where its own search is slow, it takes turns with a learner. A conflict costs several failures' time. */
enum { FIRST_FAILURES = 2000, FAILURES_PER_CONFLICT = 16, POLL_WORK = 20000 };

typedef struct Listed {
    Affine affine;
    int64_t guide; /* its value in a solution that was hard to find, and the literal for that */
    Literal guide_literal;
} Listed;

/* Step i is decided on level i + 1. */
typedef struct Step {
    Condition *condition; /* the caller's that ends in this step, once it has named one */
    Literal literal;      /* that the term equals the value */
    int64_t value;
    uint32_t term; /* the number of terms, for a step on one of the other variables */
    bool is_equal;
    bool is_own;    /* the lister's search took it; if it is not equal, the equal side has no solution */
    bool is_guided; /* it and all before it follow the guide */
} Step;

struct Lister {
    Encoding encoding;
    Condition *root;
    Term **terms;
    uint32_t count;
    Listed *listed;
    Views others;
    VECTOR(Step) steps; /* on the collected heap */
    ConstraintList pending;
    Learner *learner;
    uint64_t next_poll;
    bool is_refused, has_guide;
    bool is_solved, is_failed; /* at the end of the steps */
};

Term *lister_constant(PrimitiveType type, Bits value) {
    enum { CACHED = 1024 };
    static Term cached[CACHED];
    Term *term = type == TYPE_INT && value >= 0 && value < CACHED ? &cached[value] : GC_MALLOC_ATOMIC(sizeof *term);
    if (!term) memory_exhausted();
    *term = *term_constant(type, value);
    term->notation = NOTATION_LOGICAL;
    return term;
}

static bool is_branch(const Condition *constraint) {
    return constraint && constraint->relation <= RELATION_NOT_EQUAL && constraint->right->operation == TERM_CONSTANT &&
           constraint->right->notation == NOTATION_LOGICAL;
}

static Engine *engine_of(Lister *lister) {
    return encoding_engine(&lister->encoding);
}

static void *resize_collected(void *memory, size_t size) {
    memory = GC_REALLOC(memory, size);
    if (!memory) memory_exhausted();
    return memory;
}

static void go_back(Lister *lister, size_t depth) {
    if (depth == lister->steps.count) return;
    engine_backtrack(engine_of(lister), (uint32_t)depth);
    lister->steps.count = depth;
    lister->is_solved = lister->is_failed = false;
}

static bool follows_guide(const Lister *lister) {
    return lister->steps.count ? VECTOR_LAST(&lister->steps).is_guided : lister->has_guide;
}

static void take(Lister *lister, Step step) {
    Engine *engine = engine_of(lister);
    Literal literal = step.is_equal ? step.literal : negation(step.literal);
    step.is_guided = follows_guide(lister) && step.is_equal && step.term < lister->count &&
                     step.value == lister->listed[step.term].guide;
    VECTOR_PUSH_WITH(resize_collected, &lister->steps, step);
    bool is_possible = !is_false(engine, literal);
    engine_decide(engine, is_possible ? literal : LITERAL_TRUE);
    lister->is_solved = false;
    lister->is_failed = !is_possible || !engine_propagate(engine);
}

/* 0 if there is none. */
static Literal equality(Lister *lister, uint32_t term, int64_t value) {
    const Engine *engine = engine_of(lister);
    const Listed *listed = &lister->listed[term];
    if (has_values(engine, listed->affine.view)) return value_literal(engine, listed->affine, value);
    if (lister->has_guide && value == listed->guide) return listed->guide_literal;
    return value == affine_low(engine, listed->affine) ? affine_at_most(listed->affine, value) : 0;
}

/* Its literal is 0 if everything is fixed. */
static Step next_step(Lister *lister) {
    const Engine *engine = engine_of(lister);
    Step step = {.term = lister->count, .is_equal = true, .is_own = true};
    uint64_t least = UINT64_MAX;
    for (uint32_t i = 0; i < lister->count && least > 2; i++) {
        uint64_t size = view_size(engine, lister->listed[i].affine.view);
        if (size > 1 && size < least) least = size, step.term = i;
    }
    if (step.term < lister->count) {
        const Listed *listed = &lister->listed[step.term];
        step.value = follows_guide(lister) ? listed->guide : affine_low(engine, listed->affine);
        step.literal = equality(lister, step.term, step.value);
        return step;
    }
    VECTOR_EACH (view, &lister->others) {
        if (view_is_fixed(engine, *view)) continue;
        step.literal =
            at_most(*view, view_low(engine, *view) + (view_high(engine, *view) - view_low(engine, *view)) / 2);
        break;
    }
    return step;
}

/* After a failure, takes the other side of the newest step below `floor` that has one. False if there is none. */
static bool turn(Lister *lister, size_t floor) {
    size_t depth = lister->steps.count;
    while (depth > floor && !lister->steps.items[depth - 1].is_equal) depth--;
    if (depth == floor) {
        go_back(lister, floor);
        lister->is_failed = true;
        return false;
    }
    Step step = lister->steps.items[depth - 1];
    go_back(lister, depth - 1);
    step.condition = NULL;
    step.is_equal = false;
    take(lister, step);
    return true;
}

/* The steps below `floor` are its own. */
static Verdict explore(Lister *lister, size_t floor, uint64_t failures, Patience *patience) {
    Engine *engine = engine_of(lister);
    while (!lister->is_solved) {
        if (engine->is_exhausted) return VERDICT_UNDECIDED;
        if (engine->work >= lister->next_poll) {
            lister->next_poll = engine->work + POLL_WORK;
            Verdict verdict = patience_check(patience);
            if (verdict != VERDICT_CONSISTENT) return verdict;
        }
        if (lister->is_failed) {
            if (!failures--) return VERDICT_UNDECIDED;
            if (!turn(lister, floor)) return VERDICT_INCONSISTENT;
            continue;
        }
        Step step = next_step(lister);
        if (step.literal)
            take(lister, step);
        else
            lister->is_solved = true;
    }
    return VERDICT_CONSISTENT;
}

/* Who wins depends on counts alone. VERDICT_UNDECIDED with time to spare means that both have given up. */
static Verdict decide(Lister *lister, Condition *condition, size_t floor, Patience *patience) {
    for (uint64_t failures = FIRST_FAILURES;; failures += failures / 2) {
        Verdict verdict = explore(lister, floor, failures, patience);
        if (verdict != VERDICT_UNDECIDED || engine_of(lister)->is_exhausted) return verdict;
        if ((verdict = patience_check(patience)) != VERDICT_CONSISTENT) return verdict;
        if (!lister->learner) lister->learner = learner_new();
        verdict = learner_satisfy(lister->learner, condition, failures / FAILURES_PER_CONFLICT, patience);
        if (verdict != VERDICT_UNDECIDED || !learner_can_go_on(lister->learner)) return verdict;
    }
}

static uint32_t find_term(const Lister *lister, const Term *term) {
    uint32_t place = 0;
    while (place < lister->count && lister->terms[place] != term) place++;
    return place;
}

static bool is_known_step(const Lister *lister, const Condition *constraint) {
    size_t depth = condition_length(constraint) - condition_length(lister->root);
    return depth ? depth <= lister->steps.count && lister->steps.items[depth - 1].condition == constraint
                 : constraint == lister->root;
}

/* Lists the constraints of a condition that the steps do not know, newest first. False if it is not in the tree. */
static bool list_pending(Lister *lister, Condition *condition) {
    lister->pending.count = 0;
    for (; condition_length(condition) >= condition_length(lister->root); condition = condition->parent) {
        if (is_known_step(lister, condition)) return true;
        if (!is_branch(condition)) return false;
        VECTOR_PUSH(&lister->pending, condition);
    }
    return false;
}

/* Makes the condition's steps the first ones. VERDICT_INCONSISTENT where that shows it; VERDICT_UNDECIDED if it is
 * not in the tree. */
static Verdict locate(Lister *lister, Condition *condition) {
    if (lister->is_refused || !list_pending(lister, condition)) return VERDICT_UNDECIDED;
    while (lister->pending.count) {
        Condition *each = VECTOR_POP(&lister->pending);
        size_t depth = each->length - condition_length(lister->root) - 1;
        Step step = {each, 0, each->right->constant, .is_equal = each->relation == RELATION_EQUAL};
        Step *old = depth < lister->steps.count ? &lister->steps.items[depth] : NULL;
        if (old && old->term < lister->count && lister->terms[old->term] == each->left && old->value == step.value) {
            if (old->is_equal == step.is_equal) {
                old->condition = each;
                continue;
            }
            if (step.is_equal && old->is_own) return VERDICT_INCONSISTENT;
        }
        go_back(lister, depth);
        if (lister->is_failed) return engine_of(lister)->is_exhausted ? VERDICT_UNDECIDED : VERDICT_INCONSISTENT;
        step.term = find_term(lister, each->left);
        step.literal = step.term < lister->count ? equality(lister, step.term, step.value) : 0;
        if (!step.literal) return VERDICT_UNDECIDED;
        take(lister, step);
    }
    return VERDICT_CONSISTENT;
}

static size_t depth_of(const Lister *lister, const Condition *condition) {
    return condition_length(condition) - condition_length(lister->root);
}

Verdict lister_check(Lister *lister, Condition *condition, Patience *patience) {
    Verdict verdict = locate(lister, condition);
    if (verdict != VERDICT_CONSISTENT || lister->is_solved) return verdict;
    size_t floor = depth_of(lister, condition), own = floor;
    while (own < lister->steps.count && lister->steps.items[own].is_own) own++;
    go_back(lister, own);
    bool is_guided = lister->has_guide && (!floor || lister->steps.items[floor - 1].is_guided);
    return is_guided ? VERDICT_CONSISTENT : decide(lister, condition, floor, patience);
}

void lister_free(Lister *lister) {
    if (!lister) return;
    encoding_free(&lister->encoding);
    learner_free(lister->learner);
    free(lister->listed);
    VECTOR_FREE(&lister->others);
    VECTOR_FREE(&lister->pending);
    GC_FREE(lister);
}

static void propagate_root(Lister *lister) {
    Engine *engine = engine_of(lister);
    lister->is_failed = !engine_propagate(engine);
    lister->others.count = 0;
    for (View view = 2; view < 2 * engine->variable_count; view += 2)
        if (!engine->audiences[view].owner && !view_is_fixed(engine, view)) VECTOR_PUSH(&lister->others, view);
}

/* The least values may lead nowhere for a very long time, so the first branch leads to the learner's solution. */
static void follow_learner(Lister *lister) {
    Builder *builder = &lister->encoding.builder;
    go_back(lister, 0);
    lister->has_guide = true;
    for (uint32_t i = 0; i < lister->count; i++) {
        Listed *listed = &lister->listed[i];
        assignment_evaluate(learner_witness(lister->learner), &lister->terms[i], 1, &listed->guide);
        listed->guide_literal =
            literal_equal(builder, linear_plus(linear_of_affine(builder, listed->affine), -listed->guide));
    }
    propagate_root(lister);
}

static Lister *lister_new(Condition *root, Term *const *terms, size_t count) {
    Lister *lister = GC_MALLOC_UNCOLLECTABLE(sizeof *lister);
    if (!lister) memory_exhausted();
    lister->root = root;
    lister->count = (uint32_t)count;
    lister->terms = memcpy(resize_collected(NULL, count * sizeof(Term *)), terms, count * sizeof(Term *));
    lister->listed = memory_allocate(count * sizeof(Listed));
    encoding_create(&lister->encoding, false);
    encode_constraints(&lister->encoding, root, NULL);
    for (size_t i = 0; i < count; i++)
        lister->listed[i].affine = linear_affine(&lister->encoding.builder, encode_value(&lister->encoding, terms[i]));
    if (engine_propagate(engine_of(lister))) structure_add_totals(&lister->encoding.builder);
    propagate_root(lister);
    return lister;
}

/* Finds the first solution. Anything but VERDICT_CONSISTENT means that time is up. */
static Verdict prepare(Lister *lister, Patience *patience) {
    Verdict verdict = decide(lister, lister->root, 0, patience);
    if (verdict == VERDICT_CONSISTENT && !lister->is_solved) follow_learner(lister);
    if (verdict == VERDICT_INCONSISTENT) {
        go_back(lister, 0);
        lister->is_failed = true;
    }
    if (verdict != VERDICT_UNDECIDED) return verdict == VERDICT_INTERRUPTED ? verdict : VERDICT_CONSISTENT;
    lister->is_refused = true;
    return patience_check(patience);
}

static bool is_for(Lister *lister, Condition *condition, Term *const *terms, size_t count) {
    if (!lister || lister->count != count || memcmp(lister->terms, terms, count * sizeof(Term *)) != 0) return false;
    if (!list_pending(lister, condition)) return false;
    VECTOR_EACH (each, &lister->pending)
        if (find_term(lister, (*each)->left) == count) return false;
    return true;
}

static Condition *root_of(Condition *condition, Term *const *terms, size_t count) {
    for (; is_branch(condition); condition = condition->parent) {
        size_t place = 0;
        while (place < count && terms[place] != condition->left) place++;
        if (place == count) break;
    }
    return condition;
}

static Verdict answer(Lister *lister, Condition *condition, Patience *patience, Bits *values, size_t *chosen) {
    size_t depth = depth_of(lister, condition);
    if (depth < lister->steps.count && !lister->steps.items[depth].is_own) go_back(lister, depth);
    if (depth == lister->steps.count && lister->is_failed)
        return engine_of(lister)->is_exhausted ? VERDICT_UNDECIDED : VERDICT_INCONSISTENT;
    Step step = depth < lister->steps.count ? lister->steps.items[depth] : next_step(lister);
    *chosen = step.term;
    if (step.term < lister->count) {
        values[step.term] = step.value;
        return VERDICT_CONSISTENT;
    }
    if (!lister->is_solved) go_back(lister, depth);
    for (uint32_t i = 0; i < lister->count; i++) values[i] = affine_low(engine_of(lister), lister->listed[i].affine);
    return lister_check(lister, condition, patience);
}

bool lister_branch(Lister **place, Condition *condition, Term *const *terms, size_t count, Patience *patience,
                   Bits *values, size_t *chosen, Verdict *verdict) {
    if (!is_for(*place, condition, terms, count)) {
        lister_free(*place);
        *place = lister_new(root_of(condition, terms, count), terms, count);
        *verdict = prepare(*place, patience);
        if (*verdict != VERDICT_CONSISTENT) {
            lister_free(*place);
            *place = NULL;
            return true;
        }
    }
    *verdict = locate(*place, condition);
    if (*verdict == VERDICT_UNDECIDED) return !(*place)->is_refused && engine_of(*place)->is_exhausted;
    if (*verdict == VERDICT_CONSISTENT) *verdict = answer(*place, condition, patience, values, chosen);
    return true;
}

bool lister_label(Lister *lister, Condition *condition, Term *const *terms, size_t count, Bits *values) {
    if (!lister->is_solved || lister->steps.count != depth_of(lister, condition) || !is_known_step(lister, condition))
        return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t place = table_find(&lister->encoding.unknown_index, (uintptr_t)terms[i]);
        if (place == TABLE_NONE) return false;
        values[i] = affine_low(engine_of(lister), lister->encoding.unknowns.items[place].affine);
    }
    return true;
}
