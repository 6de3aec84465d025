#include "vm/merge/bounds.h"

#include "vm/merge/interval.h"
#include "vm/merge/range_table.h"
#include "vm/runtime/heap.h"
#include "vm/runtime/pointer_map.h"

enum { MOST_STALE_ENTRIES = 4096 };

typedef struct Applied {
    Condition *constraint;
    Range *before[2]; /* what was known of its two sides */
} Applied;

struct Bounds {
    VECTOR(Applied) applied; /* the present condition, oldest first */
    PointerMap known;        /* from a term to the Range that those constraints give it, or NULL */
    bool knows_compounds;
    RangeTable derived;   /* from a compound term to its Range, with what follows from its operands */
    uint32_t horizon;     /* above the index of every variable that those depend on */
    VECTOR(Term *) asked; /* keeps the keys of `derived` alive */
    VECTOR(Term *) pending;
};

Bounds *bounds_new(void) {
    return gc_allocate(sizeof(Bounds));
}

static void forget_derived(Bounds *bounds) {
    bounds->derived = (RangeTable){0};
    memset(&bounds->asked, 0, sizeof bounds->asked);
    bounds->horizon = 0;
}

static Range *kept(Range range) {
    return memcpy(GC_malloc_atomic(sizeof range), &range, sizeof range);
}

static bool is_constant(const Term *term) {
    return term->operation == TERM_CONSTANT;
}

static Range known_range(const Bounds *bounds, const Term *term) {
    const Range *known = is_constant(term) ? NULL : pointer_map_get(&bounds->known, term);
    return known ? *known : interval_of_type(term);
}

/* An inconsistent condition leaves the bounds as they were: saying so is the solver's job. */
static void narrow(Bounds *bounds, Term *term, Relation relation, Range other) {
    Range before = known_range(bounds, term), after = interval_narrow(before, relation, other);
    if (is_constant(term) || after.low > after.high || range_covers(after, before)) return;
    pointer_map_entry(&bounds->known, term)->pointer = kept(after);
    bounds->knows_compounds |= term_is_compound(term);
    if (term_is_compound(term) ? range_table_get(&bounds->derived, term, NULL) : term->horizon <= bounds->horizon)
        forget_derived(bounds);
}

static bool compares(const Condition *constraint) {
    return constraint->relation <= RELATION_LESS_EQUAL;
}

static void apply(Bounds *bounds, Condition *constraint) {
    static const Relation mirrored[] = {RELATION_EQUAL,      RELATION_NOT_EQUAL, RELATION_GREATER,
                                        RELATION_LESS_EQUAL, RELATION_LESS,      RELATION_GREATER_EQUAL};
    Term *left = constraint->left, *right = constraint->right;
    GC_PUSH(&bounds->applied, (Applied){constraint});
    if (!compares(constraint)) return;
    VECTOR_LAST(&bounds->applied).before[0] = pointer_map_get(&bounds->known, left);
    VECTOR_LAST(&bounds->applied).before[1] = pointer_map_get(&bounds->known, right);
    narrow(bounds, left, constraint->relation, known_range(bounds, right));
    narrow(bounds, right, mirrored[constraint->relation], known_range(bounds, left));
}

static void retract(Bounds *bounds) {
    Applied last = VECTOR_POP(&bounds->applied);
    for (uint32_t side = 0; side < 2 && compares(last.constraint); side++) {
        PointerEntry *entry = pointer_map_find(&bounds->known, side ? last.constraint->right : last.constraint->left);
        if (entry) entry->pointer = last.before[side];
    }
    forget_derived(bounds);
}

static void move_to(Bounds *bounds, Condition *condition) {
    if (bounds->known.count > 4 * bounds->applied.count + MOST_STALE_ENTRIES) *bounds = (Bounds){0};
    VECTOR(Condition *) missing = {0};
    for (; condition && (condition->length > bounds->applied.count ||
                         bounds->applied.items[condition->length - 1].constraint != condition);
         condition = condition->parent)
        GC_PUSH(&missing, condition);
    while (bounds->applied.count > condition_length(condition)) retract(bounds);
    while (missing.count) apply(bounds, VECTOR_POP(&missing));
}

static Range derived_range(void *context, const Term *term) {
    const Bounds *bounds = context;
    Range range;
    return term_is_compound(term) && range_table_get(&bounds->derived, term, &range) ? range
                                                                                     : known_range(bounds, term);
}

static bool is_derived(const Bounds *bounds, const Term *term) {
    return !term_is_compound(term) || range_table_get(&bounds->derived, term, NULL);
}

/* From its operands, which are derived. */
static Range derive(Bounds *bounds, const Term *term) {
    Range range = interval_of_term(term, derived_range, bounds);
    if (term_is_compound(term) && !bounds->knows_compounds) return range;
    Range both = range_meet(range, known_range(bounds, term));
    return both.low <= both.high ? both : range;
}

/* False if there are none. */
static bool await_operands(Bounds *bounds, const Term *term) {
    size_t count = bounds->pending.count;
    for (uint32_t i = 0; i < term_operand_count(term); i++) {
        if (!is_derived(bounds, term_operand(term, i))) GC_PUSH(&bounds->pending, term_operand(term, i));
    }
    return bounds->pending.count > count;
}

/* The term itself is mostly a test that nobody asks about again, so only its parts are remembered. */
Range bounds_of(Bounds *bounds, Condition *condition, Term *term) {
    move_to(bounds, condition);
    if (await_operands(bounds, term)) GC_PUSH(&bounds->asked, term);
    while (bounds->pending.count) {
        Term *next = VECTOR_LAST(&bounds->pending);
        bool is_done = is_derived(bounds, next);
        if (!is_done && await_operands(bounds, next)) continue;
        bounds->pending.count--;
        if (is_done) continue;
        range_table_add(&bounds->derived, next, derive(bounds, next));
        if (next->horizon > bounds->horizon) bounds->horizon = next->horizon;
    }
    return derive(bounds, term);
}
