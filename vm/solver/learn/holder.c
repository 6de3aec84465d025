#include "vm/solver/learn/holder.h"

#include "vm/solver/learn/core/propagate.h"
#include "vm/solver/learn/encode/structure.h"

/* More new constraints than this at once are a model, not a branch. */
enum { BRANCH_LENGTH = 16 };

/* How much an engine may grow by the assumptions of branches that are gone. */
enum { SPARE_SIZE = 512 };

enum { WIDE_SIZE = 1 << 24 };

static size_t engine_size(const Engine *engine) {
    return engine->variable_count + engine->propagators.count;
}

static void keep(Holder *holder, Term *left, Term *right) {
    holder->kept = condition_extend(holder->kept, RELATION_EQUAL, left, right);
}

static void take_phases(Holder *holder, size_t first, const Assignment *hint) {
    for (size_t i = first; hint->exists && i < holder->encoding.unknowns.count; i++) {
        const Unknown *unknown = &holder->encoding.unknowns.items[i];
        Bits value = assignment_variable(hint, unknown->term);
        if (unknown->affine.view > 1 && wide_abs(value) <= VALUE_LIMIT)
            holder_engine(holder)->phases[unknown->affine.view >> 1] =
                view_signed(unknown->affine.view, value - unknown->affine.offset);
    }
}

static void extend_base(Holder *holder, Condition *condition, const Assignment *hint) {
    size_t known = holder->encoding.unknowns.count;
    for (Condition *each = condition; each != holder->base; each = each->parent) keep(holder, each->left, each->right);
    encode_constraints(&holder->encoding, condition, holder->base);
    take_phases(holder, known, hint);
    holder->base = holder->tip = condition;
    holder->encoding.searcher.assumptions.count = 0;
    holder->base_size = engine_size(holder_engine(holder)) + holder->encoding.meanings.count;
}

void holder_rebuild(Holder *holder, Condition *condition, const Assignment *hint) {
    holder_free(holder);
    encoding_create(&holder->encoding, true);
    holder->is_built = true;
    extend_base(holder, condition, hint);
    if (engine_propagate(holder_engine(holder))) structure_add_totals(&holder->encoding.builder);
}

static bool is_within_base(const Holder *holder, const Condition *ancestor) {
    return holder->is_built && !holder->encoding.searcher.engine.is_exhausted &&
           condition_length(ancestor) >= condition_length(holder->base);
}

bool holder_can_reach(const Holder *holder, Condition *condition) {
    return is_within_base(holder, common_ancestor(condition, holder->tip));
}

/* New variables need their bounds at the root, and so does an all-different. */
static bool is_branch(const Condition *condition, const Condition *ancestor) {
    if (!ancestor || condition->horizon > ancestor->horizon || condition->length - ancestor->length > BRANCH_LENGTH)
        return false;
    while (condition != ancestor && condition->left->operation != TERM_DISTINCT) condition = condition->parent;
    return condition == ancestor;
}

static void assume(Holder *holder, Condition *condition, const Condition *ancestor) {
    Literals *assumptions = &holder->encoding.searcher.assumptions;
    ConstraintList constraints = {0};
    size_t known = holder->encoding.unknowns.count;
    assumptions->count = condition_length(ancestor) - condition_length(holder->base);
    for (Condition *each = condition; each != ancestor; each = each->parent) VECTOR_PUSH(&constraints, each);
    while (constraints.count) {
        const Condition *each = VECTOR_POP(&constraints);
        size_t size = holder_engine(holder)->propagators.count + holder->encoding.meanings.count;
        Literal literal = encode_assumption(&holder->encoding, each);
        VECTOR_PUSH(assumptions, literal);
        if (size < holder_engine(holder)->propagators.count + holder->encoding.meanings.count)
            keep(holder, each->left, each->right);
    }
    holder->is_piecemeal |= holder->encoding.unknowns.count > known;
    holder->tip = condition;
    VECTOR_FREE(&constraints);
}

