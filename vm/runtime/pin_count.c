/* Asking the solver for 257 solutions is slow where Z3 must find each. So a random walk around the solutions at hand
 * collects what it can by evaluation, and the solver is only asked for one that the walk has missed. */
#include "vm/runtime/pin_count.h"

#include "base/map.h"
#include "vm/solver/logic.h"
#include "vm/solver/walk.h"

enum { MOST_FRUITLESS_STEPS = 200 };

typedef struct Census {
    Term *const *terms;
    size_t count;
    TermList asked; /* the variables, then the terms */
    size_t variable_count;
    ConstraintList constraints;
    VECTOR(Bits *) found; /* for each combination, the values of `asked` */
    Map seen;
    Table places; /* of the variables in `asked` */
    Bits *trial;
    Evaluation evaluation;
    uint64_t random;
} Census;

Term *bits_key(Term *term) {
    if (!type_is_floating(term->type)) return term;
    return term_unary(TERM_REINTERPRET, term->type == TYPE_FLOAT ? TYPE_INT : TYPE_LONG, term);
}

Term *bits_key_constant(const Term *term, Bits bits) {
    return type_width(term->type) == 64 ? term_constant(TYPE_LONG, bits) : term_constant(TYPE_INT, (int32_t)bits);
}

static Bits trial_value(void *context, const Term *variable) {
    const Census *census = context;
    return census->trial[table_find(&census->places, (uintptr_t)variable)];
}

static void census_begin(Census *census, Condition *condition) {
    Walk walk = {0};
    constraints_of(condition, &census->constraints);
    constraints_slice(&census->constraints, census->terms, census->count);
    for (size_t i = 0; i < census->count; i++) walk_add(&walk, census->terms[i]);
    VECTOR_EACH (constraint, &census->constraints) walk_add_constraint(&walk, *constraint);
    walk_variables(&walk, &census->asked);
    walk_free(&walk);
    census->variable_count = census->asked.count;
    VECTOR_EACH (variable, &census->asked) table_push(&census->places, (uintptr_t)*variable);
    for (size_t i = 0; i < census->count; i++) VECTOR_PUSH(&census->asked, census->terms[i]);
    census->trial = memory_allocate(census->asked.count * sizeof(Bits));
    census->evaluation = (Evaluation){.value_of = trial_value, .context = census};
}

static void census_end(Census *census) {
    VECTOR_EACH (values, &census->found) free(*values);
    VECTOR_FREE(&census->found);
    VECTOR_FREE(&census->asked);
    VECTOR_FREE(&census->constraints);
    map_free(&census->seen, NULL);
    table_free(&census->places);
    evaluation_free(&census->evaluation);
    free(census->trial);
}

/* False if the trial's combination is known. */
static bool note_trial(Census *census) {
    const char *key = (const char *)(census->trial + census->variable_count);
    size_t size = census->asked.count * sizeof(Bits);
    if (map_get_bytes(&census->seen, key, census->count * sizeof(Bits))) return false;
    map_put_bytes(&census->seen, key, census->count * sizeof(Bits), census);
    VECTOR_PUSH(&census->found, memcpy(memory_allocate(size), census->trial, size));
    return true;
}

static uint64_t random_below(Census *census, uint64_t limit) {
    census->random = census->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint64_t)((unsigned __int128)census->random * limit >> 64);
}

/* Moves one variable of a known solution, by a distance of any order of magnitude, but mostly a short one. */
static bool try_step(Census *census) {
    memcpy(census->trial, census->found.items[random_below(census, census->found.count)],
           census->variable_count * sizeof(Bits));
    size_t moved = random_below(census, census->variable_count);
    PrimitiveType type = census->asked.items[moved]->type;
    uint64_t bits = random_below(census, random_below(census, 2) ? type_width(type) - 1 : 8);
    Wide distance = 1 + (Wide)random_below(census, UINT64_C(1) << bits);
    Wide rank = rank_of_bits(type, census->trial[moved]) + (random_below(census, 2) ? distance : -distance);
    if (!range_contains(type_range(type), rank)) return false;
    census->trial[moved] = bits_of_rank(type, (int64_t)rank);
    evaluation_reset(&census->evaluation);
    VECTOR_EACH (constraint, &census->constraints) {
        if (!evaluate_constraint(&census->evaluation, *constraint)) return false;
    }
    for (size_t i = 0; i < census->count; i++)
        census->trial[census->variable_count + i] = evaluate_term(&census->evaluation, census->terms[i]);
    return note_trial(census);
}

static void wander(Census *census, unsigned patience) {
    for (unsigned fruitless = 0; fruitless < patience && census->found.count <= MOST_COMBINATIONS;)
        fruitless = try_step(census) ? 0 : fruitless + 1;
}

static Condition *excluding(const Census *census, Condition *condition, const Bits *values) {
    Term *differs = term_boolean(false);
    for (size_t i = 0; i < census->count; i++) {
        Term *constant = bits_key_constant(census->terms[i], values[census->variable_count + i]);
        differs = term_or(differs, term_relation(RELATION_NOT_EQUAL, bits_key(census->terms[i]), constant));
    }
    return condition_require(condition, differs, NULL);
}

Verdict combinations_count(Solver *solver, Condition *condition, Term *const *terms, size_t count, bool *are_few) {
    Census census = {.terms = terms, .count = count};
    census_begin(&census, condition);
    Verdict verdict = VERDICT_CONSISTENT;
    for (size_t excluded = 0; census.found.count <= MOST_COMBINATIONS;) {
        while (excluded < census.found.count) condition = excluding(&census, condition, census.found.items[excluded++]);
        verdict = solver_label(solver, condition, census.asked.items, census.asked.count, census.trial);
        if (verdict != VERDICT_CONSISTENT || !note_trial(&census)) break;
        if (census.variable_count) wander(&census, excluded ? MOST_FRUITLESS_STEPS / 10 : MOST_FRUITLESS_STEPS);
    }
    census_end(&census);
    *are_few = verdict == VERDICT_INCONSISTENT;
    return verdict == VERDICT_INTERRUPTED ? verdict : VERDICT_CONSISTENT;
}

static bool add_sources(Term *term, TermList *sources) {
    Walk walk = {0};
    bool has_sources = true;
    walk_add(&walk, term);
    for (uint32_t i = 0; i < walk_count(&walk); i++) {
        const Term *part = walk_term(&walk, i);
        if (!type_is_floating(part->type)) continue;
        has_sources &= part->operation != TERM_VARIABLE;
        for (uint32_t k = 0; k < term_operand_count(part); k++) {
            Term *operand = term_operand(part, k);
            if (!type_is_floating(operand->type) && operand->horizon) VECTOR_PUSH(sources, operand);
        }
    }
    walk_free(&walk);
    return has_sources;
}

Term **integer_sources(Term *const *terms, size_t *count) {
    TermList sources = {0};
    bool is_useful = false;
    for (size_t i = 0; i < *count; i++) {
        if (!type_is_floating(terms[i]->type))
            VECTOR_PUSH(&sources, terms[i]);
        else if (!(is_useful = add_sources(terms[i], &sources)))
            break;
    }
    if (!is_useful) VECTOR_FREE(&sources);
    *count = sources.count;
    return sources.items;
}
