/* A function of one character as a table for the solver. It is made by calling the JDK's own method for every value, so
 * it agrees with the Unicode version of that JDK. Tables are kept as long as the VM. */
#pragma once

#include "vm/natives/natives.h"
#include "vm/runtime/text/lookup.h"

enum { CHAR_COUNT = 0x10000, CODE_POINT_COUNT = 0x110000 };

typedef struct TableRequest {
    Method *method;
    const Slot *arguments; /* concrete, except for the character */
    unsigned position;     /* of the character among them */
    bool is_for_chars;     /* otherwise for every int */
    /* What the table holds of a result that is a char[]: its length for 0, or else that element, counted from 1. */
    uint8_t element;
    const char *name, *shown_arguments;   /* as Piecewise has them */
    const Piecewise *only_where_negative; /* NULL; or a table, and this one is 0 where that is not negative */
} TableRequest;

/* NULL after signalling; the native then runs again. Without a signal, NULL says that the arguments are not of a kind
 * that a table can be kept for. */
const Piecewise *table_for(Vm *vm, TableRequest request);

/* The same for a static method of Character that takes an int alone, which completes the request. */
const Piecewise *table_of_character(Vm *vm, const char *name, const char *descriptor, TableRequest request);

/* What the table gives for a term, which may be constant. */
Term *table_apply(const Piecewise *table, Term *operand);

/* Runs the native's own method as a table of the symbolic argument at `position`. A boolean result is a choice. */
Value native_by_table(Vm *vm, Slot *arguments, unsigned position, const char *shown_arguments);
