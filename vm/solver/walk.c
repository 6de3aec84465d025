#include "vm/solver/walk.h"

static bool is_new(const Walk *walk, const Term *term) {
    return term && walk_position(walk, term) == TABLE_NONE;
}

uint32_t walk_add(Walk *walk, Term *term) {
    uint32_t position = walk_position(walk, term);
    if (position != TABLE_NONE) return position;
    VECTOR_PUSH(&walk->pending, term);
    while (walk->pending.count) {
        Term *top = VECTOR_LAST(&walk->pending);
        if (term_is_compound(top) && is_new(walk, top->left))
            VECTOR_PUSH(&walk->pending, top->left);
        else if (term_is_compound(top) && is_new(walk, top->right))
            VECTOR_PUSH(&walk->pending, top->right);
        else
            table_push(&walk->seen, (uintptr_t)VECTOR_POP(&walk->pending));
    }
    return walk_count(walk) - 1;
}

void walk_add_constraint(Walk *walk, const Condition *constraint) {
    walk_add(walk, constraint->left);
    if (constraint->right) walk_add(walk, constraint->right);
}

void walk_free(Walk *walk) {
    table_free(&walk->seen);
    VECTOR_FREE(&walk->pending);
}

static Bits known_value(const Evaluation *evaluation, const Term *term) {
    return term ? evaluation->values.items[walk_position(&evaluation->walk, term)] : 0;
}

static Bits next_value(const Evaluation *evaluation, const Term *term) {
    if (term->operation == TERM_CONSTANT) return term->constant;
    if (term->operation == TERM_VARIABLE) return evaluation->value_of(evaluation->context, term);
    return term_apply(term->operation, term->type, term->left->type, known_value(evaluation, term->left),
                      known_value(evaluation, term->right));
}

Bits evaluate_term(Evaluation *evaluation, Term *term) {
    if (!term_is_compound(term)) return next_value(evaluation, term);
    uint32_t position = walk_add(&evaluation->walk, term);
    while (evaluation->values.count <= position) {
        Bits value = next_value(evaluation, walk_term(&evaluation->walk, (uint32_t)evaluation->values.count));
        VECTOR_PUSH(&evaluation->values, value);
    }
    return evaluation->values.items[position];
}

bool evaluate_constraint(Evaluation *evaluation, const Condition *constraint) {
    Term *left = constraint->left;
    Bits value = evaluate_term(evaluation, left);
    if (constraint->relation == RELATION_NO_OVERFLOW) {
        return !term_can_overflow(left) ||
               !operation_overflows(left->operation, left->type, known_value(evaluation, left->left),
                                    known_value(evaluation, left->right));
    }
    return relation_holds(constraint->relation, rank_of_bits(left->type, value),
                          rank_of_bits(left->type, evaluate_term(evaluation, constraint->right)));
}

void evaluation_reset(Evaluation *evaluation) {
    walk_truncate(&evaluation->walk, 0);
    evaluation->values.count = 0;
}

void evaluation_free(Evaluation *evaluation) {
    walk_free(&evaluation->walk);
    VECTOR_FREE(&evaluation->values);
}

void constraints_of(Condition *condition, ConstraintList *list) {
    list->count = condition_length(condition);
    if (list->capacity < list->count) {
        list->capacity = 2 * list->count;
        list->items = memory_resize(list->items, list->capacity * sizeof(Condition *));
    }
    for (; condition; condition = condition->parent) list->items[condition->length - 1] = condition;
}

/* Disjoint sets of a walk's terms. */
typedef struct Groups {
    Walk walk;
    uint32_t *parents;
} Groups;

static uint32_t group_of(Groups *groups, const Term *term) {
    uint32_t *parents = groups->parents, member = walk_position(&groups->walk, term);
    while (parents[member] != member) member = parents[member] = parents[parents[member]];
    return member;
}

static void groups_join(Groups *groups, const Term *one, const Term *other) {
    if (!other || !one->horizon || !other->horizon) return;
    uint32_t root = group_of(groups, other);
    groups->parents[group_of(groups, one)] = root;
}

void constraints_slice(ConstraintList *list, Term *const *terms, size_t count) {
    Groups groups = {0};
    for (size_t i = 0; i < count; i++) walk_add(&groups.walk, terms[i]);
    VECTOR_EACH (constraint, list) walk_add_constraint(&groups.walk, *constraint);
    uint32_t size = walk_count(&groups.walk);
    groups.parents = memory_allocate(size * sizeof *groups.parents);
    for (uint32_t i = 0; i < size; i++) {
        const Term *term = walk_term(&groups.walk, i);
        groups.parents[i] = i;
        if (!term_is_compound(term)) continue;
        groups_join(&groups, term, term->left);
        groups_join(&groups, term, term->right);
    }
    VECTOR_EACH (constraint, list) groups_join(&groups, (*constraint)->left, (*constraint)->right);

    bool *is_wanted = memory_allocate(size);
    for (size_t i = 0; i < count; i++) is_wanted[group_of(&groups, terms[i])] = true;
    size_t kept = 0;
    VECTOR_EACH (constraint, list) {
        const Term *left = (*constraint)->left, *right = (*constraint)->right;
        if (is_wanted[group_of(&groups, left->horizon || !right ? left : right)]) list->items[kept++] = *constraint;
    }
    list->count = kept;
    free(is_wanted);
    free(groups.parents);
    walk_free(&groups.walk);
}
