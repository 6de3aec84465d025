/* A hash index over a stack: entry i of the table stands for item i of its owner's array. Entries leave newest first,
 * which is all that backtracking needs. Several entries may have one key. {0} is empty. */
#pragma once

#include <stdint.h>

#include "base/vector.h"

#define TABLE_NONE UINT32_MAX

typedef struct TableEntry {
    uint64_t key;
    uint32_t next; /* the next older entry of its bucket */
} TableEntry;

typedef struct Table {
    TableEntry *entries;
    uint32_t *buckets;
    uint32_t count, capacity; /* of entries; there are as many buckets */
    unsigned shift;
} Table;

static inline uint64_t hash_mix(uint64_t hash, uint64_t value) {
    hash = (hash ^ value) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 29);
}

static inline uint32_t *table_bucket(const Table *table, uint64_t key) {
    return &table->buckets[key * UINT64_C(0x9e3779b97f4a7c15) >> table->shift];
}

static inline uint32_t table_scan(const Table *table, uint32_t entry, uint64_t key) {
    while (entry != TABLE_NONE && table->entries[entry].key != key) entry = table->entries[entry].next;
    return entry;
}

/* The newest entry with this key, or TABLE_NONE. */
static inline uint32_t table_find(const Table *table, uint64_t key) {
    return table->count ? table_scan(table, *table_bucket(table, key), key) : TABLE_NONE;
}

/* The next older entry with the key of this one, or TABLE_NONE. */
static inline uint32_t table_next(const Table *table, uint32_t entry) {
    return table_scan(table, table->entries[entry].next, table->entries[entry].key);
}

void table_grow(Table *table);

static inline void table_push(Table *table, uint64_t key) {
    if (UNLIKELY(table->count == table->capacity)) table_grow(table);
    uint32_t *bucket = table_bucket(table, key);
    table->entries[table->count] = (TableEntry){key, *bucket};
    *bucket = table->count++;
}

static inline void table_truncate(Table *table, uint32_t count) {
    while (table->count > count) {
        const TableEntry *entry = &table->entries[--table->count];
        *table_bucket(table, entry->key) = entry->next;
    }
}

void table_free(Table *table);
