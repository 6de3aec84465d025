#include "vm/merge/origin.h"

#include "vm/runtime/native.h"
#include "vm/solver/logic.h"
#include "vm/solver/table.h"

Imposition *imposition_new(Vm *vm) {
    Imposition *origin = heap_allocate(&vm->heap, sizeof *origin);
    *origin = (Imposition){stack_snapshot(vm), native_method(vm)->name};
    return origin;
}

const Imposition *condition_imposition(const Condition *constraint) {
    return condition_origin(constraint);
}

static bool connects(const Term *term, TermOperator operation) {
    return term->operation == operation && term->is_boolean;
}

/* A boolean that must be true, or else false. */
typedef struct Demand {
    Term *test;
    bool is_negated;
} Demand;

static bool is_negation(const Term *term) {
    return term->operation == TERM_EQUAL && term->notation == NOTATION_LOGICAL;
}

bool impose(Vm *vm, Term *test, Imposition *origin) {
    VECTOR(Demand) pending = {0};
    Table seen = {0};
    bool can_hold = true;
    GC_PUSH(&pending, (Demand){term_truth(test), false});
    while (pending.count && can_hold) {
        Demand demand = VECTOR_POP(&pending);
        Term *term = term_is_indicator(demand.test) ? demand.test->left : demand.test;
        uint64_t key = (uintptr_t)term + demand.is_negated;
        if (table_find(&seen, key) != TABLE_NONE) continue;
        table_push(&seen, key);
        if (term->operation == TERM_CONSTANT) {
            can_hold = !term->constant == demand.is_negated;
        } else if (is_negation(term)) {
            GC_PUSH(&pending, (Demand){term->left, !demand.is_negated});
        } else if (connects(term, demand.is_negated ? TERM_OR : TERM_AND)) {
            GC_PUSH(&pending, (Demand){term->right, demand.is_negated});
            GC_PUSH(&pending, (Demand){term->left, demand.is_negated});
        } else {
            vm->condition = condition_require(vm->condition, demand.is_negated ? term_not(term) : term, origin);
        }
    }
    GC_reachable_here(test);
    table_free(&seen);
    if (!can_hold) {
        vm->condition = condition_require(vm->condition, term_boolean(false), origin);
        vm_signal(vm, OUTCOME_INCONSISTENT);
    }
    return can_hold;
}
