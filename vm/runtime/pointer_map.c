#include "vm/runtime/pointer_map.h"

#include "vm/runtime/heap.h"

enum { FIRST_CAPACITY = 8 };

/* Terms that were made one after the other are mostly asked for so too, and share a cache line here. */
static PointerEntry *place_of(const PointerMap *map, const void *key) {
    uintptr_t address = (uintptr_t)key;
    size_t mask = map->capacity - 1;
    size_t i = (((address & ~(uintptr_t)0x60) * UINT64_C(0x9E3779B97F4A7C15) >> 32) ^ (address >> 5 & 3)) & mask;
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
