/* A hash map from addresses, on the collected heap: it keeps its keys and values alive. {0} is empty. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct PointerEntry {
    const void *key;
    union {
        void *pointer;
        uint64_t number;
    };
} PointerEntry;

typedef struct PointerMap {
    PointerEntry *entries;
    size_t count, capacity;
} PointerMap;

/* NULL if the key is missing. */
PointerEntry *pointer_map_find(const PointerMap *map, const void *key);

/* The key's entry, whose value is zero if it is new. It moves when another key is added. */
PointerEntry *pointer_map_entry(PointerMap *map, const void *key);

/* The same for a hash code in place of an address. Its lowest bit does not count. */
static inline PointerEntry *pointer_map_entry_of_code(PointerMap *map, uint64_t code) {
    return pointer_map_entry(map, (const void *)(uintptr_t)(code | 1)); /* NOLINT(performance-no-int-to-ptr) */
}

static inline void *pointer_map_get(const PointerMap *map, const void *key) {
    const PointerEntry *entry = pointer_map_find(map, key);
    return entry ? entry->pointer : NULL;
}
