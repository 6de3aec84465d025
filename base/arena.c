#include "base/arena.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { SMALLEST_BLOCK = 1024, LARGEST_BLOCK = 64 * 1024 };

typedef struct ArenaBlock {
    struct ArenaBlock *next;
    char bytes[];
} ArenaBlock;

static char *add_block(Arena *arena, size_t size) {
    ArenaBlock *block = memory_allocate(sizeof *block + size);
    block->next = arena->blocks;
    arena->blocks = block;
    return block->bytes;
}

void *arena_allocate(Arena *arena, size_t size) {
    size = (size + 7) & ~(size_t)7;
    if (!arena->next || size > (size_t)(arena->end - arena->next)) {
        if (arena->block_size < SMALLEST_BLOCK) arena->block_size = SMALLEST_BLOCK;
        /* A large piece gets a block of its own, so that the rest of the current one is not wasted. */
        if (size > arena->block_size / 2) return add_block(arena, size);
        arena->next = add_block(arena, arena->block_size);
        arena->end = arena->next + arena->block_size;
        if (arena->block_size < LARGEST_BLOCK) arena->block_size += arena->block_size / 16 * 8;
    }
    void *piece = arena->next;
    arena->next += size;
    return piece;
}

void *arena_copy(Arena *arena, const void *bytes, size_t length) {
    void *copy = arena_allocate(arena, length + 1);
    if (length) memcpy(copy, bytes, length);
    return copy;
}

void arena_free(Arena *arena) {
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
    *arena = (Arena){0};
}
