/* How String converts each char to upper or to lower case, in a locale without rules of its own. */
#pragma once

#include "vm/natives/text/tables.h"
#include "vm/natives/text/text_natives.h"

enum { LONGEST_EXPANSION = 3 };

/* A char that the mapping does not serve, such as ß, which becomes SS. */
typedef struct Expansion {
    int32_t source, length, characters[LONGEST_EXPANSION];
} Expansion;

typedef struct Casing {
    const Piecewise *mapping;
    VECTOR(Expansion) expansions;
    const Piecewise *keeps;                         /* whether a string of such chars is given back itself */
    const Piecewise *length;                        /* of its expansion, or 0 */
    const Piecewise *characters[LONGEST_EXPANSION]; /* of its expansion */
    Method *convert;                                /* the static method that a recipe calls */
} Casing;

/* For a method that is named toUpperCase or toLowerCase. NULL after signalling. */
const Casing *casing_of(Vm *vm, const Method *method);

const Expansion *casing_expansion(const Casing *casing, int32_t character);