static bool is_bloated(Holder *holder) {
    return engine_size(holder_engine(holder)) + holder->encoding.meanings.count > 2 * holder->base_size + SPARE_SIZE;
}

void holder_move(Holder *holder, Condition *condition, const Assignment *hint) {
    Condition *ancestor = common_ancestor(condition, holder->tip);
    bool can_reach = is_within_base(holder, ancestor);
    if (can_reach) searcher_rewind(&holder->encoding.searcher);
    if (can_reach && condition == holder->tip) return;
    if (!holder->is_built || holder_engine(holder)->is_exhausted || !is_branch(condition, ancestor)) {
        if (!can_reach) {
            holder_rebuild(holder, condition, hint);
            return;
        }
        extend_base(holder, condition, hint);
        holder->is_piecemeal = true;
    } else if (can_reach && !is_bloated(holder)) {
        assume(holder, condition, ancestor);
    } else {
        holder_rebuild(holder, can_reach ? holder->base : ancestor, hint);
        assume(holder, condition, holder->base);
    }
    /* Bounds that came later may be all that it lacks. */
    if (holder_engine(holder)->is_exhausted) holder_rebuild(holder, condition, hint);
}

/* Whether a new engine would see more of the structure of a condition below the base. */
static bool is_makeshift(const Holder *holder, const Condition *each) {
    while (each != holder->base && each->right && each->right->operation == TERM_CONSTANT &&
           !(each->left->is_boolean && term_is_compound(each->left)))
        each = each->parent;
    return holder->is_piecemeal || each != holder->base;
}

void holder_settle(Holder *holder, Condition *condition, const Assignment *hint) {
    if (!holder_can_reach(holder, condition) || is_makeshift(holder, condition)) {
        holder_rebuild(holder, condition, hint);
        return;
    }
    searcher_rewind(&holder->encoding.searcher);
    size_t known = holder->encoding.unknowns.count;
    extend_base(holder, condition, hint);
    if (holder->encoding.unknowns.count > known) holder_rebuild(holder, condition, hint);
}

Affine holder_affine(Holder *holder, Term *term) {
    searcher_rewind(&holder->encoding.searcher);
    if (walk_position(&holder->encoding.walk, term) == TABLE_NONE) keep(holder, term, NULL);
    return encode_affine(&holder->encoding, term);
}

void holder_strengthen(Holder *holder, const Assignment *hint) {
    if (is_makeshift(holder, holder->tip)) holder_rebuild(holder, holder->tip, hint);
    if (holder->is_strengthened) return;
    holder->is_strengthened = true;
    searcher_rewind(&holder->encoding.searcher);
    if (engine_propagate(holder_engine(holder))) structure_count_room(&holder->encoding.builder);
}

void holder_relax(Holder *holder, Term *cost, bool is_maximum) {
    if (holder->is_relaxed) return;
    holder->is_relaxed = true;
    holder->relaxed_cost = cost;
    Builder *builder = &holder->encoding.builder;
    searcher_rewind(&holder->encoding.searcher);
    View objective = cost ? holder_affine(holder, cost).view ^ is_maximum : 0;
    Tour tour = engine_propagate(builder->engine) ? structure_find_tour(builder) : (Tour){0};
    if (engine_propagate(builder->engine)) structure_relax(builder, objective, tour);
    free(tour.arcs);
    searcher_change_style(&holder->encoding.searcher);
}

bool holder_is_wide(Holder *holder) {
    const Engine *engine = holder_engine(holder);
    VECTOR_EACH (view, &holder->encoding.searcher.order.primary)
        if (-literal_bound(engine->root_lows[*view ^ 1]) - literal_bound(engine->root_lows[*view]) > WIDE_SIZE)
            return true;
    return holder->encoding.may_wrap;
}

void holder_free(Holder *holder) {
    if (holder->is_built) encoding_free(&holder->encoding);
    *holder = (Holder){0};
}
