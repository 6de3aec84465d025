/* Numbers byte strings from 0, in the order in which they are first seen. Unlike a Map it allocates nothing for each,
 * and is quick to empty and fill again. {0} is empty. */
#pragma once

#include "base/buffer.h"
#include "base/vector.h"

typedef struct NumberedKey {
    size_t start, length; /* in Numbering.bytes */
    uint32_t hash, slot;
} NumberedKey;

typedef struct Numbering {
    Buffer bytes;
    VECTOR(NumberedKey) keys;
    uint32_t *slots; /* a key's number plus one, or 0 */
    size_t slot_count;
} Numbering;

/* A key that is new gets the next number, which is how many there were. */
size_t numbering_of(Numbering *numbering, const void *key, size_t length);

void numbering_clear(Numbering *numbering);
void numbering_free(Numbering *numbering);
