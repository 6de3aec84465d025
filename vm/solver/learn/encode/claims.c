/* States constraints from the top down. What only has to hold needs no literal that says whether it does, which saves
 * half of the propagators, and leaves bounds, definitions and disjunctions in sight. */
#include "vm/solver/learn/core/clause.h"
#include "vm/solver/learn/core/propagate.h"
#include "vm/solver/learn/encode/encoding.h"
#include "vm/solver/learn/encode/structure.h"

/* A relation that holds if the condition does. A boolean is claimed by comparing it with 0. */
typedef struct Claim {
    Relation relation;
    Term *left, *right;
    Literal condition;
} Claim;

typedef VECTOR(Claim) Claims;

static Term *zero(void) {
    return term_constant(TYPE_INT, 0);
}

static bool is_about_boolean(Claim claim) {
    return claim.relation <= RELATION_NOT_EQUAL && claim.left->is_boolean && claim.right->operation == TERM_CONSTANT &&
           claim.right->is_boolean;
}

static Claim simplified(Claim claim) {
    static const Relation RELATIONS[] = {RELATION_EQUAL, RELATION_NOT_EQUAL, RELATION_LESS, RELATION_LESS_EQUAL};
    if (claim.relation == RELATION_IDENTICAL) claim.relation = RELATION_EQUAL;
    while (is_about_boolean(claim)) {
        bool is_denied = !relation_holds(claim.relation, 1, claim.right->constant);
        Term *term = claim.left;
        if (term->operation >= TERM_EQUAL && term->operation <= TERM_LESS_EQUAL) {
            claim =
                (Claim){RELATIONS[term->operation - TERM_EQUAL] ^ is_denied, term->left, term->right, claim.condition};
            continue;
        }
        claim = (Claim){RELATION_NOT_EQUAL ^ is_denied, term_is_indicator(term) ? term->left : term, zero(),
                        claim.condition};
        if (claim.left == term) break;
    }
    return claim;
}

/* Whether the claim is a conjunction, or a disjunction, that may be taken apart. A shared one is taken apart once. */
static bool can_open(const Encoding *encoding, Claim claim, bool is_conjunction) {
    const Term *term = claim.left;
    return is_about_boolean(claim) &&
           term->operation == ((claim.relation == RELATION_NOT_EQUAL) == is_conjunction ? TERM_AND : TERM_OR) &&
           term->left->is_boolean && term->right->is_boolean &&
           table_find(&encoding->opened, (uintptr_t)term) == TABLE_NONE;
}

/* Appends the parts of a conjunction or a disjunction, from left to right. */
static void flatten(Encoding *encoding, Claim whole, bool is_conjunction, Claims *parts) {
    Claims pending = {0};
    for (Claim claim = simplified(whole);;) {
        if (can_open(encoding, claim, is_conjunction)) {
            table_push(&encoding->opened, (uintptr_t)claim.left);
            VECTOR_PUSH(&pending, (Claim){claim.relation, claim.left->right, zero(), claim.condition});
            claim = simplified((Claim){claim.relation, claim.left->left, zero(), claim.condition});
            continue;
        }
        VECTOR_PUSH(parts, claim);
        if (!pending.count) break;
        claim = simplified(VECTOR_POP(&pending));
    }
    VECTOR_FREE(&pending);
}

static bool is_ordering(Claim claim) {
    return claim.relation >= RELATION_LESS && claim.relation <= RELATION_LESS_EQUAL;
}

static bool is_distinct(Claim claim) {
    return claim.relation == RELATION_NOT_EQUAL && claim.left->operation == TERM_DISTINCT && is_about_boolean(claim);
}

/* The claim's own literal where that is cheap, and else 0. */
static Literal ready_literal(Encoding *encoding, Claim claim) {
    if (can_open(encoding, claim, true) || can_open(encoding, claim, false)) return 0;
    if (claim.relation <= RELATION_LESS_EQUAL && !is_about_boolean(claim)) {
        Linear gap = encode_comparison(encoding, claim.relation, claim.left, claim.right);
        if (linear_shortened(&encoding->builder, gap).count > 1) return 0;
    }
    return encode_relation(encoding, claim.relation, claim.left, claim.right);
}

