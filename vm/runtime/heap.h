/* The collected heap, which is Boehm's. It finds pointers, also into the middle of blocks, in its own blocks and on
 * the main thread's stack, but not in memory from malloc. */
#pragma once

#include <gc.h>
#include <stdbool.h>

#include "base/memory.h"
#include "base/vector.h"

enum { GRANULE = 16, SMALL_GRANULES = 32 };

/* Free lists by size, so that most allocations are a few inline instructions. */
typedef struct Heap {
    void *scanned[SMALL_GRANULES + 1];
    void *primitive[SMALL_GRANULES + 1]; /* for arrays of primitives, of which only the header is scanned */
} Heap;

void heap_start(void);
/* Makes collections rarer, since each will mark the trees that a debugger keeps. */
void heap_expect_trees(void);
void *heap_refill(Heap *heap, size_t size) __attribute__((returns_nonnull));

/* Zeroed and scanned. */
static inline void *heap_allocate(Heap *heap, size_t size) {
    size_t granules = (size + GRANULE - 1) / GRANULE;
    if (UNLIKELY(granules > SMALL_GRANULES || !heap->scanned[granules])) return heap_refill(heap, size);
    void **block = heap->scanned[granules];
    heap->scanned[granules] = *block;
    *block = NULL;
    return block;
}

void *heap_allocate_primitive_array(Heap *heap, size_t size) __attribute__((returns_nonnull));

/* Whether `extra` more bytes fit under `limit`, collecting first if that could help. */
bool heap_has_room(size_t limit, size_t extra);

/* Lets a collection be given up while the function, which may be NULL, says so. */
void heap_yield_to(bool (*is_needed)(void *context), void *context);

/* How much of the process is resident beyond this heap, as far as can be told. */
size_t heap_bytes_elsewhere(void);

/* For callers with no Heap at hand. */
void *gc_allocate(size_t size) __attribute__((returns_nonnull));
void *gc_resize(void *memory, size_t size) __attribute__((returns_nonnull));
char *gc_string(const char *text, size_t length) __attribute__((returns_nonnull));
char *gc_format(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
const char *gc_string_or_null(const char *text);

/* A copy of a list of strings that ends with NULL, or is NULL. */
const char *const *gc_strings(const char *const *strings);

/* Grows a VECTOR whose elements the collector must see. Such a vector is never freed. */
#define GC_PUSH(vector, ...) VECTOR_PUSH_WITH(gc_resize, vector, __VA_ARGS__)
