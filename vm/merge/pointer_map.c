#include "vm/merge/pointer_map.h"

#include "vm/runtime/heap.h"

enum { FIRST_CAPACITY = 8 };

static PointerEntry *place_of(const PointerMap *map, const void *key) {
    size_t mask = map->capacity - 1, i = (uintptr_t)key * UINT64_C(0x9E3779B97F4A7C15) >> 32 & mask;
    while (map->entries[i].key && map->entries[i].key != key) i = (i + 1) & mask;
    return &map->entries[i];
}

PointerEntry *pointer_map_find(const PointerMap *map, const void *key) {
    PointerEntry *entry = map->count ? place_of(map, key) : NULL;
    return entry && entry->key ? entry : NULL;
}

static void grow(PointerMap *map) {
    PointerMap old = *map;
    map->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    map->entries = gc_allocate(map->capacity * sizeof(PointerEntry));
    for (size_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].key) *place_of(map, old.entries[i].key) = old.entries[i];
    }
}

PointerEntry *pointer_map_entry(PointerMap *map, const void *key) {
    if (4 * map->count >= 3 * map->capacity) grow(map);
    PointerEntry *entry = place_of(map, key);
    map->count += !entry->key;
    entry->key = key;
    return entry;
}
