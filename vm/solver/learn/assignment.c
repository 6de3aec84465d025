#include "vm/solver/learn/assignment.h"

#include "vm/solver/learn/encode/encoding.h"

Condition *common_ancestor(Condition *one, Condition *other) {
    while (one != other) {
        if (condition_length(one) > condition_length(other))
            one = one->parent;
        else
            other = other->parent;
    }
    return one;
}

static void begin(Assignment *assignment, Condition *condition, Condition *kept) {
    assignment->exists = true;
    assignment->condition = condition;
    assignment->kept = kept;
    assignment->values.count = 0;
    table_truncate(&assignment->index, 0);
}

void assignment_read(Assignment *assignment, Encoding *encoding, Condition *condition, Condition *kept) {
    begin(assignment, condition, kept);
    VECTOR_EACH (unknown, &encoding->unknowns) {
        table_push(&assignment->index, (uintptr_t)unknown->term);
        VECTOR_PUSH(&assignment->values, affine_low(encoding_engine(encoding), unknown->affine));
    }
}

void assignment_copy(Assignment *assignment, const Assignment *source) {
    begin(assignment, source->condition, source->kept);
    for (size_t i = 0; i < source->values.count; i++) {
        table_push(&assignment->index, source->index.entries[i].key);
        VECTOR_PUSH(&assignment->values, source->values.items[i]);
    }
}

Bits assignment_variable(const Assignment *assignment, const Term *variable) {
    uint32_t place = table_find(&assignment->index, (uintptr_t)variable);
    return place == TABLE_NONE ? variable_default(variable) : assignment->values.items[place];
}

static Bits value_of(void *assignment, const Term *variable) {
    return assignment_variable(assignment, variable);
}

static Evaluation *fresh_evaluation(Assignment *assignment) {
    assignment->evaluation.value_of = value_of;
    assignment->evaluation.context = assignment;
    evaluation_reset(&assignment->evaluation);
    return &assignment->evaluation;
}

void assignment_evaluate(Assignment *assignment, Term *const *terms, size_t count, Bits *values) {
    Evaluation *evaluation = fresh_evaluation(assignment);
    for (size_t i = 0; i < count; i++) values[i] = evaluate_term(evaluation, terms[i]);
}

bool assignment_satisfies(Assignment *assignment, Condition *condition) {
    if (!assignment->exists) return false;
    Evaluation *evaluation = fresh_evaluation(assignment);
    const Condition *known = common_ancestor(condition, assignment->condition);
    for (const Condition *constraint = condition; constraint != known; constraint = constraint->parent)
        if (!evaluate_constraint(evaluation, constraint)) return false;
    assignment->condition = condition;
    return true;
}

void assignment_free(Assignment *assignment) {
    table_free(&assignment->index);
    VECTOR_FREE(&assignment->values);
    evaluation_free(&assignment->evaluation);
}
