/* Every way from a term to a concrete value. Nothing else in the runtime or the natives asks the solver for one, which
 * tests/java/exactness.test.mjs checks; so no value is taken without a choice or the mark that paths are lost.
 *
 * All of these are for natives and slow paths, and give false after raising a signal. */
#pragma once

#include "vm/runtime/vm.h"

/* The values of some terms, any of which may be constant. If the path leaves one combination, that is all. If it
 * leaves at most 256, there is a path for each. Otherwise they are pinned to one, and the search is incomplete. */
bool make_concrete(Vm *vm, Term *const *terms, size_t count, Bits *values);

/* The same for one value; for the primitive arguments of the running native; and for elements of an array, after which
 * `data` can be read. Each writes the values back. */
bool make_value_concrete(Vm *vm, Value *value, PrimitiveType type);
bool make_arguments_concrete(Vm *vm);
bool make_elements_concrete(Vm *vm, Array *array, int32_t index, int32_t count);

/* Replaces by its constant each term that has only one value left. This constrains nothing and loses nothing. */
bool take_only_values(Vm *vm, Term **terms, size_t count);

/* Replaces the terms by the constants of their present label, for output alone: the program must not see them. Where
 * the solver cannot decide, the terms stay. */
bool peek_at_label(Vm *vm, Term **terms, size_t count);

/* Constrains the terms to their label, and replaces them by it. Only for a path that has ended in a solution, which
 * stands for all its inputs by that label anyway. It raises no signal. */
bool keep_to_label(Vm *vm, Term **terms, size_t count);

/* Whether terms have at most 256 combinations, and whether the path rules out that a boolean is false. */
bool have_few_values(Vm *vm, Term *const *terms, size_t count, bool *has_few);
bool is_implied(Vm *vm, Term *test, bool *holds);

/* Muli.label(): the user's own pin, which never branches. */
bool pin_value(Vm *vm, Value *value, PrimitiveType type);

/* Makes a choice for each possible value, as Muli.enumerate() does. Replaces the symbolic int or long that begins at
 * `slots`, which must be among the native's arguments or scratch slots. */
bool enumerate_slot(Vm *vm, Slot *slots, PrimitiveType type);

/* The condition with a constraint added that the term has other bits than these. */
Condition *condition_excluding(Condition *condition, Term *term, Bits bits);
