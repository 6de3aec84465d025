/* Says what a term can still be. Its least and greatest values are exact, unless time runs out. Between them, a narrow
 * range is tried value by value; a wide one that may have more gaps than the store lists is marked with "within". */
#include <inttypes.h>
#include <math.h>

#include "vm/solver/format.h"
#include "vm/solver/oracle.h"

enum { NARROW_WIDTH = 256, SET_LIMIT = 10, HOLE_LIMIT = 12 };

typedef struct Description {
    Solver *solver;
    Condition *condition;
    Term *term;
    Bits least, greatest;
    Outline outline;
    VECTOR(Wide) members; /* all of them, or none */
} Description;

static void write_value(Buffer *out, PrimitiveType type, Wide rank) {
    if (type == TYPE_LONG)
        buffer_format(out, "%" PRId64, (int64_t)rank);
    else
        literal_format(out, type, bits_of_rank(type, (int64_t)rank));
}

static void write_list(Buffer *out, PrimitiveType type, const Wide *values, size_t count, size_t limit) {
    for (size_t i = 0; i < count && i < limit; i++) {
        if (i) buffer_add(out, ", ");
        write_value(out, type, values[i]);
    }
    if (count > limit) buffer_add(out, ", …");
}

static void write_range(Buffer *out, PrimitiveType type, Range range) {
    write_value(out, type, range.low);
    buffer_add(out, "..");
    write_value(out, type, range.high);
}

/* Bounds that may be wider than the term's values. */
static void write_outline(Buffer *out, PrimitiveType type, Range range, Wide greatest_number) {
    Range all = type_range(type);
    bool may_be_nan = type_is_floating(type) && range.high == all.high;
    buffer_add(out, "within ");
    if (range_covers(range, all) && greatest_number >= all.high - may_be_nan) {
        buffer_add(out, primitive_type_name(type));
        return;
    }
    write_range(out, type, (Range){range.low, wide_min(range.high - may_be_nan, greatest_number)});
    if (may_be_nan) buffer_add(out, ", or NaN");
}

static void write_integers(Buffer *out, const Description *description) {
    PrimitiveType type = description->term->type;
    const Outline *outline = &description->outline;
    size_t count = description->members.count;
    if (count && count <= SET_LIMIT &&
        (count <= outline->holes.count || !outline->is_gapless || type == TYPE_BOOLEAN)) {
        buffer_add(out, "{");
        write_list(out, type, description->members.items, count, SET_LIMIT);
        buffer_add(out, "}");
        return;
    }
    Range range = {description->least, description->greatest};
    if (!outline->is_gapless) buffer_add(out, "within ");
    if (range_covers(range, type_range(type)))
        buffer_format(out, "%s%s", outline->is_gapless ? "any " : "", primitive_type_name(type));
    else
        write_range(out, type, range);
    if (outline->holes.count) buffer_add(out, ", ≠ ");
    write_list(out, type, outline->holes.items, outline->holes.count, HOLE_LIMIT);
}

static Verdict find_extreme(const Description *description, Condition *condition, Goal goal, Bits *value) {
    Verdict verdict = oracle_satisfy(description->solver, condition);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    return oracle_optimise(description->solver, condition, description->term, goal, value);
}

static Verdict try_each_value(Description *description) {
    description->outline.holes.count = 0;
    description->outline.is_gapless = true;
    for (Wide value = description->least; value <= description->greatest; value++) {
        Condition *probe = condition_bound(description->condition, description->term, RELATION_EQUAL, (Bits)value);
        Verdict verdict = oracle_satisfy(description->solver, probe);
        if (verdict > VERDICT_CONSISTENT) return verdict;
        if (verdict == VERDICT_CONSISTENT)
            VECTOR_PUSH(&description->members, value);
        else
            VECTOR_PUSH(&description->outline.holes, value);
    }
    return VERDICT_CONSISTENT;
}

/* Lists the values if they are few, however far apart. */
static Verdict try_as_set(Description *description) {
    Bits value = description->least;
    VECTOR_PUSH(&description->members, value);
    while (value != description->greatest && description->members.count <= SET_LIMIT) {
        Condition *above = condition_bound(description->condition, description->term, RELATION_GREATER, value);
        Verdict verdict = find_extreme(description, above, GOAL_LEAST, &value);
        if (verdict != VERDICT_CONSISTENT) return verdict;
        VECTOR_PUSH(&description->members, value);
    }
    return VERDICT_CONSISTENT;
}

