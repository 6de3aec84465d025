/* From terms and constraints to the cells of a store. Java's wrap-around is kept exactly. */
#pragma once

#include "vm/solver/chain/form.h"

/* Gives each subterm a form in Store.forms. */
void compile_subterms(Store *store, Term *root);

/* A form that equals the term's value, or for a floating-point term its rank. */
void compile_term(Store *store, Term *term, Form *form);

/* Adds one constraint, without propagating it. */
void compile_constraint(Store *store, Relation relation, Term *left, Term *right);

/* The values that stand in one of the first six relations, other than !=, to `value`. */
Range relation_range(Relation relation, Wide value);
