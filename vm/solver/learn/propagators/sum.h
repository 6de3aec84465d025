/* Linear inequalities, each under a condition. */
#pragma once

#include "vm/solver/learn/core/engine.h"

typedef struct Addend {
    View view;
    int64_t factor; /* positive */
    int64_t span;   /* how far it can move the sum; sum_add fills this in */
} Addend;

/* If the condition holds, the addends come to at most `limit`. The widest is first. */
typedef struct Sum {
    Propagator propagator;
    Literal condition;
    int64_t limit;
    uint32_t count;
    Addend addends[];
} Sum;

/* No two addends share a variable, and their magnitudes with that of `limit` come to less than 2^62. Changes them. */
void sum_add(Engine *engine, Literal condition, Addend *addends, size_t count, int64_t limit);

/* NULL for another kind of propagator. */
const Sum *sum_of(const Propagator *propagator);
