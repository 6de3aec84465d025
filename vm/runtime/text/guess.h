/* Text with a part that no term can express, such as whether a sigma ends a word. A new variable stands for that part,
 * so the path covers every input that it should, and some that it should not. Only a solution must be exact: its label
 * is held against what the JDK computes. */
#pragma once

#include "vm/runtime/text/recipe.h"

/* `guessed` has a length, which is that of the deferred string `exact`. */
void guess_note(Vm *vm, const Object *guessed, Object *exact);

/* For a path that has ended in a solution, while the interpreter is not running: constrains it to a label under which
 * the guesses of its search are right. False, with a message in Vm.error, if its own label is no such. */
bool guesses_settle(Vm *vm);
