#include "vm/merge/range_table.h"

#include "vm/runtime/heap.h"

/* Terms that were made one after the other are mostly asked for so too, so those of one block stay together. */
enum { FIRST_CAPACITY = 16, TERM_SHIFT = 5, BLOCK_SHIFT = 9 };

typedef struct RangeEntry {
    const Term *term;
    int64_t low, high;
} RangeEntry;

static RangeEntry *place_of(const RangeTable *table, const Term *term) {
    uintptr_t address = (uintptr_t)term;
    size_t mask = table->capacity - 1;
    size_t i = (((address >> BLOCK_SHIFT) * UINT64_C(0x9E3779B97F4A7C15) >> 32) + (address >> TERM_SHIFT)) & mask;
    while (table->entries[i].term && table->entries[i].term != term) i = (i + 1) & mask;
    return &table->entries[i];
}

bool range_table_get(const RangeTable *table, const Term *term, Range *range) {
    const RangeEntry *entry = table->count ? place_of(table, term) : NULL;
    if (!entry || !entry->term) return false;
    if (range) *range = (Range){entry->low, entry->high};
    return true;
}

static void grow(RangeTable *table) {
    RangeTable old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    size_t size = table->capacity * sizeof(RangeEntry);
    table->entries = memset(GC_malloc_atomic(size), 0, size);
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].term) *place_of(table, old.entries[i].term) = old.entries[i];
    }
}

void range_table_add(RangeTable *table, const Term *term, Range range) {
    if (2 * table->count >= table->capacity) grow(table);
    *place_of(table, term) = (RangeEntry){term, (int64_t)range.low, (int64_t)range.high};
    table->count++;
}
