/* A growing array on the C heap, which the garbage collector does not scan. {0} is empty. */
#pragma once

#include <stdlib.h>

#include "base/memory.h"

#define VECTOR(Type)                                                                                                   \
    struct {                                                                                                           \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                                          \
        size_t count, capacity;                                                                                        \
    }

/* Appends with the given realloc-like function. `vector` is a pointer and is evaluated several times. */
#define VECTOR_PUSH_WITH(resize, vector, ...)                                                                          \
    do {                                                                                                               \
        if ((vector)->count == (vector)->capacity) {                                                                   \
            (vector)->capacity = (vector)->capacity ? 2 * (vector)->capacity : 8;                                      \
            (vector)->items = resize((vector)->items, (vector)->capacity * sizeof(__typeof__(*(vector)->items)));      \
        }                                                                                                              \
        (vector)->items[(vector)->count] = (__VA_ARGS__);                                                              \
        (vector)->count++;                                                                                             \
    } while (0)

#define VECTOR_PUSH(vector, ...) VECTOR_PUSH_WITH(memory_resize, vector, __VA_ARGS__)
#define VECTOR_POP(vector) ((vector)->items[--(vector)->count])
#define VECTOR_LAST(vector) ((vector)->items[(vector)->count - 1])
#define VECTOR_FREE(vector) (free((vector)->items), (vector)->items = NULL, (vector)->count = (vector)->capacity = 0)

/* Declares `item` as a pointer to each element in turn. The loop must not grow the vector. */
#define VECTOR_EACH(item, vector) /* NOLINTNEXTLINE(bugprone-macro-parentheses) */                                     \
    for (__typeof__(&*(vector)->items) item = (vector)->items; (item) && (item) < (vector)->items + (vector)->count;   \
         (item)++)
