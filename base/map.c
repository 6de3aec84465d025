#include "base/map.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

uint32_t hash_bytes(const void *bytes, size_t length) {
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++) hash = (hash ^ ((const uint8_t *)bytes)[i]) * 16777619U;
    return hash ^ (hash >> 15);
}

static MapEntry *probe(const Map *map, const void *key, size_t length, uint32_t hash) {
    for (size_t i = hash;; i++) {
        MapEntry *entry = &map->entries[i & (map->capacity - 1)];
        if (!entry->key) return entry;
        if (entry->hash == hash && entry->length == length && memcmp(entry->key, key, length) == 0) return entry;
    }
}

static void grow(Map *map) {
    Map larger = {.count = map->count, .capacity = map->capacity ? 2 * map->capacity : 16};
    larger.entries = memory_allocate(larger.capacity * sizeof(MapEntry));
    MAP_EACH (entry, map) *probe(&larger, entry->key, entry->length, entry->hash) = *entry;
    free(map->entries);
    *map = larger;
}

void *map_get_bytes(const Map *map, const void *key, size_t length) {
    return map->count ? probe(map, key, length, hash_bytes(key, length))->value : NULL;
}

void *map_get(const Map *map, const char *key) {
    return map_get_bytes(map, key, strlen(key));
}

void *map_put_bytes(Map *map, const void *key, size_t length, void *value) {
    if (3 * (map->count + 1) > 2 * map->capacity) grow(map);
    uint32_t hash = hash_bytes(key, length);
    MapEntry *entry = probe(map, key, length, hash);
    void *before = entry->value;
    if (!entry->key) {
        *entry = (MapEntry){.key = string_copy_length(key, length), .length = (uint32_t)length, .hash = hash};
        map->count++;
    }
    entry->value = value;
    return before;
}

void *map_put(Map *map, const char *key, void *value) {
    return map_put_bytes(map, key, strlen(key), value);
}

void *map_remove(Map *map, const char *key) {
    if (!map->count) return NULL;
    size_t length = strlen(key);
    MapEntry *entry = probe(map, key, length, hash_bytes(key, length));
    if (!entry->key) return NULL;
    void *before = entry->value;
    free(entry->key);
    *entry = (MapEntry){0};
    map->count--;
    /* The entries that follow may have been displaced by this one, so each is placed anew. */
    for (size_t i = (size_t)(entry - map->entries) + 1;; i++) {
        MapEntry *next = &map->entries[i & (map->capacity - 1)];
        if (!next->key) return before;
        MapEntry moved = *next;
        *next = (MapEntry){0};
        *probe(map, moved.key, moved.length, moved.hash) = moved;
    }
}

void map_free(Map *map, void (*free_value)(void *)) {
    for (size_t i = 0; i < map->capacity; i++) {
        if (map->entries[i].key && free_value) free_value(map->entries[i].value);
        free(map->entries[i].key);
    }
    free(map->entries);
    *map = (Map){0};
}

MapEntry *map_next(const Map *map, MapEntry *entry) {
    for (size_t i = entry ? (size_t)(entry - map->entries) + 1 : 0; i < map->capacity; i++) {
        if (map->entries[i].key) return &map->entries[i];
    }
    return NULL;
}
