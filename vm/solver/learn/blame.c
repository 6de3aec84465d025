#include "vm/solver/learn/blame.h"

#include <gc.h>

#include "vm/solver/learn/encode/encoding.h"
#include "vm/solver/learn/encode/structure.h"

/* Under assumptions the engine sees less structure, so it may well fail where the whole condition was easy. */
enum { BLAME_CONFLICTS = 5000, ROUNDS = 4 };

/* The encoding needs these at its root, so they are all kept. */
static bool is_given(const Condition *constraint) {
    return constraint->left->operation == TERM_DISTINCT ||
           (constraint->left->operation == TERM_VARIABLE && constraint->relation >= RELATION_LESS &&
            constraint->relation <= RELATION_LESS_EQUAL && constraint->right->operation == TERM_CONSTANT);
}

static Condition *repeat(const ConstraintList *constraints, bool only_given) {
    Condition *condition = NULL;
    VECTOR_EACH (each, constraints)
        if (!only_given || is_given(*each)) condition = condition_repeat(condition, *each);
    return condition;
}

/* After a refutation, replaces the assumptions that it did not use by LITERAL_TRUE. */
static void drop_unused(Searcher *searcher) {
    Views levels = {0};
    bool *is_used = memory_allocate(searcher->assumptions.count + 1);
    if (searcher->refuted) {
        analysis_trace(&searcher->analysis, &searcher->engine, negation(searcher->refuted), &levels);
        is_used[engine_level(&searcher->engine)] = true;
    }
    VECTOR_EACH (level, &levels) is_used[*level - 1] = true;
    for (size_t i = 0; i < searcher->assumptions.count; i++)
        if (!is_used[i]) searcher->assumptions.items[i] = LITERAL_TRUE;
    free(is_used);
    VECTOR_FREE(&levels);
}

static void keep_used(ConstraintList *constraints, const Literals *assumptions) {
    size_t kept = 0, next = 0;
    VECTOR_EACH (each, constraints)
        if (is_given(*each) || assumptions->items[next++] != LITERAL_TRUE) constraints->items[kept++] = *each;
    constraints->count = kept;
}

Condition *blame_constraints(ConstraintList *constraints, Patience *patience) {
    Encoding *encoding = memory_allocate(sizeof *encoding);
    Searcher *searcher = &encoding->searcher;
    Condition *given = repeat(constraints, true);
    encoding_create(encoding, true);
    encode_constraints(encoding, given, NULL);
    VECTOR_EACH (each, constraints) {
        if (is_given(*each)) continue;
        Literal literal = encode_assumption(encoding, *each);
        VECTOR_PUSH(&searcher->assumptions, literal);
    }
    if (!searcher->engine.is_exhausted && !searcher->engine.is_refuted) structure_count_room(&encoding->builder);
    unsigned rounds = 0;
    while (rounds < ROUNDS && searcher_run(searcher, BLAME_CONFLICTS, patience) == VERDICT_INCONSISTENT) {
        drop_unused(searcher);
        rounds++;
    }
    if (rounds) keep_used(constraints, &searcher->assumptions);
    encoding_free(encoding);
    free(encoding);
    GC_reachable_here(given);
    return repeat(constraints, false);
}
