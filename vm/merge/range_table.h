/* A hash map from terms to ranges that fit a long. It can be as large as a merged loop is long, so the collector does
 * not look into it: its user keeps the terms alive. {0} is empty. */
#pragma once

#include "vm/solver/number.h"

typedef struct RangeTable {
    struct RangeEntry *entries;
    size_t count, capacity;
} RangeTable;

/* False if the term is missing. `range` may be NULL. */
bool range_table_get(const RangeTable *table, const Term *term, Range *range);

/* The term must be missing. */
void range_table_add(RangeTable *table, const Term *term, Range range);
