/* The ways to an object that a test cannot construct: a builder, a constant, or a method that hands it out, as with an
 * iterator of a private class. */
#pragma once

#include "vm/cases/inputs/kinds.h"
#include "vm/runtime/free/catalogue.h"

/* They are looked for in the class's own nest, and in that of the tested class. */
void add_distant_makers(const Names *names, const Kinds *kinds, Class *class, Ways *ways);

/* Puts before the other ways the class's public static methods without parameters that give one. */
void add_plain_factories(const Names *names, Class *class, Ways *ways);

/* The class and all that are nested in it, at any depth. */
Classes nest_below(Vm *vm, Class *class);
