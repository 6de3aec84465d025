/* How a person makes the JDK's common types in a test. Their own constructors are too many, or read the machine. */
#pragma once

#include "vm/runtime/free/catalogue.h"

bool has_recipe(const Class *class);

/* Those for `class` that give a `declared`. */
void add_recipes(Vm *vm, Class *class, Class *declared, Ways *ways);
