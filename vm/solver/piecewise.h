/* A function of an int, given as a table of ranges, such as Character.isLetter or toUpperCase. */
#pragma once

#include "vm/solver/number.h"

/* For low <= x <= high the function is `value`, or x + `value` if it is a shift. */
typedef struct Piece {
    int32_t low, high;
    int32_t value;
    bool is_shift;
} Piece;

struct Piecewise {
    const char *name;      /* "Character.digit" */
    const char *arguments; /* shown after the operand: ", 16". May be NULL */
    PrimitiveType type;    /* of the result: int or narrower. Every piece stays within it */
    const Piece *pieces;   /* ascending, and none overlaps another */
    uint32_t count;
    Piece otherwise; /* for the ints that no piece has. Its bounds are not read, and as a shift its value is 0 */
};

/* The piece that holds a value. Between those of the table it is `otherwise`, with the bounds of the gap. */
Piece piecewise_find(const Piecewise *function, int32_t value);

static inline Bits piece_apply(Piece piece, Bits operand) {
    return piece.is_shift ? operand + piece.value : piece.value;
}

static inline Bits piecewise_apply(const Piecewise *function, Bits operand) {
    return piece_apply(piecewise_find(function, (int32_t)operand), operand);
}

/* Bounds of the results for some operands. */
Range piecewise_range(const Piecewise *function, Range operands);
