/* The parts of the solver's tests, and short ways to write terms. */
#pragma once

#include "tests/unit/main.h"
#include "vm/solver/solver.h"
#include "vm/solver/walk.h"

TCase *term_tests(void);
TCase *encoding_tests(void);
TCase *answer_tests(void);
TCase *chain_tests(void);
TCase *logic_tests(void);
TCase *easy_tests(void);
TCase *inexact_tests(void);

static inline Term *integer(Bits value) {
    return term_constant(TYPE_INT, value);
}

static inline Term *real(PrimitiveType type, double value) {
    return term_constant(type, bits_of_real(type, value));
}

static inline Term *named(PrimitiveType type, const char *name, Term *previous) {
    return term_variable(type, name, 1, previous);
}

/* Of the type that the JVM would give it. */
static inline Term *binary(Term *left, TermOperator operation, Term *right) {
    return term_binary(operation, operation >= TERM_COMPARE_L ? TYPE_INT : type_promoted(left->type), left, right);
}

static inline Condition *given(Condition *condition, Term *left, Relation relation, Bits right) {
    return condition_extend(condition, relation, left, term_constant(type_promoted(left->type), right));
}

static inline Condition *between(Condition *condition, Term *term, Bits low, Bits high) {
    return given(given(condition, term, RELATION_GREATER_EQUAL, low), term, RELATION_LESS_EQUAL, high);
}