/* Notes `x + p <= y || y + q <= x`. */
static void note_separation(Encoding *encoding, const Claim *pair) {
    Builder *builder = &encoding->builder;
    if (!is_ordering(pair[0]) || !is_ordering(pair[1])) return;
    Linear one = encode_comparison(encoding, pair[0].relation, pair[0].left, pair[0].right);
    Linear other = encode_comparison(encoding, pair[1].relation, pair[1].left, pair[1].right);
    if (one.count != 2 || one.constant < 1 || other.constant < 1 ||
        one.constant + other.constant > VALUE_LIMIT / 1024 || linear_combine(builder, one, 1, other, 1).count)
        return;
    Summand first = linear_summand(builder, one, 0), second = linear_summand(builder, one, 1);
    if (llabs(first.factor) != 1 || first.factor != -second.factor) return;
    Separation separation = {{first.view, second.view}};
    separation.lengths[first.factor < 0] = one.constant;
    separation.lengths[first.factor > 0] = other.constant;
    VECTOR_PUSH(&builder->separations, separation);
}

static void state_disjunction(Encoding *encoding, Claim whole, Claims *pending) {
    Engine *engine = encoding_engine(encoding);
    Claims parts = {0};
    Literals clause = {0};
    flatten(encoding, whole, false, &parts);
    size_t hard_count = 0;
    VECTOR_EACH (part, &parts) {
        Literal literal = ready_literal(encoding, *part);
        if (literal)
            VECTOR_PUSH(&clause, literal);
        else
            parts.items[hard_count++] = *part;
    }
    VECTOR_PUSH(&clause, negation(whole.condition));
    /* One boolean chooses between two, and one literal's negation is the condition of the only other part. */
    bool is_pair = parts.count == 2 && hard_count && is_true(engine, whole.condition);
    if (is_pair && hard_count == 2) note_separation(encoding, parts.items);
    for (size_t i = 0; i < hard_count; i++) {
        bool is_last_of_pair = is_pair && i + 1 == hard_count;
        parts.items[i].condition = !is_last_of_pair ? engine_boolean(engine)
                                   : i              ? negation(parts.items[0].condition)
                                                    : negation(clause.items[0]);
        VECTOR_PUSH(&clause, parts.items[i].condition);
        flatten(encoding, parts.items[i], true, pending);
    }
    clause_add(engine, clause.items, clause.count);
    VECTOR_FREE(&parts);
    VECTOR_FREE(&clause);
}

static void state_distinct(Encoding *encoding, const Term *list) {
    Linear *items = memory_allocate(list->list.count * sizeof *items);
    for (uint32_t i = 0; i < list->list.count; i++) items[i] = encode_value(encoding, list->list.items[i]);
    require_distinct(&encoding->builder, items, list->list.count);
    free(items);
}

static void state_claim(Encoding *encoding, Claim claim, Claims *pending) {
    Builder *builder = &encoding->builder;
    if (can_open(encoding, claim, false)) {
        state_disjunction(encoding, claim, pending);
    } else if (is_distinct(claim) && is_true(builder->engine, claim.condition)) {
        state_distinct(encoding, claim.left->left);
    } else if (claim.relation > RELATION_LESS_EQUAL || is_about_boolean(claim)) {
        Literal holds = encode_relation(encoding, claim.relation, claim.left, claim.right);
        CLAUSE_ADD(builder->engine, negation(claim.condition), holds);
    } else {
        Linear gap = encode_comparison(encoding, claim.relation, claim.left, claim.right);
        (claim.relation == RELATION_EQUAL       ? imply_equal
         : claim.relation == RELATION_NOT_EQUAL ? imply_different
                                                : imply_at_most)(builder, claim.condition, gap);
    }
}

static bool is_settled(Encoding *encoding) {
    return encoding_engine(encoding)->is_exhausted || encoding_engine(encoding)->is_refuted;
}

/* The unknown of a term that is a variable and has no affine yet, or NULL. */
static Unknown *fresh_unknown(Encoding *encoding, Term *term) {
    if (term->operation != TERM_VARIABLE || type_is_floating(term->type)) return NULL;
    Unknown *unknown = encoding_unknown(encoding, term);
    return unknown->has_affine ? NULL : unknown;
}

/* The passes over the claims. Each returns whether it has dealt with one. */

