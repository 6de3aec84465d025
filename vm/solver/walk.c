#include "vm/solver/walk.h"

#include "vm/solver/piecewise.h"

static bool is_new(const Walk *walk, const Term *term) {
    return term && walk_position(walk, term) == TABLE_NONE;
}

static Term *new_item(Walk *walk, const Term *list) {
    for (uint32_t *cursor = &VECTOR_LAST(&walk->cursors); *cursor < list->list.count; ++*cursor)
        if (is_new(walk, list->list.items[*cursor])) return list->list.items[*cursor];
    walk->cursors.count--;
    return NULL;
}

/* The first operand that has no number yet, or NULL. */
static inline Term *new_operand(Walk *walk, const Term *term) {
    if (!term_is_compound(term)) return NULL;
    if (term->operation == TERM_LIST) return new_item(walk, term);
    if (term->has_shortcut && walk->takes_shortcuts) return is_new(walk, term->shortcut) ? term->shortcut : NULL;
    if (is_new(walk, term->left)) return term->left;
    if (is_new(walk, term->right)) return term->right;
    return term_operand_count(term) == 3 && is_new(walk, term->third) ? term->third : NULL;
}

static inline void enter(Walk *walk, Term *term) {
    VECTOR_PUSH(&walk->pending, term);
    if (term->operation == TERM_LIST) VECTOR_PUSH(&walk->cursors, 0);
}

uint32_t walk_add(Walk *walk, Term *term) {
    uint32_t position = walk_position(walk, term);
    if (position != TABLE_NONE) return position;
    enter(walk, term);
    while (walk->pending.count) {
        Term *operand = new_operand(walk, VECTOR_LAST(&walk->pending));
        if (operand)
            enter(walk, operand);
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
    VECTOR_FREE(&walk->cursors);
}

static int compare_declarations(const void *one, const void *other) {
    const Term *first = *(Term *const *)one, *second = *(Term *const *)other;
    if (first->variable.index != second->variable.index) return first->variable.index < second->variable.index ? -1 : 1;
    return strcmp(first->variable.name, second->variable.name);
}

void walk_variables(const Walk *walk, TermList *variables) {
    size_t first = variables->count;
    for (uint32_t i = 0; i < walk_count(walk); i++)
        if (walk_term(walk, i)->operation == TERM_VARIABLE) VECTOR_PUSH(variables, walk_term(walk, i));
    if (variables->count > first)
        qsort(variables->items + first, variables->count - first, sizeof(Term *), compare_declarations);
}

void term_variables(Term *term, TermList *variables) {
    constraint_variables(&(Condition){.left = term}, variables);
}

void constraint_variables(const Condition *constraint, TermList *variables) {
    Walk walk = {0};
    walk_add_constraint(&walk, constraint);
    walk_variables(&walk, variables);
    walk_free(&walk);
}

static Bits known_value(const Evaluation *evaluation, const Term *term) {
    return term ? evaluation->values.items[walk_position(&evaluation->walk, term)] : 0;
}

static bool items_differ(const Evaluation *evaluation, const Term *list) {
    Table seen = {0};
    for (uint32_t i = 0; i < list->list.count; i++) {
        uint64_t value = (uint64_t)known_value(evaluation, list->list.items[i]);
        if (table_find(&seen, value) == TABLE_NONE) table_push(&seen, value);
    }
    bool differ = seen.count == list->list.count;
    table_free(&seen);
    return differ;
}

static bool fits(const Evaluation *evaluation, const Term *term) {
    return !term_can_overflow(term) ||
           !operation_overflows(term->operation, term->type, known_value(evaluation, term->left),
                                known_value(evaluation, term->right));
}

static Bits next_value(const Evaluation *evaluation, const Term *term) {
    if (term->operation == TERM_CONSTANT) return term->constant;
    if (term->operation == TERM_VARIABLE) return evaluation->value_of(evaluation->context, term);
    if (term->operation == TERM_LIST) return 0;
    if (term->has_shortcut && evaluation->walk.takes_shortcuts) return known_value(evaluation, term->shortcut);
    Bits left = known_value(evaluation, term->left), right = known_value(evaluation, term->right);
    switch (term->operation) {
    case TERM_FMA: return apply_fma(term->type, left, right, known_value(evaluation, term->third));
    case TERM_CONDITIONAL: return left ? right : known_value(evaluation, term->third);
    case TERM_FITS: return fits(evaluation, term->left);
    case TERM_PIECEWISE: return piecewise_apply(term->pieces, left);
    case TERM_ELEMENT:
        return known_value(evaluation, term->right->list.items[nearest_index(left, term->right->list.count)]);
    case TERM_DISTINCT: return items_differ(evaluation, term->left);
    default: return term_apply(term->operation, term->type, term->left->type, left, right);
    }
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
    if (constraint->relation == RELATION_NO_OVERFLOW) {
        return !term_can_overflow(left) ||
               !operation_overflows(left->operation, left->type, evaluate_term(evaluation, left->left),
                                    left->right ? evaluate_term(evaluation, left->right) : 0);
    }
    Bits value = evaluate_term(evaluation, left);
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
        for (uint32_t j = 0; j < term_operand_count(term); j++) groups_join(&groups, term, term_operand(term, j));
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
