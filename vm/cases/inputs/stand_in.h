/* The lambdas and anonymous classes that a test passes for an interface or an abstract class. In a search, each call
 * on one gives a new free value. */
#pragma once

#include "vm/cases/inputs/caller.h"
#include "vm/natives/invoke/builder.h"

bool can_stand_in(const Names *names, Class *class);

/* Those that a subclass must have. */
Methods abstract_methods(Class *class);

/* A subclass that has its constructors, and whose other methods are yet to be built. */
Builder stand_in_begin(const Names *names, Class *class);

/* What the class is a stand-in for, or NULL. */
Class *stood_in_for(const Class *class);

void add_stand_ins(const Names *names, Class *class, Ways *ways);

/* For every input that a maker has made. */
void stand_in_note_made(Vm *vm, const Part *part, const Object *object);
