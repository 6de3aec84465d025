/* The digits of an integer. Only a radix that is a power of two can be unsigned. */
#pragma once

#include "vm/runtime/text/characters.h"

Object *digits_of_constant(Vm *vm, Bits value, PrimitiveType type, unsigned radix, bool is_unsigned);

/* The boolean that an integer, whose sign is known, has at most that many digits. */
Term *digits_suffice(Term *term, unsigned radix, bool is_negative, unsigned count);

/* The text of an integer with that sign and exactly that many digits. */
Object *digits_of_term(Vm *vm, Term *term, unsigned radix, bool is_negative, unsigned count);

/* The text of a negative integer that is taken as unsigned. */
Object *digits_of_all_bits(Vm *vm, Term *term, unsigned radix);
