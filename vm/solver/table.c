#include "vm/solver/table.h"

#include <string.h>

void table_grow(Table *table) {
    table->capacity = table->capacity ? 2 * table->capacity : 64;
    table->shift = 64 - (unsigned)__builtin_ctz(table->capacity);
    table->entries = memory_resize(table->entries, table->capacity * sizeof *table->entries);
    table->buckets = memory_resize(table->buckets, table->capacity * sizeof *table->buckets);
    memset(table->buckets, 0xff, table->capacity * sizeof *table->buckets);
    for (uint32_t i = 0; i < table->count; i++) {
        uint32_t *bucket = table_bucket(table, table->entries[i].key);
        table->entries[i].next = *bucket;
        *bucket = i;
    }
}

void table_free(Table *table) {
    free(table->entries);
    free(table->buckets);
    *table = (Table){0};
}
