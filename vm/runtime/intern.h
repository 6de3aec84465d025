/* The one string with given contents. What a path interns is its own, and is forgotten with it. */
#pragma once

#include "vm/runtime/object.h"

/* String.intern(), of a concrete string. */
Object *string_intern(Vm *vm, Object *string);

bool string_is_interned(Vm *vm, const Object *string);

/* The string of a literal, from the modified UTF-8 of a class file. */
Object *string_literal(Vm *vm, const char *text);

/* Whether the literal is the same object on every path, so that an instruction may keep it. */
bool literal_is_lasting(Vm *vm, const Object *literal);

/* A copy of a concrete string that no trail has touched, and that counts as older than every search. */
Object *string_lasting_copy(Vm *vm, Object *string);