static void keep_inner_holes(Description *description) {
    Outline *outline = &description->outline;
    size_t kept = 0;
    VECTOR_EACH (hole, &outline->holes)
        if (*hole > description->least && *hole < description->greatest) outline->holes.items[kept++] = *hole;
    outline->holes.count = kept;
}

static Verdict describe_integers(Description *description, Buffer *out, bool *is_single) {
    Verdict verdict = find_extreme(description, description->condition, GOAL_LEAST, &description->least);
    if (verdict == VERDICT_CONSISTENT)
        verdict = find_extreme(description, description->condition, GOAL_GREATEST, &description->greatest);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    *is_single = description->least == description->greatest;
    if (*is_single) {
        write_value(out, description->term->type, description->least);
        return verdict;
    }
    keep_inner_holes(description);
    if ((Wide)description->greatest - description->least < NARROW_WIDTH)
        verdict = try_each_value(description);
    else if (!description->outline.is_gapless)
        verdict = try_as_set(description);
    if (verdict == VERDICT_CONSISTENT) write_integers(out, description);
    return verdict;
}

/* NaN ranks above every number, so while it is possible it hides their upper bound. */
static Wide greatest_number(const Description *description) {
    Term *term = description->term, *infinity = term_constant(term->type, bits_of_real(term->type, INFINITY));
    Term *order = term_binary(TERM_COMPARE_G, TYPE_INT, term, infinity);
    Outline outline = description->outline;
    outline.holes = (typeof(outline.holes)){0};
    if (oracle_begin(description->solver, condition_bound(description->condition, order, RELATION_LESS_EQUAL, 0)) ==
        VERDICT_CONSISTENT)
        chain_outline(&description->solver->chain, term, &outline);
    VECTOR_FREE(&outline.holes);
    return outline.range.high;
}

/* Here the bounds are the store's, since finding the exact ones could take Z3 minutes. */
static Verdict describe_floating(const Description *description, Buffer *out, bool *is_single) {
    Term *term = description->term;
    PrimitiveType type = term->type, raw_type = type == TYPE_FLOAT ? TYPE_INT : TYPE_LONG;
    Term *raw = term_unary(TERM_REINTERPRET, raw_type, term);
    Range range = description->outline.range;
    Bits value = oracle_value(description->solver, term);
    Condition *other =
        condition_bound(description->condition, raw, RELATION_NOT_EQUAL, oracle_value(description->solver, raw));
    Verdict verdict = range.low == range.high ? VERDICT_INCONSISTENT : oracle_satisfy(description->solver, other);
    if (verdict > VERDICT_CONSISTENT) return verdict;
    *is_single = verdict == VERDICT_INCONSISTENT;
    if (*is_single)
        literal_format(out, type, value);
    else if (description->outline.is_gapless && range_covers(range, type_range(type)))
        buffer_format(out, "any %s", primitive_type_name(type));
    else
        write_outline(out, type, range, greatest_number(description));
    return VERDICT_CONSISTENT;
}

Verdict solver_describe(Solver *solver, Condition *condition, Term *term, Buffer *out, bool *is_single) {
    /* Only the store knows where the holes are. */
    bool z3_only = solver->options.z3_only;
    solver->options.z3_only = false;
    *is_single = false;
    Description description = {solver, condition, term};
    Verdict verdict = oracle_begin(solver, condition);
    if (verdict == VERDICT_CONSISTENT) {
        chain_outline(&solver->chain, term, &description.outline);
        verdict = type_is_floating(term->type) ? describe_floating(&description, out, is_single)
                                               : describe_integers(&description, out, is_single);
        if (verdict == VERDICT_UNDECIDED) {
            write_outline(out, term->type, description.outline.range, WIDE_INFINITY);
            verdict = VERDICT_CONSISTENT;
        }
    }
    VECTOR_FREE(&description.outline.holes);
    VECTOR_FREE(&description.members);
    solver->options.z3_only = z3_only;
    solver->modelled = NULL;
    return verdict;
}