static bool take_bound(Encoding *encoding, Claim claim, Claims *pending) {
    (void)pending;
    if (claim.relation > RELATION_LESS_EQUAL || claim.relation == RELATION_NOT_EQUAL) return false;
    bool is_mirrored = claim.left->operation == TERM_CONSTANT;
    Term *constant = is_mirrored ? claim.left : claim.right, *variable = is_mirrored ? claim.right : claim.left;
    while (variable->operation == TERM_CONVERT && variable->type == TYPE_LONG) variable = variable->left;
    Unknown *unknown = constant->operation == TERM_CONSTANT ? fresh_unknown(encoding, variable) : NULL;
    if (!unknown) return false;
    Wide value = constant->constant;
    bool allows_less = relation_holds(claim.relation, is_mirrored, !is_mirrored);
    bool allows_more = relation_holds(claim.relation, !is_mirrored, is_mirrored);
    bool is_strict = !relation_holds(claim.relation, 0, 0);
    unknown->range = range_meet(unknown->range, (Range){allows_less ? -WIDE_INFINITY : value + is_strict,
                                                        allows_more ? WIDE_INFINITY : value - is_strict});
    return true;
}

static bool define(Encoding *encoding, Term *variable, Term *definition) {
    Builder *builder = &encoding->builder;
    if (!fresh_unknown(encoding, variable)) return false;
    Linear value = encode_value(encoding, definition);
    Unknown *unknown = fresh_unknown(encoding, variable);
    if (!unknown || range_magnitude(linear_range(builder, value)) > VALUE_LIMIT / 2) return false;
    unknown->affine = linear_affine(builder, value);
    unknown->has_affine = true;
    Range range = range_meet(unknown->range, (Range){-VALUE_LIMIT, VALUE_LIMIT});
    bool is_empty = range.low > range.high;
    engine_assert(builder->engine, is_empty ? LITERAL_FALSE : affine_at_least(unknown->affine, (int64_t)range.low));
    engine_assert(builder->engine, is_empty ? LITERAL_FALSE : affine_at_most(unknown->affine, (int64_t)range.high));
    return true;
}

static bool take_definition(Encoding *encoding, Claim claim, Claims *pending) {
    (void)pending;
    return claim.relation == RELATION_EQUAL &&
           (define(encoding, claim.left, claim.right) || define(encoding, claim.right, claim.left));
}

static bool take_any(Encoding *encoding, Claim claim, Claims *pending) {
    state_claim(encoding, claim, pending);
    while (pending->count && !is_settled(encoding)) state_claim(encoding, VECTOR_POP(pending), pending);
    return true;
}

static bool take_ordering(Encoding *encoding, Claim claim, Claims *pending) {
    return is_ordering(claim) && take_any(encoding, claim, pending);
}

static void run_pass(Encoding *encoding, Claims *claims, bool (*take)(Encoding *, Claim, Claims *)) {
    Claims pending = {0};
    size_t kept = 0;
    VECTOR_EACH (claim, claims)
        if (!is_settled(encoding) && !take(encoding, *claim, &pending)) claims->items[kept++] = *claim;
    claims->count = kept;
    VECTOR_FREE(&pending);
}

void encode_constraints(Encoding *encoding, Condition *condition, const Condition *ancestor) {
    ConstraintList constraints = {0};
    Claims claims = {0};
    size_t first_unknown = encoding->unknowns.count, first_group = encoding->builder.groups.count;
    for (; condition != ancestor; condition = condition->parent) VECTOR_PUSH(&constraints, condition);
    while (constraints.count) {
        const Condition *each = VECTOR_POP(&constraints);
        flatten(encoding, (Claim){each->relation, each->left, each->right, LITERAL_TRUE}, true, &claims);
    }
    run_pass(encoding, &claims, take_bound);
    run_pass(encoding, &claims, take_definition);
    run_pass(encoding, &claims, take_ordering);
    /* Tight bounds save booleans. */
    engine_propagate(encoding_engine(encoding));
    run_pass(encoding, &claims, take_any);
    for (size_t i = first_unknown; i < encoding->unknowns.count; i++)
        encode_value(encoding, encoding->unknowns.items[i].term);
    structure_use_groups(&encoding->builder, first_group);
    engine_propagate(encoding_engine(encoding));
    VECTOR_FREE(&constraints);
    VECTOR_FREE(&claims);
}

Literal encode_assumption(Encoding *encoding, const Condition *constraint) {
    Claim claim = simplified((Claim){constraint->relation, constraint->left, constraint->right});
    Literal literal = ready_literal(encoding, claim);
    if (literal) return literal;
    Claims claims = {0};
    claim.condition = engine_boolean(encoding_engine(encoding));
    flatten(encoding, claim, true, &claims);
    run_pass(encoding, &claims, take_any);
    VECTOR_FREE(&claims);
    return claim.condition;
}
