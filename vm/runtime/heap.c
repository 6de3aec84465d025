#include "vm/runtime/heap.h"

#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/buffer.h"

enum {
    ARRAY_HEADER_SIZE = 32,
    MARK_STEPS_PER_QUESTION = 128,
    /* So that a client that never stops asking cannot put collecting off for good. */
    MOST_BYTES_BEFORE_COLLECTING = 1 << 30,
    /* Every collection marks all loaded classes, so a small heap must not be collected too often. */
    LEAST_BYTES_BETWEEN_COLLECTIONS = 16 << 20,
};

/* The collector's ordinary kind pads each block by a byte, which would turn every 32-byte object into 48. */
static int scanned_kind, primitive_kind;

static void *out_of_memory(size_t size) {
    (void)size;
    memory_exhausted();
}

void heap_start(void) {
    if (scanned_kind) return;
    if (!GC_is_init_called()) {
        GC_set_all_interior_pointers(1);
        GC_set_handle_fork(1);
        GC_INIT();
    }
    GC_set_warn_proc(GC_ignore_warn_proc);
    GC_set_oom_fn(out_of_memory);
    GC_set_min_bytes_allocd(LEAST_BYTES_BETWEEN_COLLECTIONS);
    GC_expand_hp(LEAST_BYTES_BETWEEN_COLLECTIONS);
    scanned_kind = (int)GC_new_kind(GC_new_free_list(), GC_DS_LENGTH, 1, 1);
    primitive_kind = (int)GC_new_kind(GC_new_free_list(), ARRAY_HEADER_SIZE | GC_DS_LENGTH, 0, 1);
}

void heap_expect_trees(void) {
    GC_set_min_bytes_allocd((size_t)4 * LEAST_BYTES_BETWEEN_COLLECTIONS);
}

static void *take(void **lists, int kind, size_t size) {
    size_t granules = (size + GRANULE - 1) / GRANULE;
    if (granules > SMALL_GRANULES) return GC_generic_malloc(size, kind);
    if (!lists[granules]) GC_generic_malloc_many(granules * GRANULE, kind, &lists[granules]);
    void **block = lists[granules];
    if (!block) return out_of_memory(size);
    lists[granules] = *block;
    *block = NULL;
    return block;
}

void *heap_refill(Heap *heap, size_t size) {
    return take(heap->scanned, scanned_kind, size);
}

void *heap_allocate_primitive_array(Heap *heap, size_t size) {
    return take(heap->primitive, primitive_kind, size);
}

static struct {
    bool (*is_needed)(void *context);
    void *context;
    unsigned steps;
} yielding;

static int should_yield(void) {
    return yielding.steps++ % MARK_STEPS_PER_QUESTION == 0 && GC_get_bytes_since_gc() < MOST_BYTES_BEFORE_COLLECTING &&
           yielding.is_needed(yielding.context);
}

static int never(void) {
    return false;
}

void heap_yield_to(bool (*is_needed)(void *context), void *context) {
    yielding.is_needed = is_needed;
    yielding.context = context;
    GC_set_stop_func(is_needed ? should_yield : never);
}

static size_t bytes_in_use(void) {
    return GC_get_heap_size() - GC_get_free_bytes();
}

bool heap_has_room(size_t limit, size_t extra) {
    if (extra > limit) return false;
    if (bytes_in_use() + extra <= limit) return true;
    GC_try_to_collect(never);
    /* Without a margin, a program just under the limit would do nothing but collect. */
    return bytes_in_use() + extra <= limit - limit / 16;
}

size_t heap_bytes_elsewhere(void) {
    char text[128] = "", *resident = NULL;
    FILE *file = fopen("/proc/self/statm", "re");
    if (file && fgets(text, sizeof text, file)) resident = strchr(text, ' ');
    if (file) fclose(file);
    size_t bytes = resident ? strtoull(resident, NULL, 10) * (size_t)sysconf(_SC_PAGESIZE) : 0;
    return bytes > GC_get_heap_size() ? bytes - GC_get_heap_size() : 1;
}

void *gc_allocate(size_t size) {
    return GC_malloc(size ? size : 1);
}

void *gc_resize(void *memory, size_t size) {
    /* GC_realloc would free the old block at once, under the feet of any loop that is still reading it. */
    void *larger = gc_allocate(size);
    if (memory) memcpy(larger, memory, GC_size(memory) < size ? GC_size(memory) : size);
    return larger;
}

char *gc_string(const char *text, size_t length) {
    char *copy = GC_malloc_atomic(length + 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *gc_format(const char *format, ...) {
    Buffer buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vformat(&buffer, format, arguments);
    va_end(arguments);
    char *text = gc_string(buffer_text(&buffer), buffer.length);
    buffer_free(&buffer);
    return text;
}

const char *gc_string_or_null(const char *text) {
    return text ? gc_string(text, strlen(text)) : NULL;
}

const char *const *gc_strings(const char *const *strings) {
    size_t count = 0;
    while (strings && strings[count]) count++;
    const char **copy = gc_allocate((count + 1) * sizeof(char *));
    for (size_t i = 0; i < count; i++) copy[i] = gc_string_or_null(strings[i]);
    return copy;
}
