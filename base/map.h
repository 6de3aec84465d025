/* A hash map on the C heap from byte strings, which it copies, to non-NULL pointers, which it does not own.
 * {0} is empty. The garbage collector does not scan it. */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef struct MapEntry {
    char *key; /* NUL-terminated; NULL in a free entry */
    void *value;
    uint32_t length, hash;
} MapEntry;

typedef struct Map {
    MapEntry *entries;
    size_t count, capacity;
} Map;

uint32_t hash_bytes(const void *bytes, size_t length);

void *map_get(const Map *map, const char *key);
void *map_get_bytes(const Map *map, const void *key, size_t length);

/* These return the value that the key had before, or NULL. */
void *map_put(Map *map, const char *key, void *value);
void *map_put_bytes(Map *map, const void *key, size_t length, void *value);
void *map_remove(Map *map, const char *key);

/* Empties the map, passing each value to `free_value` unless that is NULL. */
void map_free(Map *map, void (*free_value)(void *));

/* The first used entry after `entry` (NULL: the first of all), or NULL. */
MapEntry *map_next(const Map *map, MapEntry *entry);

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define MAP_EACH(entry, map) for (MapEntry *entry = map_next(map, NULL); entry; (entry) = map_next(map, entry))
