#include "vm/solver/piecewise.h"

Piece piecewise_find(const Piecewise *function, int32_t value) {
    uint32_t first = 0;
    for (uint32_t end = function->count; first < end;) {
        uint32_t middle = (first + end) / 2;
        if (function->pieces[middle].high < value)
            first = middle + 1;
        else
            end = middle;
    }
    if (first < function->count && function->pieces[first].low <= value) return function->pieces[first];
    Piece gap = function->otherwise;
    gap.low = first ? function->pieces[first - 1].high + 1 : INT32_MIN;
    gap.high = first < function->count ? function->pieces[first].low - 1 : INT32_MAX;
    return gap;
}

Range piecewise_range(const Piecewise *function, Range operands) {
    Range results = {WIDE_INFINITY, -WIDE_INFINITY};
    operands = range_meet(operands, type_range(TYPE_INT));
    for (Wide next = operands.low; next <= operands.high;) {
        Piece piece = piecewise_find(function, (int32_t)next);
        Wide last = wide_min(piece.high, operands.high);
        results = range_join(results, (Range){piece_apply(piece, (Bits)next), piece_apply(piece, (Bits)last)});
        next = last + 1;
    }
    return results;
}
