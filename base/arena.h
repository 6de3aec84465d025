/* Memory on the C heap that is handed out in pieces and released all at once. {0} is empty. */
#pragma once

#include <stddef.h>

typedef struct Arena {
    struct ArenaBlock *blocks;
    char *next, *end;
    size_t block_size;
} Arena;

/* Zeroed, aligned to 8 bytes, and never NULL. */
void *arena_allocate(Arena *arena, size_t size) __attribute__((returns_nonnull));

/* A copy followed by a NUL. */
void *arena_copy(Arena *arena, const void *bytes, size_t length) __attribute__((returns_nonnull));
void arena_free(Arena *arena);

#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_allocate(arena, sizeof(Type) * (size_t)(count)))
