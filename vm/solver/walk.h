/* Visits terms without recursion and each shared subterm once. A walk numbers the terms that it has met, operands
 * first, and its user keeps what it knows about them in an array with the same numbers.
 * The collector does not see a walk: its user keeps the terms alive. */
#pragma once

#include "vm/solver/number.h"
#include "vm/solver/table.h"

typedef VECTOR(Term *) TermList;
typedef VECTOR(Condition *) ConstraintList;

typedef struct Walk {
    Table seen;
    TermList pending;
    VECTOR(uint32_t) cursors; /* for each pending list, how many of its items are known to be numbered */
    bool takes_shortcuts;     /* it visits a term's shortcut in place of its operands */
} Walk;

static inline uint32_t walk_count(const Walk *walk) {
    return walk->seen.count;
}

static inline Term *walk_term(const Walk *walk, uint32_t position) {
    return (Term *)(uintptr_t)walk->seen.entries[position].key; /* NOLINT(performance-no-int-to-ptr) */
}

/* TABLE_NONE if the walk has not met the term. */
static inline uint32_t walk_position(const Walk *walk, const Term *term) {
    return table_find(&walk->seen, (uintptr_t)term);
}

static inline void walk_truncate(Walk *walk, uint32_t count) {
    table_truncate(&walk->seen, count);
}

/* Numbers the subterms that are new, and returns the position of the term itself. */
uint32_t walk_add(Walk *walk, Term *term);
void walk_add_constraint(Walk *walk, const Condition *constraint);
void walk_free(Walk *walk);

/* These append each variable once, in order of declaration. */
void walk_variables(const Walk *walk, TermList *variables);
void term_variables(Term *term, TermList *variables);
void constraint_variables(const Condition *constraint, TermList *variables);

/* The values of terms under one assignment of their variables. */
typedef struct Evaluation {
    Bits (*value_of)(void *context, const Term *variable);
    void *context;
    Walk walk;
    VECTOR(Bits) values;
} Evaluation;

Bits evaluate_term(Evaluation *evaluation, Term *term);
bool evaluate_constraint(Evaluation *evaluation, const Condition *constraint);

/* Forgets the values so far, for a new assignment. */
void evaluation_reset(Evaluation *evaluation);
void evaluation_free(Evaluation *evaluation);

/* Replaces the contents of `list` with the constraints of a condition, oldest first. */
void constraints_of(Condition *condition, ConstraintList *list);

/* Keeps those constraints that shared variables connect with one of `terms`. */
void constraints_slice(ConstraintList *list, Term *const *terms, size_t count);
