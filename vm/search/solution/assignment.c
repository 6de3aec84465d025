#include "vm/search/solution/assignment.h"

#include "vm/solver/logic.h"
#include "vm/solver/substitute.h"

/* For a search inside another. The lists are on the collected heap. */
typedef struct Assignment {
    Surroundings surroundings;
    Term **outer; /* by index */
    VECTOR(Term *) own;
    Term **values; /* for each own variable: NULL, a term over the outer ones, or its label */
    Map places;    /* from an own variable to its value's place */
    /* What the last substitution has met. */
    bool has_met_outer, has_met_own, has_met_unknown;
} Assignment;

static Verdict label_all(Vm *vm, Term **terms, size_t count) {
    Bits few[4], *values = count <= COUNT_OF(few) ? few : memory_resize(NULL, count * sizeof *values);
    Verdict verdict = solver_label(vm->solver, vm->condition, terms, count, values);
    for (size_t i = 0; verdict == VERDICT_CONSISTENT && i < count; i++)
        terms[i] = term_constant(terms[i]->type, values[i]);
    if (values != few) free(values);
    return verdict;
}

static bool is_outer(const Assignment *assignment, const Term *variable) {
    uint32_t index = variable->variable.index;
    return index <= assignment->surroundings.variables->variable.index && assignment->outer[index] == variable;
}

static Term **place_of(const Assignment *assignment, const Term *term) {
    return map_get_bytes(&assignment->places, (const void *)&term, sizeof(const Term *));
}

static void list_variables(Vm *vm, Assignment *assignment) {
    Term *last = assignment->surroundings.variables;
    assignment->outer = gc_allocate((last->variable.index + 1) * sizeof(Term *));
    for (Term *each = last; each; each = each->variable.previous) assignment->outer[each->variable.index] = each;
    for (Term *each = vm->variables; each && !is_outer(assignment, each); each = each->variable.previous)
        GC_PUSH(&assignment->own, each);
    assignment->values = gc_allocate((assignment->own.count + 1) * sizeof(Term *));
    for (size_t i = 0; i < assignment->own.count; i++)
        map_put_bytes(&assignment->places, (const void *)&assignment->own.items[i], sizeof(Term *),
                      (void *)&assignment->values[i]);
}

static Term *replace(void *context, Term *variable) {
    Assignment *assignment = context;
    Term **place = place_of(assignment, variable);
    assignment->has_met_own |= place != NULL;
    assignment->has_met_unknown |= place && !*place;
    assignment->has_met_outer |= !place || (*place && (*place)->operation != TERM_CONSTANT);
    return place && *place ? *place : variable;
}

static void substitute(Assignment *assignment, Term **terms, size_t count) {
    assignment->has_met_outer = assignment->has_met_own = assignment->has_met_unknown = false;
    terms_substitute(terms, count, replace, assignment);
}

static void follow_equation(Assignment *assignment, const Term *variable, Term *other) {
    Term **place = place_of(assignment, variable);
    if (!place || *place) return;
    substitute(assignment, &other, 1);
    if (assignment->has_met_outer && !assignment->has_met_unknown)
        *place = variable->type < TYPE_INT ? term_unary(TERM_CONVERT, variable->type, other) : other;
}

typedef VECTOR(Condition *) Constraints;

/* Whether the constraints on own variables hold with their values wherever those on outer variables alone do. */
static Verdict refute(Vm *vm, Assignment *assignment, Constraints constraints) {
    Condition *condition = assignment->surroundings.condition;
    Term *demand = term_boolean(true);
    for (size_t i = constraints.count; i-- > 0;) {
        const Condition *constraint = constraints.items[i];
        Term *test = term_relation(constraint->relation, constraint->left, constraint->right);
        substitute(assignment, &test, 1);
        if (assignment->has_met_own)
            demand = term_and(demand, test);
        else
            condition = condition_repeat(condition, constraint);
    }
    if (demand->operation == TERM_CONSTANT) return demand->constant ? VERDICT_INCONSISTENT : VERDICT_CONSISTENT;
    return solver_check(vm->solver, condition_require(condition, term_not(demand), NULL));
}

/* An own variable that is equal to a term over outer ones takes that term, which is right whatever they are. */
static Verdict assign(Vm *vm, Assignment *assignment, Term **terms, size_t count, bool *is_pinned) {
    Constraints constraints = {0};
    for (Condition *each = vm->condition; each != assignment->surroundings.condition && each; each = each->parent)
        GC_PUSH(&constraints, each);
    for (size_t i = constraints.count; i-- > 0;) {
        const Condition *constraint = constraints.items[i];
        if (constraint->relation != RELATION_EQUAL) continue;
        follow_equation(assignment, constraint->left, constraint->right);
        follow_equation(assignment, constraint->right, constraint->left);
    }
    Verdict verdict = label_all(vm, assignment->own.items, assignment->own.count);
    if (verdict != VERDICT_CONSISTENT) return verdict;
    for (size_t i = 0; i < assignment->own.count; i++) {
        if (!assignment->values[i]) assignment->values[i] = assignment->own.items[i];
    }
    substitute(assignment, terms, count);
    verdict = assignment->has_met_own ? refute(vm, assignment, constraints) : VERDICT_INCONSISTENT;
    *is_pinned = verdict != VERDICT_INCONSISTENT;
    return verdict == VERDICT_INTERRUPTED ? verdict : VERDICT_CONSISTENT;
}

Verdict assign_own_variables(Vm *vm, Surroundings surroundings, Term **terms, size_t count, bool *is_pinned) {
    if (!surroundings.variables) return label_all(vm, terms, count);
    Assignment assignment = {.surroundings = surroundings};
    list_variables(vm, &assignment);
    Verdict verdict = assignment.own.count ? assign(vm, &assignment, terms, count, is_pinned) : VERDICT_CONSISTENT;
    map_free(&assignment.places, NULL);
    return verdict;
}
