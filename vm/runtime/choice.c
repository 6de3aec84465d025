#include "vm/runtime/choice.h"

#include "vm/runtime/operations.h"

typedef struct Constraint {
    Relation relation;
    Term *right;
    Term *left; /* NULL for the branch's own */
} Constraint;

static bool is_default(const Branch *branch, uint32_t alternative) {
    return branch->kind == BRANCH_SWITCH && alternative == branch->table->count;
}

static Term *key_term(const Branch *branch, uint32_t index) {
    return term_constant(TYPE_INT, branch->table->cases[index].key);
}

static inline Constraint constraint_of(const Branch *branch, uint32_t alternative) {
    static const Relation comparisons[] = {RELATION_LESS, RELATION_EQUAL, RELATION_GREATER};
    switch (branch->kind) {
    case BRANCH_COMPARE: return (Constraint){comparisons[alternative], branch->right};
    case BRANCH_SWITCH: return (Constraint){RELATION_EQUAL, key_term(branch, alternative)};
    case BRANCH_COST: return (Constraint){alternative ? branch->relation : RELATION_EQUAL, branch->right};
    case BRANCH_CASES:
        return (Constraint){RELATION_NOT_EQUAL, term_constant(TYPE_INT, 0), term_operand(branch->right, alternative)};
    case BRANCH_INDEX:
        if (alternative == branch->count - 1) return (Constraint){RELATION_OUTSIDE, branch->right};
        return (Constraint){RELATION_EQUAL, term_constant(TYPE_INT, alternative)};
    default: return (Constraint){branch->relation ^ alternative, branch->right};
    }
}

Condition *branch_constrain(const Branch *branch, uint32_t alternative, Condition *condition) {
    if (LIKELY(!is_default(branch, alternative))) {
        Constraint constraint = constraint_of(branch, alternative);
        return condition_extend(condition, constraint.relation, constraint.left ? constraint.left : branch->left,
                                constraint.right);
    }
    for (uint32_t i = 0; i < branch->table->count; i++)
        condition = condition_extend(condition, RELATION_NOT_EQUAL, branch->left, key_term(branch, i));
    return condition;
}

void branch_format(Buffer *out, const Branch *branch, uint32_t alternative) {
    if (!is_default(branch, alternative)) {
        Constraint constraint = constraint_of(branch, alternative);
        constraint_format(out, constraint.relation, constraint.left ? constraint.left : branch->left, constraint.right);
        return;
    }
    if (branch->table->count == 0) buffer_add(out, "true");
    for (uint32_t i = 0; i < branch->table->count; i++) {
        if (i) buffer_add(out, " && ");
        constraint_format(out, RELATION_NOT_EQUAL, branch->left, key_term(branch, i));
    }
}

void branch_refuse_for_good(Vm *vm) {
    vm->lacking =
        "the class library branched on a symbolic value while it set itself up, which it does once for all paths";
    throw_new(vm, "java/lang/IllegalStateException", "%s", vm->lacking);
}
