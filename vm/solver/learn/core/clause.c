#include "vm/solver/learn/core/clause.h"

#include <string.h>

enum { HEADER_WORDS = sizeof(Clause) / sizeof(uint64_t), PLACE_LIMIT = 1 << (64 - BOUND_BITS), LASTING_GLUE = 3 };

static size_t words_for(size_t count) {
    return HEADER_WORDS + count + count % 2;
}

static inline void watch(Engine *engine, Literal literal, Literal blocker, uint32_t place) {
    Literal trigger = negation(literal);
    VECTOR_PUSH(&engine->audiences[literal_view(trigger)].watches, (Watch){blocker, trigger & BOUND_MASK, place});
}

static void watch_both(Engine *engine, const Literal *literals, uint32_t place) {
    watch(engine, literals[0], literals[1], place);
    watch(engine, literals[1], literals[0], place);
}

/* Returns the reason that the clause gives for its first literal. */
static Reason attach(Engine *engine, const Literal *literals, size_t count, uint32_t glue, uint32_t now) {
    if (count == 2) {
        watch_both(engine, literals, 0);
        return negation(literals[1]);
    }
    size_t place = engine->clauses.count / 2, end = engine->clauses.count + words_for(count);
    if (place >= PLACE_LIMIT) {
        engine->is_exhausted = true;
        return LITERAL_TRUE;
    }
    if (end > engine->clauses.capacity) {
        engine->clauses.capacity = 2 * end;
        engine->clauses.items = memory_resize(engine->clauses.items, 2 * end * sizeof(uint64_t));
    }
    engine->clauses.count = end;
    Clause *clause = clause_at(engine, (uint32_t)place);
    *clause = (Clause){(uint32_t)count, 2, glue, now};
    memmove(clause->literals, literals, count * sizeof *literals);
    watch_both(engine, clause->literals, (uint32_t)place);
    engine->learnt_count += glue > LASTING_GLUE;
    return reason_of(REASON_CLAUSE, 0, (uint32_t)place);
}

static int compare_words(const void *one, const void *other) {
    uint64_t first = *(const uint64_t *)one, second = *(const uint64_t *)other;
    return (first > second) - (first < second);
}

void clause_add(Engine *engine, Literal *literals, size_t count) {
    if (count > 1) qsort(literals, count, sizeof *literals, compare_words);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        Literal literal = literals[i], last = kept ? literals[kept - 1] : LITERAL_FALSE;
        if (is_true(engine, literal)) return;
        if (is_false(engine, literal) || literal_view(literal) == literal_view(last)) continue;
        if (literal_view(literal) == (literal_view(last) ^ 1) && literal <= negation(last)) return;
        literals[kept++] = literal;
    }
    if (kept < 2)
        engine_assert(engine, kept ? literals[0] : LITERAL_FALSE);
    else
        attach(engine, literals, kept, 0, 0);
}

void clause_learn(Engine *engine, const Literals *literals, uint32_t glue, uint32_t now) {
    Reason reason = literals->count > 1 ? attach(engine, literals->items, literals->count, glue, now) : LITERAL_TRUE;
    engine_set(engine, literals->items[0], reason);
}

/* The place of an unwatched literal that is not false, or 0. */
static inline uint32_t find_open(const Engine *engine, Clause *clause) {
    for (uint32_t i = clause->cursor; i < clause->count; i++)
        if (!is_false(engine, clause->literals[i])) return clause->cursor = i;
    for (uint32_t i = 2; i < clause->cursor; i++)
        if (!is_false(engine, clause->literals[i])) return clause->cursor = i;
    return 0;
}

bool clauses_propagate(Engine *engine, Literal literal, Literal previous) {
    View view = literal_view(literal);
    Audience *audience = &engine->audiences[view];
    Watch *kept = audience->watches.items, *next = kept, *end = next + audience->watches.count;
    uint64_t first_bound = (previous & BOUND_MASK) + 1, span = literal - previous;
    bool is_possible = true;
    engine->work += audience->watches.count / 4;
    while (next < end && is_possible) {
        Watch each = *kept++ = *next++;
        if ((uint64_t)each.bound - first_bound >= span || is_true(engine, each.blocker)) continue;
        if (!each.clause) {
            is_possible = engine_assign(engine, each.blocker, (Literal)view << BOUND_BITS | (uint64_t)each.bound);
            continue;
        }
        Clause *clause = clause_at(engine, each.clause);
        Literal *literals = clause->literals;
        Literal other = literals[literal_view(literals[0]) == (view ^ 1)], own = literals[0] ^ literals[1] ^ other;
        kept[-1].blocker = other;
        if (is_true(engine, other)) continue;
        uint32_t open = find_open(engine, clause);
        engine->work++;
        if (!open) {
            is_possible = engine_assign(engine, other, reason_of(REASON_CLAUSE, 0, each.clause));
        } else if (is_true(engine, literals[open])) {
            kept[-1].blocker = literals[open];
        } else {
            literals[0] = other;
            literals[1] = literals[open];
            literals[open] = own;
            watch(engine, literals[1], other, each.clause);
            kept--;
        }
    }
    while (next < end) *kept++ = *next++;
    audience->watches.count = (uint32_t)(kept - audience->watches.items);
    return is_possible;
}

/* Lower is better: a clause ages faster the more levels it spans. */
static uint64_t badness(const Clause *clause, uint32_t now) {
    return clause->glue > LASTING_GLUE ? ((uint64_t)(now - clause->last_use) + 500) * clause->glue : 0;
}

static uint64_t median_badness(const Engine *engine, uint32_t now) {
    VECTOR(uint64_t) all = {0};
    for (size_t at = 2; at < engine->clauses.count; at += words_for(clause_at(engine, at / 2)->count))
        if (badness(clause_at(engine, at / 2), now)) VECTOR_PUSH(&all, badness(clause_at(engine, at / 2), now));
    if (!all.count) return 1;
    qsort(all.items, all.count, sizeof *all.items, compare_words);
    uint64_t median = all.items[all.count / 2];
    VECTOR_FREE(&all);
    return median;
}

static void keep_open_pairs(Engine *engine, View view) {
    Audience *audience = &engine->audiences[view];
    uint32_t kept = 0;
    VECTOR_EACH (each, &audience->watches) {
        Literal trigger = (Literal)view << BOUND_BITS | (uint64_t)each->bound;
        if (!each->clause && !is_true(engine, each->blocker) && !is_false(engine, trigger))
            audience->watches.items[kept++] = *each;
    }
    audience->watches.count = kept;
}

/* Drops the false literals. Returns how many are left, or 0 if one is true. */
static uint32_t shorten(const Engine *engine, Clause *clause) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < clause->count; i++) {
        if (is_true(engine, clause->literals[i])) return 0;
        if (!is_false(engine, clause->literals[i])) clause->literals[kept++] = clause->literals[i];
    }
    return kept;
}

void clauses_reduce(Engine *engine, uint32_t now) {
    uint64_t limit = median_badness(engine, now);
    for (View view = 0; view < 2 * engine->variable_count; view++) keep_open_pairs(engine, view);
    size_t end = engine->clauses.count;
    engine->clauses.count = 2;
    engine->learnt_count = 0;
    for (size_t at = 2; at < end;) {
        Clause *clause = clause_at(engine, at / 2);
        at += words_for(clause->count);
        uint32_t count = badness(clause, now) < limit ? shorten(engine, clause) : 0;
        if (count == 1) engine_assert(engine, clause->literals[0]);
        if (count > 1) attach(engine, clause->literals, count, clause->glue, clause->last_use);
    }
}
